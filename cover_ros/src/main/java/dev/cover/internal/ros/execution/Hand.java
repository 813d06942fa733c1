package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.PickAndPlace;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is believed of the fingers, and of what is between them. What may be in the hand counts as
 * held until there is evidence that it is not.
 */
final class Hand {
  static final String BY_HAND = "take it and open the hand, and if need be call ~/clear_hand";

  /** Tuning: a gripper that has not moved in so many of its timeouts has lost the command. */
  private static final double PATIENCE = 3;

  private final WorldStateMonitor world;
  private volatile @Nullable Hold hold;

  /** From a grasp until an opening is completed: where fingers that met nothing are. Else NaN. */
  private double leftAt = Double.NaN;

  /** The steady time at which the last grip was sent, or at which the node began. */
  private long sentAt;

  /** The last ROS time at which a course waited for its answer. */
  private long awaitedAt;

  private long grippedAt = Long.MAX_VALUE;

  Hand(WorldStateMonitor world) {
    this.world = world;
    sentAt = world.clocks().steadyNow();
  }

  /** Whether a gripper may still carry out a command that was sent at a steady time. */
  static boolean mayYetObey(WorldStateMonitor world, long sent) {
    return world.clocks().since(sent) <= PATIENCE * world.settings().gripperTimeout();
  }

  /** Null if the hand is empty. Any thread may ask. */
  @Nullable Hold hold() {
    return hold;
  }

  /** The ROS time at which the fingers were last read at the width of their grasp, if ever. */
  long grippedAt() {
    return grippedAt;
  }

  void restore(Remembered.Workcell remembered) {
    hold = remembered.hasGrasped() ? new Hold(remembered.getGrasped()) : null;
    // Whatever is seen from now on was seen after the fingers were last known to grip.
    grippedAt = Long.MIN_VALUE;
    leftAt = remembered.hasFingersLeftAt() ? remembered.getFingersLeftAt() : Double.NaN;
  }

  void write(Remembered.Workcell.Builder remembered) {
    Optional.ofNullable(hold).map(Hold::facts).ifPresent(remembered::setGrasped);
    if (!Double.isNaN(leftAt)) {
      remembered.setFingersLeftAt(leftAt);
    }
  }

  void close(Grip grasp, double onNothing) {
    hold = new Hold(grasp, onNothing);
    grippedAt = Long.MAX_VALUE;
    leftAt = onNothing;
    sentAt = world.clocks().steadyNow();
  }

  void beginRelease(Grip opening) {
    Optional.ofNullable(hold).ifPresent(now -> now.beginRelease(opening));
    sentAt = world.clocks().steadyNow();
  }

  /** The fingers are known to be open. Gives the hold that this ends, if any. */
  @Nullable Hold open() {
    Hold ended = hold;
    hold = null;
    leftAt = Double.NaN;
    return ended;
  }

  /** Takes a fresh opening, or NaN. Gives the hold that this ends, if any. */
  @Nullable Hold read(double opening, boolean isMoving) {
    Hold now = hold;
    boolean isGripping = now != null && now.isGrippedAt(opening, world.openingTolerance());
    // Fingers that have closed to a grasp's width have answered it too.
    if (now != null && (!mayYetObey(world, sentAt) || (isGripping && !now.isReleased()))) {
      now.markAnswered();
    }
    grippedAt = isGripping ? world.now() : grippedAt;
    awaitedAt =
        isMoving && now != null && now.isAwaited() ? world.now() : Math.min(awaitedAt, world.now());
    // However fresh, a reading from before the gripper acted cannot show that it stayed open.
    boolean mayBeClosing =
        isMoving || (world.reportsFingers() && !world.wereFingersSeenAfter(awaitedAt));
    if (now == null || !now.isEndedBy(opening, world.openingTolerance(), mayBeClosing)) {
      return null;
    }
    hold = null;
    leftAt = now.onNothing();
    return now;
  }

  /** The opening from which a plan of a task begins. Throws if it is not known. */
  double opening(PickAndPlace job) throws RefusedException {
    Hold now = hold;
    double opening = world.opening();
    if (!Double.isNaN(opening)) {
      return Math.abs(opening - job.opened()) <= world.openingTolerance() ? job.opened() : opening;
    }
    if (now != null && !now.isFirm()) {
      throw RefusedException.of(
          ResultCode.NOT_AT_START,
          "no joint state names the fingers, and it is not known whether they grip %s; %s",
          now.object(),
          BY_HAND);
    }
    return Double.isNaN(leftAt) ? job.opened() : leftAt;
  }

  /** Throws if the fingers were last reported at the width of their grasp. */
  void requireNoGrip() throws RefusedException {
    Hold now = hold;
    if (now != null && now.isGrippedAt(world.lastOpening(), world.openingTolerance())) {
      throw new RefusedException(
          ResultCode.INVALID, "the fingers were last reported at the width of a grasp; open them");
    }
  }

  void requireEmpty() throws RefusedException {
    String remedy =
        "ask ~/pick_place for RESUME or PUT_BACK, or ~/run_job after a job; or " + BY_HAND;
    if (!Double.isNaN(leftAt) && !world.reportsFingers()) {
      throw new RefusedException(
          ResultCode.NOT_AT_START,
          "no joint state names the fingers, and a cycle left them closed; " + remedy);
    }
    Hold now = hold;
    if (now != null) {
      throw now.facts().getGeometry() == 0
          ? unknown(now)
          : RefusedException.of(
              ResultCode.NOT_AT_START, "the hand may hold %s; %s", now.object(), remedy);
    }
  }

  /** Throws unless the hand is empty, or holds what a task knows in a way that it knows. */
  void requireKnownTo(TaskPlanner task) throws RefusedException {
    Hold now = hold;
    if (now != null && !now.in(task.scene(), task.task())) {
      throw now.facts().getGeometry() == 0
          ? unknown(now)
          : RefusedException.of(
              ResultCode.NOT_AT_START,
              "the hand may hold %s, and the task %s has not the same object and grasp; set the roadmap"
                  + " with which it was picked, or %s",
              now.object(),
              task.name(),
              BY_HAND);
    }
  }

  /** Throws while a command that was never answered may yet move the fingers. */
  void requireAnswered() throws RefusedException {
    Hold now = hold;
    if (now != null && now.isAwaited()) {
      throw new RefusedException(
          ResultCode.GRIPPER_FAILED,
          "the gripper has not answered its last command, and may yet move; wait, and ask for"
              + " RESUME or PUT_BACK");
    }
  }

  /** Throws unless the hand is as a move was proved for: open or closed, and holding its load. */
  void requireFor(Move move) throws RefusedException {
    Held carried = move.state().held();
    if (carried == null) {
      // Where the fingers are reported, the watch counts their error as deviation.
      if (hold == null
          && !world.reportsFingers()
          && Math.abs(leftAt - move.state().fingers()) > world.openingTolerance()) {
        throw new RefusedException(
            ResultCode.NOT_AT_START,
            "the fingers were left closed, and the path was proved for open ones");
      }
      return;
    }
    Hold now = hold;
    if (now == null) {
      throw RefusedException.of(
          ResultCode.GRASP_FAILED,
          "the fingers have let go of %s, so it is taken to be lost; ask for RESUME to pick it again, or"
              + " PUT_BACK to bring the arm to its start",
          carried.kind().name());
    }
    requireAnswered();
    double opening = world.lastOpening();
    if (Math.abs(opening - move.state().fingers()) > world.openingTolerance()) {
      throw RefusedException.of(
          ResultCode.GRASP_FAILED,
          "the fingers are at %.4f and not at the grasp's %.4f, so %s may hang in any pose; %s",
          opening,
          move.state().fingers(),
          carried.kind().name(),
          BY_HAND);
    }
  }

  private static RefusedException unknown(Hold hold) {
    return RefusedException.of(
        ResultCode.NOT_AT_START,
        "the hand may hold %s from before the node was started, and its state file is missing,"
            + " damaged or out of date; %s",
        hold.object().isEmpty() ? "something" : hold.object(),
        BY_HAND);
  }
}
