package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * One motion of a {@link Cycle}.
 *
 * @param fingers the fingers' opening
 * @param shape the arm as it is meanwhile, with its fingers and what it holds
 * @param trajectory at full speed
 * @param leading the metres of straight motion with which it begins, or zero; {@code trailing} ends
 */
public record Step(
    Kind kind,
    double fingers,
    ArmShape shape,
    Trajectory trajectory,
    double leading,
    double trailing) {
  private static final double PROBE_SECONDS = 0.01;
  private static final int BISECTIONS = 20;

  /** The steps, in their order. */
  public enum Kind {
    /** From a start to the grasp; it ends with the approach. */
    REACH(0),
    /** From the grasp to a spot; it begins with the lift and ends with the lowering. */
    CARRY(1),
    /** From the spot to a goal; it begins with the retreat. */
    RETURN(2);

    /** Its place in a cycle, and in the file's lists of routes. */
    public final int index;

    Kind(int index) {
      this.index = index;
    }

    /** The name used in JSON and messages. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Arm arm() {
    return shape.arm();
  }

  /** The time at which the lift or the retreat ends; zero for the reach. It is worked out anew. */
  public double leadingEnds() {
    return timeAway(0, 1, leading);
  }

  /** The time at which the approach or the lowering begins; the duration for the return. */
  public double trailingBegins() {
    return timeAway(trajectory.duration(), -1, trailing);
  }

  /** The curves between two times, earliest first. */
  List<Curve> curves(double from, double to) {
    double[] times = trajectory.times();
    List<Curve> curves = new ArrayList<>();
    for (int i = 0; i + 1 < times.length; i++) {
      if (times[i] <= to && times[i + 1] >= from) {
        double span = times[i + 1] - times[i];
        curves.add(
            trajectory
                .segment(i)
                .between(
                    Math.max(0, (from - times[i]) / span), Math.min(1, (to - times[i]) / span)));
      }
    }
    return curves;
  }

  /** When the tool is first some metres from where it is at one end, going on or back in time. */
  private double timeAway(double end, int sense, double metres) {
    if (metres == 0) {
      return end;
    }
    Kinematics kinematics = new Kinematics(arm().robot());
    Vector3D origin = toolAt(kinematics, end);
    double inside = 0;
    while (inside < trajectory.duration()
        && toolAt(kinematics, end + sense * (inside + PROBE_SECONDS)).distance(origin) < metres) {
      inside += PROBE_SECONDS;
    }
    for (int i = 1; i <= BISECTIONS; i++) {
      double probe = inside + Math.scalb(PROBE_SECONDS, -i);
      inside = toolAt(kinematics, end + sense * probe).distance(origin) < metres ? probe : inside;
    }
    return Math.clamp(end + sense * inside, 0, trajectory.duration());
  }

  private Vector3D toolAt(Kinematics kinematics, double time) {
    double within = Math.clamp(time, 0, trajectory.duration());
    return kinematics.toolPose(curves(within, within).getFirst().start()).apply(Vector3D.ZERO);
  }
}
