package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.memory.Memory;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Carries the belief across a restart. What is recalled counts only if the arm is where it was
 * left, or on the move that it had been sent, which a controller finishes by itself.
 */
final class Recollection {
  private static final Logger LOG = LogManager.getLogger();

  /**
   * Tuning: a move is remembered in steps of so many radians, and the arm must be as near to one.
   */
  private static final double NEAR = 0.05;

  /** Tuning: real seconds between two looks for a change while the arm rests. */
  private static final double RESTING_PERIOD = 0.5;

  private final Memory memory;
  private final WorldStateMonitor world;
  private Remembered.Workcell kept;
  private long lastLook;
  private boolean isChecked;

  /** A damaged memory says that the hand may hold something, until a scene's fingers are open. */
  Recollection(Memory memory, WorldStateMonitor world, Scene scene) {
    this.memory = memory;
    this.world = world;
    kept = memory.recall().orElseGet(() -> anything(scene));
    isChecked = kept.getArmCount() == 0;
    lastLook = world.clocks().steadyNow();
  }

  static Remembered.Pose write(SnappedPose pose) {
    return Remembered.Pose.newBuilder()
        .addAllXyzYaw(Arrays.stream(pose.xyzYaw()).boxed().toList())
        .setExcess(pose.excess())
        .build();
  }

  static SnappedPose read(Movable kind, Remembered.Pose pose) {
    return new SnappedPose(kind, numbers(pose.getXyzYawList()), pose.getExcess());
  }

  /** What was recalled, as far as it has been borne out. */
  Remembered.Workcell recalled() {
    return kept;
  }

  /** True once, when the first joint states show that what was recalled is out of date. */
  boolean isRefutedBy(Robot robot) {
    double[] q = isChecked ? null : world.jointsIfKnown();
    if (q == null) {
      return false;
    }
    isChecked = true;
    for (Remembered.Joints joints : kept.getArmList()) {
      double[] left = numbers(joints.getQList());
      if (left.length == q.length
          && JointSpace.maxDifference(Turns.near(robot, q, left), left) <= NEAR) {
        return false;
      }
    }
    Remembered.Workcell.Builder doubted = kept.toBuilder().clearErrand().clearHandled();
    if (kept.hasGrasped()) {
      LOG.warn(
          "the arm was moved while the node was down, so it is not known how the hand holds {}",
          kept.getGrasped().getObject());
      doubted.getGraspedBuilder().clearGeometry().clearSites();
    }
    kept = doubted.build();
    return true;
  }

  /** Whether it is time to {@link #keep} the belief of a resting arm again. */
  boolean isDue() {
    return world.clocks().since(lastLook) >= RESTING_PERIOD;
  }

  /**
   * Keeps a belief, unless that has been done.
   *
   * @param next what the arm is about to be sent, or null if it rests
   */
  void keep(Remembered.Workcell.Builder belief, @Nullable Move next) {
    lastLook = world.clocks().steadyNow();
    if (!isChecked) {
      return;
    }
    double[] q = world.jointsIfKnown();
    boolean isInCycle = belief.hasGrasped() || belief.getHandledCount() > 0;
    if (!isInCycle && belief.build().equals(kept.toBuilder().clearArm().build())) {
      return;
    }
    if (next != null) {
      addMove(next.trajectory(), belief);
    } else if (q != null) {
      belief.addArm(joints(q));
    } else {
      belief.addAllArm(kept.getArmList());
    }
    Remembered.Workcell now = belief.build();
    if (!now.equals(kept)) {
      memory.keep(now, /* mustOutlastPower= */ now.hasGrasped() && !kept.hasGrasped());
      kept = now;
    }
  }

  private static void addMove(Trajectory move, Remembered.Workcell.Builder belief) {
    double[] last = move.positions()[0];
    belief.addArm(joints(last));
    for (double time = 0; time < move.duration(); time += 0.005) {
      double[] q = Trajectories.position(move, time);
      if (JointSpace.maxDifference(q, last) > NEAR / 2) {
        belief.addArm(joints(q));
        last = q;
      }
    }
  }

  private static Remembered.Workcell anything(Scene scene) {
    Remembered.Grasped.Builder grasped =
        Remembered.Grasped.newBuilder().setOpened(Double.NaN).setIsAnswered(true);
    scene.tasks().stream()
        .flatMap(task -> task.pickAndPlace().stream())
        .findFirst()
        .ifPresent(
            job -> grasped.setOpened(job.opened()).setClosed(job.grasps().getFirst().closed()));
    return Remembered.Workcell.newBuilder().setGrasped(grasped.setOnNothing(Double.NaN)).build();
  }

  private static Remembered.Joints joints(double[] q) {
    return Remembered.Joints.newBuilder().addAllQ(Arrays.stream(q).boxed().toList()).build();
  }

  private static double[] numbers(List<Double> list) {
    return list.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
