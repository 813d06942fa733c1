package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Task;
import java.util.Arrays;
import java.util.List;

/** Checks one step of a cycle against later reports of the obstacles. For one thread. */
public final class StepGuard {
  private final ContactRules rules;
  private final Step step;
  private final CollisionChecker scratch;

  /** An arm of no pairs, since the links were proved apart with the cycle. */
  private final ArmShape shape;

  /** Between these times the hand, too, keeps the clearance from the object. */
  private final double farFrom;

  private final double farUntil;

  public StepGuard(ContactRules rules, Step step) {
    this.rules = rules;
    this.step = step;
    shape = new ArmShape(step.arm().withoutPairs());
    scratch = new CollisionChecker(World.of(shape, Task.ANY_TILT));
    farFrom = step.leadingEnds();
    farUntil = step.trailingBegins();
  }

  /**
   * Whether the part of the step between two of its times, in either order and so in either
   * direction, is proved free of an obstacle. The task's own object counts as standing at that
   * pose, under the rules of the approach or the retreat there; during the carry it is in the hand,
   * and a report of it blocks nothing. Nothing is free of a pose, or for times, that are not
   * finite.
   */
  public boolean isFree(SnappedPose pose, double oneTime, double otherTime) {
    if (!Double.isFinite(
        oneTime + otherTime + pose.excess() + Arrays.stream(pose.xyzYaw()).sum())) {
      return false;
    }
    double from = Math.clamp(Math.min(oneTime, otherTime), 0, step.trajectory().duration());
    double to = Math.clamp(Math.max(oneTime, otherTime), 0, step.trajectory().duration());
    if (!pose.obstacle().name().equals(rules.object.name())) {
      return clears(Obstacles.of(List.of(pose.enclosing(rules.scene.clearance()))), from, to);
    }
    return step.kind() == Step.Kind.CARRY
        || (clears(
                rules.at(rules.job.pick(), Poses.IDENTITY).object(rules.job.object(), pose, 0),
                from,
                to)
            && clears(
                rules.open.object(rules.job.object(), pose, 0),
                Math.max(from, farFrom),
                Math.min(to, farUntil)));
  }

  /**
   * Whether the fingers may close, or open, at {@code q} beside an obstacle other than the object.
   */
  public boolean mayMoveFingers(Cycle cycle, double[] q, SnappedPose pose) {
    ArmShape closing = rules.closing(cycle.grasp());
    Obstacles obstacle = Obstacles.of(List.of(pose.enclosing(rules.scene.clearance())));
    return scratch.in(World.of(closing, Task.ANY_TILT, obstacle)).isFree(Curve.point(q));
  }

  private boolean clears(Obstacles obstacles, double from, double to) {
    CollisionChecker checker = scratch.in(World.of(shape, Task.ANY_TILT, obstacles));
    return from > to || step.curves(from, to).stream().allMatch(checker::isFree);
  }
}
