package dev.cover.internal.report;

import dev.cover.Status;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.SignatureStatus;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What costs a task its coverage, found by looking up seeded, uniform arrangements. */
final class CoverageLosses {
  static final int SAMPLES = 200_000;

  private static final double AMPLE_SPACING = 0.3;

  /**
   * Obstacles that bring a refusal about by themselves, none of which can be spared.
   *
   * @param culprits their numbers in the scene
   */
  record Cause(Status status, List<Integer> culprits) {}

  private final PathRoadmap task;
  private final List<Movable> obstacles;
  private final List<SliceLevels> levels;
  private final PathQuery query;
  private final Map<Cause, Integer> counts = new LinkedHashMap<>();
  private final Map<Cause, List<double[]>> examples = new HashMap<>();
  private final int[] savedByRemoving;
  private List<double[]> solvedExample = List.of();
  private double solvedSpacing = -1;

  CoverageLosses(PathLookup lookup, List<SliceLevels> levels) {
    task = lookup.taskRoadmap();
    obstacles = lookup.scene().movable();
    this.levels = levels;
    query = lookup.newQuery();
    savedByRemoving = new int[obstacles.size()];
    SplittableRandom random = new SplittableRandom(1);
    for (int sample = 0; sample < SAMPLES; sample++) {
      tally(obstacles.stream().map(obstacle -> uniform(obstacle.region(), random)).toList());
    }
  }

  /**
   * The costliest causes of blocked and of uncovered arrangements, costliest first. An arrangement
   * with two causes counts for both.
   */
  List<Cause> ranked(int mostBlocked, int mostUncovered) {
    Comparator<Cause> byCost = Comparator.comparingDouble(cause -> -fraction(cause));
    Map<Boolean, List<Cause>> uncovered =
        counts.keySet().stream()
            .sorted(byCost)
            .collect(Collectors.partitioningBy(cause -> cause.status() == Status.UNCOVERED));
    return Stream.concat(
            uncovered.getOrDefault(false, List.of()).stream().limit(mostBlocked),
            uncovered.getOrDefault(true, List.of()).stream().limit(mostUncovered))
        .sorted(byCost)
        .toList();
  }

  double fraction(Cause cause) {
    return counts.getOrDefault(cause, 0) / (double) SAMPLES;
  }

  /** The share of arrangements that are refused, but would be solved without this obstacle. */
  double gainWithout(int obstacle) {
    return savedByRemoving[obstacle] / (double) SAMPLES;
  }

  /** An arrangement that the page can show and that has this cause, if one was met. */
  @Nullable List<double[]> example(Cause cause) {
    return examples.get(cause);
  }

  /** The same for one that is solved, with its obstacles well apart; empty if none was met. */
  List<double[]> solvedExample() {
    return solvedExample;
  }

  /** Such as "carton blocks all 3 goals". */
  String describe(Cause cause) {
    List<String> names = cause.culprits().stream().map(i -> obstacles.get(i).name()).toList();
    if (names.isEmpty()) {
      return "the roadmap has no path";
    }
    boolean alone = names.size() == 1;
    String who = ErrorMessages.list(names) + (alone ? " " : " together ");
    return who
        + switch (cause.status()) {
          case START_BLOCKED -> (alone ? "blocks " : "block ") + all(task.starts(), "start");
          case GOALS_BLOCKED -> (alone ? "blocks " : "block ") + all(task.goals(), "goal");
          default -> "may block every stored path";
        };
  }

  private static String all(List<Terminal> terminals, String kind) {
    long count = terminals.stream().map(Terminal::name).distinct().count();
    return count == 1 ? "the " + kind : (count == 2 ? "both " : "all " + count + " ") + kind + "s";
  }

  private void tally(List<double[]> poses) {
    List<Cause> causes = causes(poses);
    if (!causes.isEmpty()) {
      tallyRemovals(poses);
    } else if (spacing(poses) > solvedSpacing && causes(shown(poses)).isEmpty()) {
      solvedExample = shown(poses);
      solvedSpacing = spacing(poses);
    }
    for (Cause cause : causes) {
      counts.merge(cause, 1, Integer::sum);
      if (!examples.containsKey(cause) && causes(shown(poses)).equals(List.of(cause))) {
        examples.put(cause, shown(poses));
      }
    }
  }

  /** The query must hold these poses. */
  private void tallyRemovals(List<double[]> poses) {
    for (int i = 0; i < poses.size(); i++) {
      query.question().obstacle(i).setAbsent();
      savedByRemoving[i] += query.solve() == Status.SOLVED ? 1 : 0;
      place(i, poses.get(i));
    }
  }

  /** The least distance between two obstacles as seen from above, up to what is ample. */
  private static double spacing(List<double[]> poses) {
    double least = AMPLE_SPACING;
    for (int i = 0; i < poses.size(); i++) {
      for (double[] other : poses.subList(0, i)) {
        least = Math.min(least, Math.hypot(poses.get(i)[0] - other[0], poses.get(i)[1] - other[1]));
      }
    }
    return least;
  }

  private void place(int obstacle, double[] pose) {
    query.question().obstacle(obstacle).set(pose[0], pose[1], pose[2], pose[3]);
  }

  private List<Cause> causes(List<double[]> poses) {
    for (int i = 0; i < poses.size(); i++) {
      place(i, poses.get(i));
    }
    Status status = query.solve();
    if (status == Status.SOLVED) {
      return List.of();
    }
    List<long[]> signatures = IntStream.range(0, poses.size()).mapToObj(query::signature).toList();
    List<Cause> causes = new ArrayList<>();
    for (int i = 0; i < poses.size() && !task.paths().isEmpty(); i++) {
      Status alone = SignatureStatus.of(task, signatures.get(i), -1);
      if (alone != Status.SOLVED && (alone != Status.UNCOVERED || status == Status.UNCOVERED)) {
        causes.add(new Cause(alone, List.of(i)));
      }
    }
    return causes.isEmpty() ? List.of(new Cause(status, fewest(signatures, status))) : causes;
  }

  /** Takes away each obstacle without which the refusal stands. */
  private List<Integer> fewest(List<long[]> signatures, Status status) {
    BitSet culprits = new BitSet();
    culprits.set(0, signatures.size());
    for (int spared = 0; spared < signatures.size(); spared++) {
      culprits.clear(spared);
      long[] blocked = new long[task.words()];
      culprits.stream().forEach(i -> Bits.addAll(blocked, signatures.get(i)));
      culprits.set(spared, SignatureStatus.of(task, blocked, -1) != status);
    }
    return culprits.stream().boxed().toList();
  }

  private List<double[]> shown(List<double[]> poses) {
    return IntStream.range(0, poses.size())
        .mapToObj(i -> levels.get(i).nearest(obstacles.get(i).region(), poses.get(i)))
        .toList();
  }

  private static double[] uniform(Region region, SplittableRandom random) {
    double[] pose = new double[4];
    Arrays.setAll(pose, c -> region.range(c).low() + random.nextDouble() * region.range(c).width());
    return pose;
  }
}
