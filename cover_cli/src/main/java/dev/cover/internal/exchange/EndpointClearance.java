package dev.cover.internal.exchange;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.Margins;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * How much room a task's start and goals have, looking only so far.
 *
 * @param toBodies the least gap to a body or obstacle, in metres, over the poses that can be used
 * @param toItself the same between links
 * @param faults why each other pose cannot be used
 */
record EndpointClearance(double toBodies, double toItself, List<String> faults) {
  private static final int SEEDS = 40;

  /** Less than any gap that matters, and more than the checker's allowance for rounding. */
  private static final double STEP = 4 * Margins.ROUNDING;

  private record Gaps(double toBodies, double toItself) {}

  static EndpointClearance of(Workcell cell, List<NamedPose> poses, double farthest) {
    double toBodies = farthest;
    double toItself = farthest;
    List<String> faults = new ArrayList<>();
    List<FixedBody> bodies = new ArrayList<>(cell.fixed());
    bodies.addAll(cell.scenery(SceneDraft.USUAL_CLEARANCE));
    for (NamedPose pose : poses) {
      List<double[]> configurations = configurations(cell.model().robot(), pose);
      List<double[]> usable =
          configurations.stream().filter(q -> fault(cell, bodies, q).isEmpty()).toList();
      if (usable.isEmpty()) {
        String cause =
            configurations.stream()
                .findFirst()
                .flatMap(q -> fault(cell, bodies, q))
                .orElse("is out of reach");
        faults.add(pose.origin() + ": " + Text.quote(pose.name()) + " " + cause);
        continue;
      }
      Gaps best =
          usable.stream()
              .map(q -> gaps(cell, bodies, q, farthest))
              .max(Comparator.comparingDouble(gaps -> Math.min(gaps.toBodies(), gaps.toItself())))
              .orElseThrow();
      toBodies = Math.min(toBodies, best.toBodies());
      toItself = Math.min(toItself, best.toItself());
    }
    return new EndpointClearance(toBodies, toItself, faults);
  }

  private static List<double[]> configurations(Robot robot, NamedPose pose) {
    return switch (pose) {
      case NamedPose.Joints joints -> List.of(joints.q());
      case NamedPose.Tool tool -> {
        InverseKinematics solver = new InverseKinematics(robot);
        SplittableRandom random = new SplittableRandom(0);
        yield Stream.generate(
                () ->
                    robot.joints().stream()
                        .mapToDouble(j -> random.nextDouble(j.lower(), j.upper()))
                        .toArray())
            .limit(SEEDS)
            .flatMap(seed -> solver.solve(tool.X_WT(), seed).stream())
            .toList();
      }
    };
  }

  private static Optional<String> fault(Workcell cell, List<FixedBody> bodies, double[] q) {
    return JointRanges.violation(cell.model().robot(), q)
        .map(violation -> "is outside the joint limits: " + violation)
        .or(
            () ->
                checker(cell, bodies, 0, 0)
                    .contact(q)
                    .map(contact -> "is in collision: " + cell.advise(contact, bodies)));
  }

  private static Gaps gaps(Workcell cell, List<FixedBody> bodies, double[] q, double farthest) {
    double toBodies = minGap(q, farthest, gap -> checker(cell, bodies, gap, 0));
    CollisionChecker alone = checker(cell, List.of(), 0, 0);
    for (Workcell.Obstacle obstacle : cell.movable()) {
      double gap =
          alone.gap(
              q,
              new PlacedObstacle(
                  obstacle.name(), obstacle.shape(), Poses.upright(obstacle.xyzYaw()), 0));
      // An obstacle that is in the way where it stands is no fault, since it may stand elsewhere.
      toBodies = gap > STEP ? Math.min(toBodies, gap) : toBodies;
    }
    return new Gaps(toBodies, minGap(q, farthest, gap -> checker(cell, List.of(), 0, gap)));
  }

  /** Asks for less and less room, until nothing is nearer. */
  private static double minGap(
      double[] q, double farthest, DoubleFunction<CollisionChecker> keeping) {
    double least = farthest;
    while (least > STEP) {
      Optional<Contact> nearer = keeping.apply(least - STEP).contact(q);
      if (nearer.isEmpty()) {
        break;
      }
      least = Math.min(nearer.get().gap(), least - STEP);
    }
    return Math.max(0, least);
  }

  private static CollisionChecker checker(
      Workcell cell, List<FixedBody> fixed, double clearance, double selfClearance) {
    Arm plain = cell.arm(0);
    List<Arm.Pair> pairs =
        plain.pairs().stream()
            .map(p -> new Arm.Pair(p.first(), p.second(), selfClearance))
            .toList();
    Arm arm = new Arm(plain.robot(), plain.parts(), pairs, plain.fingers());
    Task task = new Task("", List.of(), List.of(), arm, fixed);
    return new CollisionChecker(World.of(task, clearance));
  }
}
