package dev.cover.internal.plan;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Ramps;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.retiming.Timed;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * A motion of the arm, with the fingers still.
 *
 * @param arm with its fingers and what it holds, swollen as the state says
 * @param timed at full speed, with the gap that is proved along it
 * @param contacts what it keeps from between its two ends
 */
public record Move(
    String name,
    WorkcellState state,
    Arm arm,
    Timed timed,
    Contacts contacts,
    End leading,
    End trailing)
    implements Segment {
  private static final double PROBE_SECONDS = 0.01;
  private static final int BISECTIONS = 20;

  /**
   * The straight stretch with which a move begins or ends. It is measured along the tool's path, so
   * it holds under any timing.
   *
   * @param metres zero if there is none
   */
  public record End(double metres, Contacts contacts) {}

  /** One that keeps the same contacts from end to end. */
  public Move(String name, WorkcellState state, Arm arm, Trajectory trajectory, Contacts contacts) {
    this(
        name,
        state,
        arm,
        new Timed(trajectory),
        contacts,
        new End(0, contacts),
        new End(0, contacts));
  }

  public Trajectory trajectory() {
    return timed.trajectory();
  }

  @Override
  public WorkcellState after() {
    return state.at(trajectory().positions()[trajectory().times().length - 1]);
  }

  @Override
  public Move reversed() {
    Timed back = new Retimer(arm).reversed(timed);
    return new Move(
        name, after(), arm, back, contacts, /* leading= */ trailing, /* trailing= */ leading);
  }

  /** The same curve, said to be proved for another state. */
  public Move provedFor(WorkcellState other) {
    return new Move(name, other, arm, timed, contacts, leading, trailing);
  }

  /** The same, {@linkplain Trajectory#turnedTo turned to} begin at a reading. */
  public Move turnedTo(double[] q) {
    return along(new Timed(trajectory().turnedTo(arm.robot(), q), timed.corridor()), leading);
  }

  /** What is left from a time on, from rest. Empty if no start there keeps within the limits. */
  public Optional<Move> from(double time) {
    Kinematics kinematics = new Kinematics(arm.robot());
    double covered = toolAt(kinematics, time).distance(toolAt(kinematics, 0));
    double left = time < leadingEnds() ? Math.max(0, leading.metres() - covered) : 0;
    return Ramps.resume(Plant.of(arm), timed, time)
        .map(rest -> along(rest, new End(left, leading.contacts())));
  }

  /** The time at which the leading stretch ends. It is worked out anew. */
  public double leadingEnds() {
    return timeAway(0, 1, leading.metres());
  }

  /** The time at which the trailing stretch begins. It is worked out anew. */
  public double trailingBegins() {
    return timeAway(trajectory().duration(), -1, trailing.metres());
  }

  private Move along(Timed other, End first) {
    return new Move(
        name, state.at(other.trajectory().positions()[0]), arm, other, contacts, first, trailing);
  }

  /** When the tool is first some metres from where it is at one end, going on or back in time. */
  private double timeAway(double end, int sense, double metres) {
    if (metres == 0) {
      return end;
    }
    Kinematics kinematics = new Kinematics(arm.robot());
    Vector3D origin = toolAt(kinematics, end);
    double inside = 0;
    while (inside < trajectory().duration()
        && toolAt(kinematics, end + sense * (inside + PROBE_SECONDS)).distance(origin) < metres) {
      inside += PROBE_SECONDS;
    }
    for (int i = 1; i <= BISECTIONS; i++) {
      double probe = inside + Math.scalb(PROBE_SECONDS, -i);
      inside = toolAt(kinematics, end + sense * probe).distance(origin) < metres ? probe : inside;
    }
    return Math.clamp(end + sense * inside, 0, trajectory().duration());
  }

  private Vector3D toolAt(Kinematics kinematics, double time) {
    return kinematics.toolPose(Trajectories.position(trajectory(), time)).apply(Vector3D.ZERO);
  }
}
