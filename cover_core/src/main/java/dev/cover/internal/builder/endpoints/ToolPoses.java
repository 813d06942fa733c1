package dev.cover.internal.builder.endpoints;

import dev.cover.internal.builder.setup.ArrangementSample;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.ContactAdvice;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses a few inverse kinematics solutions for each tool pose: those that obstacles block least.
 */
public final class ToolPoses {
  /** Tuning: starts of inverse kinematics for one pose. More find rarer solutions, more slowly. */
  private static final int SEEDS = 160;

  /** Tuning: solutions that are compared. Each must be tested against the sample. */
  private static final int MAX_CANDIDATES = 24;

  /** Tuning: arrangements on which they are compared, of which {@link #MIN_GAIN} is about five. */
  private static final int SAMPLES = 8192;

  /** Tuning: each solution that is kept raises what is attainable, and needs paths of its own. */
  private static final int MAX_KEPT = 4;

  /** Tuning: bounds the solutions that given paths may bring for one pose. */
  private static final int MAX_GIVEN = 16;

  /** Tuning: solutions nearer than this count as one, in radians. */
  private static final double DISTINCT = 0.2;

  /** Tuning: a further solution must free this fraction of the arrangements. */
  private static final double MIN_GAIN = 6e-4;

  /** Tuning: the fraction of arrangements that a solution may give up for being a radian nearer. */
  private static final double COST_PER_RADIAN = 0.01;

  /** A given waypoint this near a tool pose is meant to be at it, in metres and radians. */
  private static final double NEAR_ENOUGH = 1e-3;

  private final Scene scene;
  private final ArrangementSample sample;
  private final Workers workers;
  private final long seed;
  private final List<double[]> given;
  private final Map<String, List<double[]>> chosen = new HashMap<>();

  /**
   * Any of the {@code given} configurations that is at a tool pose becomes one of its solutions.
   */
  public ToolPoses(
      Scene scene, ArrangementSample sample, Workers workers, long seed, List<double[]> given) {
    this.scene = scene;
    this.sample = sample;
    this.workers = workers;
    this.seed = seed;
    this.given = given;
  }

  List<double[]> solutions(NamedPose.Tool pose) {
    return chosen.computeIfAbsent(pose.name(), _ -> choose(pose));
  }

  /** Why a pose has no free solution. */
  String whyNot(NamedPose.Tool pose, Task task, CollisionChecker checker) {
    List<double[]> all = candidates(pose);
    if (all.isEmpty()) {
      return "no configuration within the joint limits puts " + scene.robot().toolLink() + " there";
    }
    return all.stream()
        .flatMap(q -> checker.contact(q).stream())
        .max(Comparator.comparingDouble(Contact::gap))
        .map(
            contact ->
                "the configurations that put the tool there collide; at best, "
                    + ContactAdvice.on(contact, "Move the pose", scene, task))
        .orElse("none of its configurations suits the other tasks too");
  }

  private List<double[]> choose(NamedPose.Tool pose) {
    List<World> worlds =
        scene.tasks().stream()
            .filter(
                task ->
                    Stream.concat(task.from().stream(), task.to().stream())
                        .anyMatch(p -> p.name().equals(pose.name())))
            .map(task -> World.of(task, scene.clearance()))
            .toList();
    List<CollisionChecker> checkers = worlds.stream().map(CollisionChecker::new).toList();
    Map<Long, List<double[]>> byTasksSuited =
        candidates(pose).stream()
            .collect(
                Collectors.groupingBy(q -> checkers.stream().filter(c -> c.isFree(q)).count()));
    long most = byTasksSuited.keySet().stream().max(Long::compare).orElse(0L);
    List<double[]> free =
        most == 0
            ? List.of()
            : distinct(byTasksSuited.getOrDefault(most, List.of()), DISTINCT, MAX_CANDIDATES);
    List<double[]> kept = new ArrayList<>(givenAt(pose));
    kept.addAll(leastBlocked(free, worlds));
    return distinct(kept, 1e-6, kept.size());
  }

  private List<double[]> leastBlocked(List<double[]> candidates, List<World> worlds) {
    List<List<long[]>> free =
        workers.map(
            candidates.size(),
            i -> worlds.stream().map(w -> freeIn(w, candidates.get(i))).toList());
    List<long[]> covered = worlds.stream().map(_ -> Bits.none(samples())).toList();
    double[] usual = usualConfiguration();
    List<double[]> kept = new ArrayList<>();
    while (kept.size() < MAX_KEPT) {
      int best = -1;
      double bestScore = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < candidates.size(); i++) {
        double gain = 0;
        for (int w = 0; w < worlds.size(); w++) {
          gain +=
              Bits.count(Bits.minus(free.get(i).get(w), covered.get(w)))
                  / (double) (samples() * worlds.size());
        }
        double score =
            gain
                - (kept.isEmpty()
                    ? COST_PER_RADIAN * JointSpace.distance(usual, candidates.get(i))
                    : 0);
        // With nothing movable, other solutions still help: the first may be cut off.
        boolean useful =
            kept.isEmpty()
                || gain > MIN_GAIN
                || (sample.obstacles() == 0 && !kept.contains(candidates.get(i)));
        if (useful && score > bestScore) {
          best = i;
          bestScore = score;
        }
      }
      if (best < 0) {
        break;
      }
      kept.add(candidates.get(best));
      for (int w = 0; w < worlds.size(); w++) {
        Bits.addAll(covered.get(w), free.get(best).get(w));
      }
    }
    return kept;
  }

  private int samples() {
    return Math.min(SAMPLES, sample.arrangements);
  }

  /** The sampled arrangements that leave a configuration free. */
  private long[] freeIn(World world, double[] q) {
    long[] free = Bits.none(samples());
    IntPredicate blocked = sample.blocker(world.shape(), List.of(Curve.point(q)));
    IntStream.range(0, samples())
        .filter(blocked.negate())
        .forEach(arrangement -> Bits.add(free, arrangement));
    return free;
  }

  /** Solutions whether free or not, those nearest the usual configuration first. */
  private List<double[]> candidates(NamedPose.Tool pose) {
    InverseKinematics solver = new InverseKinematics(scene.robot());
    SplittableRandom random = new SplittableRandom(seed + pose.name().hashCode());
    double[] usual = usualConfiguration();
    return IntStream.range(0, SEEDS)
        .mapToObj(
            i ->
                JointSpace.between(
                    usual, JointSpace.sample(scene.robot(), random), Math.min(1, 4.0 * i / SEEDS)))
        .flatMap(from -> solver.solve(pose.X_WT(), from).stream())
        .sorted(Comparator.comparingDouble(q -> JointSpace.distance(usual, q)))
        .toList();
  }

  private List<double[]> givenAt(NamedPose.Tool pose) {
    Kinematics kinematics = new Kinematics(scene.robot());
    InverseKinematics solver = new InverseKinematics(scene.robot());
    double[] target = pose.X_WT().toArray();
    List<double[]> at =
        given.stream()
            .filter(
                q -> JointSpace.distance(kinematics.toolPose(q).toArray(), target) < NEAR_ENOUGH)
            .flatMap(q -> solver.solve(pose.X_WT(), q).stream())
            .toList();
    return distinct(at, 1e-6, MAX_GIVEN);
  }

  /** The scene's first pose that is given as joints, or else the middle of the ranges. */
  private double[] usualConfiguration() {
    return scene.tasks().stream()
        .flatMap(task -> Stream.concat(task.from().stream(), task.to().stream()))
        .flatMap(
            pose ->
                pose instanceof NamedPose.Joints joints
                    ? Stream.of(joints.q())
                    : Stream.<double[]>empty())
        .findFirst()
        .orElseGet(
            () ->
                scene.robot().joints().stream()
                    .mapToDouble(j -> (j.lower() + j.upper()) / 2)
                    .toArray());
  }

  private static List<double[]> distinct(List<double[]> all, double apart, int most) {
    List<double[]> kept = new ArrayList<>();
    for (double[] q : all) {
      if (kept.size() < most
          && kept.stream().allMatch(other -> JointSpace.distance(q, other) > apart)) {
        kept.add(q);
      }
    }
    return kept;
  }
}
