package dev.cover.internal.baseline;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.PathSimplifier;
import dev.cover.internal.motion.RrtConnect;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * APP's search between one start and one goal. With n obstacles it seeks n + 1 paths, each clear of
 * the envelopes of those before it. Where that fails, it halves the largest envelope and tries each
 * half. An envelope, the placements that block a path, is held as a sample of them: that steers the
 * search, and plays no part in the proof of coverage.
 */
final class AlternativePaths {
  /**
   * RRT-Connect's allowance for a composite problem, and for the first path, which all rests on.
   */
  private static final int ITERATIONS = 3000;

  private static final int FIRST_ITERATIONS = 30_000;
  private static final int SHORTENINGS = 30;

  /** Samples are swollen by this, in metres, to stand for the placements between them. */
  private static final double INFLATION = 0.02;

  private final int obstacles;
  private final World world;

  /** The arm alone and blind to itself, for asking only whether a placement blocks a path. */
  private final World bare;

  private final double[] start;
  private final double[] goal;
  private final SplittableRandom random;
  private final List<Found> found = new ArrayList<>();

  /** A path, and whether it was found with every envelope whole. */
  record Found(List<double[]> waypoints, boolean disjoint) {}

  /** A placement, and the same swollen as far as the start and the goal allow. */
  private record Sample(PlacedObstacle exact, PlacedObstacle inflated) {
    double coordinate(int axis) {
      return exact.X_WS().apply(Vector3D.ZERO).toArray()[axis];
    }
  }

  AlternativePaths(Scene scene, double[] start, double[] goal, SplittableRandom random) {
    Task task = scene.tasks().getFirst();
    Arm blind = new Arm(scene.robot(), task.arm().parts(), List.of(), task.arm().fingers());
    obstacles = scene.movable().size();
    world = World.of(task, scene.clearance());
    bare =
        World.of(
            new Task(task.name(), task.from(), task.to(), blind, List.of()), scene.clearance());
    this.start = start;
    this.goal = goal;
    this.random = random;
  }

  /** Searches, once. Placements that block the start or the goal are in no envelope. */
  List<Found> find(List<PlacedObstacle> placements, int depth) {
    CollisionChecker checker = new CollisionChecker(bare);
    List<Sample> samples = new ArrayList<>();
    for (PlacedObstacle placed : placements) {
      double slack =
          Math.min(checker.gap(start, placed), checker.gap(goal, placed)) - placed.clearance();
      if (slack > 0) {
        samples.add(new Sample(placed, placed.inflated(Math.min(INFLATION, slack / 2))));
      }
    }
    avoid(List.of(), samples, depth, true);
    return found;
  }

  private void avoid(
      List<List<Sample>> envelopes, List<Sample> samples, int splitsLeft, boolean whole) {
    Optional<List<double[]>> path = solve(envelopes);
    if (path.isPresent()) {
      found.add(new Found(path.get(), whole));
      List<Sample> envelope =
          envelopes.size() < obstacles ? envelope(path.get(), samples) : List.of();
      if (!envelope.isEmpty()) {
        avoid(with(envelopes, envelope), samples, splitsLeft, whole);
      }
      return;
    }
    List<List<Sample>> bySize =
        envelopes.stream().sorted(Comparator.comparingInt(List::size)).toList();
    if (splitsLeft > 0 && !bySize.isEmpty() && bySize.getLast().size() > 1) {
      for (List<Sample> half : halves(bySize.getLast())) {
        avoid(with(bySize.subList(0, bySize.size() - 1), half), samples, splitsLeft - 1, false);
      }
    }
  }

  /** The composite problem: every placement of every envelope is there at once. */
  private Optional<List<double[]>> solve(List<List<Sample>> envelopes) {
    CollisionChecker checker =
        new CollisionChecker(
            world.with(
                envelopes.stream()
                    .flatMap(List::stream)
                    .distinct()
                    .map(Sample::inflated)
                    .toList()));
    RrtConnect planner = new RrtConnect(checker, random);
    planner.addStart(List.of(start));
    planner.addGoal(List.of(goal));
    return planner
        .solve(envelopes.isEmpty() ? FIRST_ITERATIONS : ITERATIONS, () -> false)
        .map(line -> PathSimplifier.shorten(checker, line, SHORTENINGS, random));
  }

  private List<Sample> envelope(List<double[]> path, List<Sample> samples) {
    List<Curve> edges =
        IntStream.range(1, path.size())
            .mapToObj(i -> Curve.line(path.get(i - 1), path.get(i)))
            .toList();
    return samples.stream()
        .filter(
            sample ->
                !edges.stream()
                    .allMatch(new CollisionChecker(bare.with(List.of(sample.exact())))::isFree))
        .toList();
  }

  /** Cuts at the median of the axis along which the envelope is longest. */
  private static List<List<Sample>> halves(List<Sample> envelope) {
    int axis =
        Collections.max(List.of(0, 1, 2), Comparator.comparingDouble(a -> extent(envelope, a)));
    List<Sample> sorted =
        envelope.stream()
            .sorted(Comparator.comparingDouble(sample -> sample.coordinate(axis)))
            .toList();
    int middle = sorted.size() / 2;
    return List.of(sorted.subList(0, middle), sorted.subList(middle, sorted.size()));
  }

  private static double extent(List<Sample> envelope, int axis) {
    var range =
        envelope.stream().mapToDouble(sample -> sample.coordinate(axis)).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private static List<List<Sample>> with(List<List<Sample>> envelopes, List<Sample> another) {
    return Stream.concat(envelopes.stream(), Stream.of(another)).toList();
  }
}
