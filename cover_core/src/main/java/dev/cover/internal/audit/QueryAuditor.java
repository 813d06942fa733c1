package dev.cover.internal.audit;

import dev.cover.Status;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts questions to one task's lookup. It checks refusals at once, and collects what is said of
 * each path, so that a path need be replayed only once.
 */
final class QueryAuditor {
  /**
   * Tuning: sampled coverage may stray from its interval by so many standard errors. Chance does
   * that about twice in a billion audits.
   */
  static final double DEVIATIONS = 6;

  /** The lookup's word that an obstacle at x, y, z and yaw leaves a path free. */
  record Claim(Movable obstacle, double[] pose) {}

  /** By path. */
  final List<List<Claim>> claims;

  private final Scene scene;
  private final PathRoadmap taskRoadmap;
  private final SplittableRandom random;
  private final PathQuery query;
  private final List<BoundarySampler> boundarySampler = new ArrayList<>();

  /** The arm at each start, then at each goal. */
  private final List<SampledMotion> ends;

  private final double[][] poses;
  private final List<String> violations = new ArrayList<>();
  private long solved;
  private long blocked;

  QueryAuditor(Scene scene, PathRoadmap taskRoadmap, SplittableRandom random) {
    this.scene = scene;
    this.taskRoadmap = taskRoadmap;
    this.random = random;
    query = new PathLookup(scene, taskRoadmap).newQuery();
    poses = new double[scene.movable().size()][];
    for (int o = 0; o < poses.length; o++) {
      boundarySampler.add(new BoundarySampler(taskRoadmap.trees().get(o), scene.movable().get(o)));
    }
    claims = taskRoadmap.paths().stream().<List<Claim>>map(_ -> new ArrayList<>()).toList();
    ends =
        Stream.concat(taskRoadmap.starts().stream(), taskRoadmap.goals().stream())
            .map(end -> new SampledMotion(taskRoadmap.task().arm(), List.of(end.q())))
            .toList();
  }

  /** Half of the arrangements are uniform, and half have an obstacle beside a border. */
  Findings ask(long arrangements) {
    int[] bordered =
        IntStream.range(0, poses.length).filter(o -> boundarySampler.get(o).exist()).toArray();
    long nearBorders = bordered.length == 0 ? 0 : arrangements / 2;
    for (long i = nearBorders; i < arrangements; i++) {
      scatter();
      answer(-1, List.of());
    }
    checkCoverage(arrangements - nearBorders);
    for (long i = 0; i < nearBorders; i++) {
      scatter();
      cross(bordered[random.nextInt(bordered.length)]);
      String goal = taskRoadmap.goals().get(random.nextInt(taskRoadmap.goals().size())).name();
      answer(
          random.nextInt(-1, taskRoadmap.starts().size()),
          random.nextBoolean() ? List.of(goal) : List.of());
    }
    return new Findings(
        arrangements, nearBorders, solved, blocked, 0, Double.POSITIVE_INFINITY, violations);
  }

  private void scatter() {
    for (int o = 0; o < poses.length; o++) {
      place(o, scene.movable().get(o).region().sample(random));
    }
  }

  private void place(int obstacle, double[] pose) {
    poses[obstacle] = pose;
    query.question().obstacle(obstacle).set(pose[0], pose[1], pose[2], pose[3]);
  }

  /** The answer seldom turns on the very border drawn, so what changes there is checked too. */
  private void cross(int obstacle) {
    BoundarySampler.Crossing crossing = boundarySampler.get(obstacle).draw(random);
    place(obstacle, crossing.there());
    BitSet changed = BitSet.valueOf(query.signature(obstacle));
    place(obstacle, crossing.here());
    BitSet here = BitSet.valueOf(query.signature(obstacle));
    changed.xor(here);
    int paths = claims.size();
    int[] claimed = changed.stream().filter(bit -> here.get(bit) == (bit >= paths)).toArray();
    if (claimed.length > 0) {
      int bit = claimed[random.nextInt(claimed.length)];
      if (bit < paths) {
        claim(bit, obstacle);
      } else if (!blocks(obstacle, bit - paths)) {
        report(
            "obstacle " + obstacle + " is said to block end " + (bit - paths) + ", and does not");
      }
    }
  }

  /** A start of -1 means any, and so does no goal. */
  private void answer(int start, List<String> goals) {
    if (start < 0) {
      query.question().fromAnyStart();
    } else {
      query.question().fromStart(start);
    }
    query.question().toGoals(goals);
    IntPredicate from = s -> start < 0 || s == start;
    IntPredicate to = g -> goals.isEmpty() || goals.contains(taskRoadmap.goals().get(g).name());
    int starts = taskRoadmap.starts().size();
    Status status = query.solve();
    switch (status) {
      case SOLVED -> {
        solved++;
        StoredPath path = taskRoadmap.paths().get(query.path());
        if (!from.test(path.start()) || !to.test(path.goal())) {
          report("path " + query.path() + " does not join start " + start + " to " + goals);
        }
        IntStream.range(0, poses.length).forEach(obstacle -> claim(query.path(), obstacle));
      }
      case START_BLOCKED -> checkBlocked(IntStream.range(0, starts).filter(from));
      case GOALS_BLOCKED ->
          checkBlocked(
              IntStream.range(0, taskRoadmap.goals().size()).filter(to).map(g -> starts + g));
      case UNCOVERED -> {}
      default -> report("a fair question is answered " + status.label());
    }
  }

  private void claim(int path, int obstacle) {
    claims.get(path).add(new Claim(scene.movable().get(obstacle), poses[obstacle]));
  }

  private void checkBlocked(IntStream asked) {
    blocked++;
    asked
        .filter(
            end -> IntStream.range(0, poses.length).noneMatch(obstacle -> blocks(obstacle, end)))
        .forEach(end -> report("end " + end + " is said to be blocked, and is not"));
  }

  private boolean blocks(int obstacle, int end) {
    return ends.get(end).slack(scene.movable().get(obstacle), poses[obstacle], scene.clearance())
        < 0;
  }

  private void checkCoverage(long asked) {
    Coverage.Proved coverage = taskRoadmap.coverage();
    double fraction = (double) solved / asked;
    double nearest = Math.clamp(fraction, coverage.lower(), coverage.upper());
    double error = Math.sqrt(nearest * (1 - nearest) / asked) + 1.0 / asked;
    if (Math.abs(fraction - nearest) > DEVIATIONS * error) {
      violations.add(
          solved + " of " + asked + " uniform arrangements are solved, against " + coverage);
    }
  }

  private void report(String violation) {
    violations.add(violation + ", with obstacles at " + Arrays.deepToString(poses));
  }
}
