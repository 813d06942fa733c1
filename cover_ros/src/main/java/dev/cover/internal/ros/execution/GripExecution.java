package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One closing or opening of the fingers, while the arm rests. It cannot be stopped, only waited
 * for. The gripper's word is not enough where the joint states have the fingers too.
 *
 * <p>A position controller answers early: once it is within its goal_tolerance, or at once if its
 * driver reports no velocity, as Robotiq's does, because that looks like a stall. Fingers that pass
 * the grasp's opening may yet close on nothing, and opening ones may still grip, so they must be
 * seen to rest.
 */
final class GripExecution implements SegmentExecution {
  /** Tuning: real seconds for the joint states to catch up. Franka's fingers come at 15 Hz. */
  private static final double REPORT_TIME = 1;

  /** Tuning: fingers rest if they stay within so many metres for so many real seconds. */
  private static final double STILL = 5e-4;

  private static final double REST_TIME = 0.2;

  /** An answer, and the steady time at which it came. */
  private record Heard(Gripper.Answer answer, long at) {}

  private final Gripper gripper;
  private final Gripper.Command command;
  private final Belief belief;
  private final WorldStateMonitor world;
  private final long began;
  private volatile @Nullable Heard heard;
  private @Nullable Heard followedUp;

  /** Where the fingers have stayed since the first answer or later, and since when. */
  private double restingAt = Double.NaN;

  private long restingSince;

  /** Checks that the arm rests where it should, and sends the command. */
  GripExecution(Grip grip, ArmModel model, Devices devices, Belief belief) throws RefusedException {
    this.belief = belief;
    gripper = devices.gripper();
    world = devices.world();
    double[] q = world.joints(model.jointNames()).q();
    double[] site = grip.state().joints();
    if (!model.isNear(q, site, 0, grip.sagAllowed())) {
      throw new RefusedException(
          ResultCode.NOT_AT_START,
          model.whyNotNear(q, site, 0, grip.sagAllowed(), "where the fingers are to move"));
    }
    command =
        new Gripper.Command(
            grip.isGrasp(),
            (grip.isGrasp() ? grip.state() : grip.after()).fingers(),
            grip.load().grasp().closed(),
            model.robot().linkage(),
            world.settings().fingerTolerance());
    began = world.clocks().steadyNow();
    restingSince = began;
    gripper.requireReachable();
    belief.beginGrip(grip, gripper.onNothing(command));
    send();
  }

  @Override
  public Progress progress() {
    return new Progress(Progress.Phase.GRIPPING, 0, 0, 0);
  }

  @Override
  public boolean step() throws RefusedException {
    boolean isDone = isDone();
    if (isDone) {
      belief.endGrip(command.isGrasp());
    }
    return isDone;
  }

  private boolean isDone() throws RefusedException {
    Heard last = heard;
    Clocks clocks = world.clocks();
    double overtime = clocks.since(began) - world.settings().gripperTimeout();
    if (last == null) {
      restingSince = clocks.steadyNow();
      if (overtime > 0) {
        throw late();
      }
      return false;
    }
    Gripper.Answer answer = last.answer();
    boolean isEarly = !Double.isNaN(answer.position());
    Optional.ofNullable(belief.hand().hold()).ifPresent(Hold::markAnswered);
    if (answer.outcome() == Gripper.Outcome.FAILED) {
      throw failed(answer.text());
    }
    boolean isReported = world.reportsFingers();
    double opening = isReported ? world.opening() : answer.position();
    double rested = rested(opening, isReported ? clocks.steadyNow() : last.at());
    boolean isMissed = answer.outcome() == Gripper.Outcome.MISSED;
    if (command.isGrasp() && isEarly) {
      belief.hearFingers(opening);
    }
    if (command.isGrasp() && belief.hand().hold() == null) {
      throw new RefusedException(ResultCode.GRASP_FAILED, "the fingers closed on nothing");
    }
    if (!isMissed
        && (isNear(opening, command.target()) || (Double.isNaN(opening) && !isReported))) {
      if (!isEarly || rested >= REST_TIME) {
        return true;
      }
    } else if (command.isGrasp()) {
      if (Double.isNaN(opening) || rested > REPORT_TIME) {
        throw missedGrasp(opening);
      }
    } else if (isMissed || (rested > REPORT_TIME && overtime > 0)) {
      throw RefusedException.of(
          ResultCode.GRIPPER_FAILED,
          "the fingers did not open to %.4f%s",
          command.open(),
          detail(isMissed ? answer.text() : describe(opening)));
    }
    if (overtime > 2 * REPORT_TIME) {
      throw late();
    }
    if (!isReported && !last.equals(followedUp) && clocks.since(last.at()) >= REST_TIME) {
      // Only another answer can tell where the fingers have got to.
      followedUp = last;
      send();
    }
    return false;
  }

  private void send() throws RefusedException {
    gripper.send(command, answer -> heard = new Heard(answer, world.clocks().steadyNow()));
  }

  /** Takes an opening that was seen at a steady time; gives the seconds for which it has held. */
  private double rested(double opening, long seen) {
    double moved = Math.abs(opening - restingAt) * command.linkage().lever();
    if (!Double.isNaN(opening) && !(moved <= STILL)) {
      restingAt = opening;
      restingSince = seen;
    }
    return (seen - restingSince) * 1e-9;
  }

  private boolean isNear(double opening, double other) {
    return Math.abs(opening - other) * command.linkage().lever() <= command.tolerance();
  }

  private static String describe(double opening) {
    return String.format(Locale.ROOT, "they are at %.4f", opening);
  }

  private RefusedException late() {
    return RefusedException.of(
        ResultCode.GRIPPER_FAILED,
        "the gripper did not %s within the gripper_timeout of %.1f s",
        verb(),
        world.settings().gripperTimeout());
  }

  private RefusedException failed(String why) {
    return RefusedException.of(
        ResultCode.GRIPPER_FAILED, "the gripper did not %s%s", verb(), detail(why));
  }

  private RefusedException missedGrasp(double opening) {
    if (isNear(opening, command.open()) && !isNear(opening, command.closed())) {
      return failed("the fingers are still reported open");
    }
    return RefusedException.of(
        ResultCode.GRASP_FAILED,
        "the fingers closed on nothing, or not at the grasp's %.4f%s",
        command.closed(),
        detail(Double.isNaN(opening) ? "" : describe(opening)));
  }

  private String verb() {
    return command.isGrasp() ? "close" : "open";
  }

  private static String detail(String text) {
    return text.isEmpty() ? "" : ": " + text;
  }
}
