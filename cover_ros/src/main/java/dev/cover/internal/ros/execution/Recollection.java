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
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
  static final double NEAR = 0.05;

  /** Tuning: real seconds between two looks for a change while the arm rests. */
  private static final double RESTING_PERIOD = 0.5;

  private final Memory memory;
  private final WorldStateMonitor world;
  private final boolean isDamaged;
  private final long began;
  private Remembered.Workcell kept;
  private long lastLook;
  private boolean isChecked;
  private boolean areFingersChecked;

  /** A damaged memory says that the hand may hold something, until a scene's fingers are open. */
  Recollection(Memory memory, WorldStateMonitor world, Scene scene) {
    this.memory = memory;
    this.world = world;
    Optional<Remembered.Workcell> recalled = memory.recall();
    isDamaged = recalled.isEmpty();
    kept =
        recalled.orElseGet(
            () -> Remembered.Workcell.newBuilder().setGrasped(anything(scene, Double.NaN)).build());
    isChecked = kept.getArmCount() == 0;

    began = world.clocks().steadyNow();
    lastLook = began;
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

  static Remembered.Ride write(Ride ride) {
    return Remembered.Ride.newBuilder()
        .setSupport(ride.support())
        .addAllSupportThen(Arrays.stream(ride.supportThen()).boxed().toList())
        .setPlaced(write(ride.placed()))
        .build();
  }

  static Ride read(Movable kind, Remembered.Ride kept) {
    return new Ride(
        kept.getSupport(), numbers(kept.getSupportThenList()), read(kind, kept.getPlaced()));
  }

  boolean isDamaged() {
    return isDamaged;
  }

  /** What was recalled, as far as it has been borne out. */
  Remembered.Workcell recalled() {
    return kept;
  }

  /**
   * True when the first joint states of the arm, or of the fingers, show the memory to be wrong.
   */
  boolean isRefutedIn(Scene scene) {
    double[] q = isChecked ? null : world.jointsIfKnown();
    isChecked |= q != null;
    if (q != null && !isNear(scene.robot(), q, kept.getArmList(), NEAR)) {
      LOG.warn("the arm is not where the node left it, so what the hand holds is in doubt");
      Remembered.Workcell.Builder doubted = kept.toBuilder().clearErrand();
      if (kept.hasGrasped()) {
        doubted.getGraspedBuilder().clearGeometry().clearSites();
      } else if (jobs(scene).findAny().isPresent()) {
        doubted.setGrasped(anything(scene, Double.NaN));
      }
      kept = doubted.build();
      return true;
    }
    double opening = areFingersChecked ? Double.NaN : world.lastOpening();
    // A damaged memory may have been of a grasp that the gripper has yet to carry out.
    areFingersChecked |= !Double.isNaN(opening) && !(isDamaged && Hand.mayYetObey(world, began));
    if (!kept.hasGrasped() && !kept.getIsNarrowAndEmpty() && graspAt(scene, opening).isPresent()) {
      LOG.warn("the fingers are at the width of a grasp, so the hand may hold something");
      kept = kept.toBuilder().setGrasped(anything(scene, opening)).build();
      return true;
    }
    return false;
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
  void keep(Scene scene, Remembered.Workcell.Builder belief, @Nullable Move next) {
    lastLook = world.clocks().steadyNow();
    if (!isChecked) {
      return;
    }
    belief.setIsNarrowAndEmpty(
        !belief.hasGrasped()
            && (areFingersChecked
                ? graspAt(scene, world.lastOpening()).isPresent()
                : kept.getIsNarrowAndEmpty()));
    double[] q = world.jointsIfKnown();
    if (!belief.hasGrasped() && !belief.hasErrand()) {
      // The hand has never been filled, so it does not matter where the arm goes.
      belief.clearArm();
    } else if (next != null) {
      addMove(next.trajectory(), belief);
    } else if (q != null
        && !(kept.getArmCount() == 1 && isNear(scene.robot(), q, kept.getArmList(), NEAR / 4))) {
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

  static boolean isNear(Robot robot, double[] q, List<Remembered.Joints> places, double radians) {
    return places.stream()
        .map(joints -> numbers(joints.getQList()))
        .anyMatch(
            left ->
                left.length == q.length
                    && JointSpace.maxDifference(Turns.near(robot, q, left), left) <= radians);
  }

  /** An unknown load, which open fingers disprove. */
  private Remembered.Grasped anything(Scene scene, double opening) {
    Remembered.Grasped.Builder any =
        Remembered.Grasped.newBuilder()
            .setOpened(Double.NaN)
            .setOnNothing(Double.NaN)
            .setIsAnswered(true);
    jobs(scene)
        .findFirst()
        .ifPresent(
            job ->
                any.setOpened(job.opened())
                    .setClosed(graspAt(scene, opening).orElse(job.grasps().getFirst()).closed()));
    return any.build();
  }

  private Optional<PickAndPlace.Grasp> graspAt(Scene scene, double opening) {
    return jobs(scene)
        .flatMap(job -> job.grasps().stream())
        .filter(grasp -> Math.abs(opening - grasp.closed()) <= world.openingTolerance())
        .findFirst();
  }

  private static Stream<PickAndPlace> jobs(Scene scene) {
    return scene.tasks().stream().flatMap(task -> task.moves().stream());
  }

  private static Remembered.Joints joints(double[] q) {
    return Remembered.Joints.newBuilder().addAllQ(Arrays.stream(q).boxed().toList()).build();
  }

  static double[] numbers(List<Double> list) {
    return list.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
