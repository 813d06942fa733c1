package dev.cover.internal.ros.execution;

import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import java.util.List;
import java.util.Objects;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The move that a node had sent before it was killed. The controller may still be playing it, and
 * there is no plan against which to watch it, or along which to brake.
 */
final class AbandonedMove {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: an arm rests if it stays within so many radians for so many real seconds. */
  private static final double STILL = 0.002;

  private static final double REST_TIME = 0.5;

  /** Tuning: metres of the tool from the end within which a move is left to finish. */
  private static final double LAST_STRETCH = 0.1;

  private final Devices devices;

  /** Empty once the arm is known to rest, or to do something else. */
  private List<Remembered.Joints> path;

  private double @Nullable [] lastSeen;
  private long movedAt;

  AbandonedMove(Devices devices, Remembered.Workcell recalled) {
    this.devices = devices;
    path = recalled.getArmCount() > 1 ? recalled.getArmList() : List.of();
  }

  /** The controller has been sent something else. */
  void forget() {
    path = List.of();
  }

  /** Looks at the arm once, and begins a freeze if it runs along the move. Otherwise null. */
  @Nullable Freeze freezeIfRunning(Arm arm) {
    WorldStateMonitor world = devices.world();
    double[] q = path.isEmpty() ? null : world.jointsIfKnown();
    if (q == null) {
      return null;
    }
    boolean hasMoved = lastSeen != null && JointSpace.maxDifference(q, lastSeen) > STILL;
    if (lastSeen == null || hasMoved) {
      lastSeen = q;
      movedAt = world.clocks().steadyNow();
    }
    if (!Recollection.isNear(arm.robot(), q, path, Recollection.NEAR)
        || world.clocks().since(movedAt) > REST_TIME) {
      forget();
    }
    if (!hasMoved || path.isEmpty() || isNearEnd(arm, q) || !world.settings().allowExecution()) {
      return null;
    }
    try {
      ControllerLink link = new ControllerLink(devices.controller(), arm, world.clocks());
      LOG.warn("freezing the arm, which still runs a motion from before the node was started");
      forget();
      return new Freeze(
          link, world.clocks(), () -> Objects.requireNonNullElse(world.jointsIfKnown(), q), 0);
    } catch (RefusedException undiscovered) {
      // It is tried again for as long as the arm moves.
      return null;
    }
  }

  /** There it comes down on a support, into which the overshoot of a freeze would drive it. */
  private boolean isNearEnd(Arm arm, double[] q) {
    Kinematics kinematics = new Kinematics(arm.robot());
    Vector3D end =
        kinematics.toolPose(Recollection.numbers(path.getLast().getQList())).apply(Vector3D.ZERO);
    return kinematics.toolPose(q).apply(Vector3D.ZERO).distance(end) < LAST_STRETCH;
  }
}
