package dev.cover.internal.builder.growth;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.graph.SweptPath;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.Demand;
import dev.cover.internal.roadmap.StopReason;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The paper's Algorithm 1: a first path among the fixed bodies, then one repair after another. Work
 * is done in rounds of a fixed number of jobs, each with its own random numbers, and counted rather
 * than timed. So within the budget, the result depends on neither threads nor machine.
 */
public final class CoverageLoop {
  /** Tuning: more jobs can use more threads, but more of them repair the same gap. */
  public static final int JOBS_PER_ROUND = 8;

  /**
   * Tuning: a path must cover more of the sample than the one arrangement that it was planned for.
   */
  public static final int MIN_GAIN = 2;

  /**
   * Tuning: each path is a bit in every signature, so this bounds lookups, the proof and the file.
   */
  private static final int MAX_PATHS = 560;

  /** Tuning: keeps one hard start from taking all the paths. */
  private static final int MAX_PATHS_PER_START = 232;

  /** Tuning: ends slow growth by a count, which is repeatable, rather than by the clock. */
  private static final int MAX_ROUNDS = 120;

  /**
   * Tuning: a start is given up after so many rounds in which it gains nothing. More find rarer
   * paths, and waste time where there are none.
   */
  private static final int PATIENCE = 3;

  /**
   * Tuning: RRT-Connect's iterations in each attempt at a first path. Fresh starts beat one long
   * search.
   */
  private static final int[] FIRST_ITERATIONS = {
    2000, 6000, 20_000, 10_000, 20_000, 20_000, 40_000, 20_000, 40_000, 40_000, 80_000, 80_000
  };

  /** Tuning: attempts to shorten a first path. More trade build time for a quicker motion. */
  private static final int FIRST_SHORTENINGS = 300;

  /** Tuning: uncovered arrangements that rank a round's paths. More rank them better. */
  private static final int MAX_SCREENED = 2048;

  private final TaskContext context;
  private final PathLibrary library;
  private final BuildOptions options;
  private final Workers workers;
  private final Deadline deadline;
  private final BuildListener listener;
  private final SplittableRandom random;

  /** By start: the arrangements that a repair has focused on, and its fruitless jobs in a row. */
  private final List<long[]> triedArrangements;

  private final int[] failures;

  /** The demands that may still lack a path. */
  private final Queue<Attempt> waiting = new ArrayDeque<>();

  /** A demand, and how often planning for it has failed. */
  private record Attempt(Demand demand, int failures) {}

  /** One repair. Its focus is the arrangement to which it narrows if the whole subregion fails. */
  private record Job(Subregion subregion, int focus, SplittableRandom random) {}

  /** A path, and the screened arrangements that it covers, each standing for so many. */
  private record Repair(SweptPath path, long[] covered, double weight) {
    double gain() {
      return weight * Bits.count(covered);
    }
  }

  public CoverageLoop(
      TaskContext context,
      PathLibrary library,
      List<Demand> demands,
      BuildOptions options,
      Workers workers,
      Deadline deadline,
      BuildListener listener) {
    this.context = context;
    this.library = library;
    this.options = options;
    this.workers = workers;
    this.deadline = deadline;
    this.listener = listener;
    random = new SplittableRandom(options.seed() + context.task.name().hashCode());
    triedArrangements =
        context.starts.stream().map(_ -> Bits.none(context.sample.arrangements)).toList();
    failures = new int[context.starts.size()];
    demands.forEach(demand -> waiting.add(new Attempt(demand, 0)));
  }

  /**
   * Runs the loop. {@code jobs} stands for the paper's UncoveredArrangements and its "pop s", and
   * {@code repair} for RemoveInvalidEdges, RepairRoadmap and AddPathToRoadmap. The paper stops
   * after |S| failures in a row; here each start is given up after {@code PATIENCE} rounds' worth
   * of them.
   */
  public StopReason run() {
    listener.progress(context.task.name(), "covering", library.coverage(), library.paths().size());
    findFirstPaths();
    for (int round = 0; !deadline.isExpired(); round++) {
      listener.progress(
          context.task.name(), "covering", library.coverage(), library.paths().size());
      List<Integer> belowTarget = startsShortOfTarget();
      List<Integer> notStalled =
          belowTarget.stream().filter(s -> failures[s] < PATIENCE * JOBS_PER_ROUND).toList();
      List<Integer> underPathLimit =
          notStalled.stream().filter(s -> library.from(s).size() < MAX_PATHS_PER_START).toList();
      if (!underPathLimit.isEmpty() && round < MAX_ROUNDS && library.paths().size() < MAX_PATHS) {
        repair(jobs(underPathLimit));
      } else if (waiting.isEmpty()) {
        boolean isMet = belowTarget.isEmpty() && library.coverage() > 0;
        return !notStalled.isEmpty()
            ? StopReason.LIMIT
            : isMet ? StopReason.TARGET : StopReason.EXHAUSTED;
      }
      repairDemands();
    }
    return deadline.reason();
  }

  /** A round's jobs for the demands. No target and no limit on paths holds them back. */
  private void repairDemands() {
    record DemandJob(Attempt attempt, DemandRepair repair, SplittableRandom random) {}
    List<DemandJob> jobs = new ArrayList<>();
    while (jobs.size() < JOBS_PER_ROUND && !waiting.isEmpty() && !deadline.isExpired()) {
      Attempt attempt = waiting.remove();
      DemandRepair repair = new DemandRepair(context, library.graph, attempt.demand);
      if (repair.isAttainable() && repair.freeAmong(library.paths()).isEmpty()) {
        jobs.add(new DemandJob(attempt, repair, random.split()));
      }
    }
    List<Optional<CandidatePath>> planned =
        workers.map(
            jobs.size(),
            i ->
                jobs.get(i)
                    .repair
                    .plan(jobs.get(i).attempt.failures, jobs.get(i).random, deadline));
    List<CandidatePath> added = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      DemandJob job = jobs.get(i);
      // A record often holds much the same arrangement many times over.
      if (job.repair.freeAmong(added).isEmpty()) {
        planned.get(i).ifPresent(added::add);
      }
      int failed = job.attempt.failures + 1;
      if (planned.get(i).isEmpty() && failed < DemandRepair.EFFORTS.size()) {
        waiting.add(new Attempt(job.attempt.demand, failed));
      }
    }
    added.forEach(library::add);
  }

  /** The paper's FindPath, from each start to each goal, with nothing movable in the way. */
  private void findFirstPaths() {
    int goals = context.goals.size();
    for (int attempt = 0; attempt < FIRST_ITERATIONS.length; attempt++) {
      int before = attempt;
      CompositeProblem.Effort effort =
          new CompositeProblem.Effort(0, FIRST_ITERATIONS[attempt], FIRST_SHORTENINGS);
      List<Integer> pairs =
          IntStream.range(0, context.starts.size() * goals)
              .filter(pair -> isWorthTrying(pair / goals, pair % goals, before))
              .boxed()
              .toList();
      List<SplittableRandom> randoms = pairs.stream().map(_ -> random.split()).toList();
      workers
          .map(
              pairs.size(),
              i -> {
                CompositeProblem bare =
                    new CompositeProblem(
                        context, library.graph, pairs.get(i) / goals, pairs.get(i) % goals);
                return bare.solve(List.of(), effort, randoms.get(i), deadline)
                    .map(bare::computeSignatures);
              })
          .forEach(path -> path.ifPresent(library::add));
    }
  }

  /**
   * Every pair gets two attempts, a goal with no path a third, and a start with none all of them.
   */
  private boolean isWorthTrying(int start, int goal, int attemptsBefore) {
    List<CandidatePath> own = library.from(start);
    List<CandidatePath> paths = attemptsBefore < 2 ? own : library.paths();
    return attemptsBefore == 0
        || own.isEmpty()
        || (attemptsBefore < 3 && paths.stream().noneMatch(path -> path.goal() == goal));
  }

  /** The least covered first. */
  private List<Integer> startsShortOfTarget() {
    double[] shortfalls =
        IntStream.range(0, failures.length).mapToDouble(library::shortfall).toArray();
    return IntStream.range(0, failures.length)
        .filter(start -> shortfalls[start] > 1 - options.target())
        .boxed()
        .sorted(Comparator.comparingDouble(start -> -shortfalls[start]))
        .toList();
  }

  /** Shares the jobs among the subregions by their volume, the largest first. */
  private List<Job> jobs(List<Integer> starts) {
    List<Integer> served = starts.subList(0, Math.min(starts.size(), JOBS_PER_ROUND / 2));
    List<List<Subregion>> uncovered =
        workers.map(
            served.size(),
            i ->
                library.from(served.get(i)).isEmpty()
                    ? List.of()
                    : UncoveredArrangements.of(
                        context.sample,
                        library,
                        served.get(i),
                        triedArrangements.get(served.get(i))));
    List<Job> jobs = new ArrayList<>();
    for (int s = 0; s < served.size(); s++) {
      List<Subregion> subregions = uncovered.get(s);
      if (subregions.isEmpty()) {
        failures[served.get(s)] = PATIENCE * JOBS_PER_ROUND;
        continue;
      }
      int[] taken = new int[subregions.size()];
      for (int job = s; job < JOBS_PER_ROUND; job += served.size()) {
        int next = 0;
        for (int i = 1; i < taken.length; i++) {
          boolean larger =
              subregions.get(i).members().size() * (taken[next] + 1)
                  > subregions.get(next).members().size() * (taken[i] + 1);
          next = larger ? i : next;
        }
        taken[next]++;
        List<Integer> members = subregions.get(next).members();
        jobs.add(
            new Job(
                subregions.get(next), members.get(random.nextInt(members.size())), random.split()));
      }
    }
    return jobs;
  }

  private void repair(List<Job> jobs) {
    List<Optional<Repair>> results = workers.map(jobs.size(), i -> repair(jobs.get(i)));
    List<Repair> found = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      int start = jobs.get(i).subregion.start();
      // Either the path covers the focus, or trying it again would be no use.
      Bits.add(triedArrangements.get(start), jobs.get(i).focus);
      failures[start]++;
      results.get(i).ifPresent(found::add);
    }
    List<SweptPath> chosen = mostGainFirst(found);
    for (CandidatePath path :
        workers.map(chosen.size(), i -> context.computeSignatures(chosen.get(i)))) {
      if (library.gain(path) >= MIN_GAIN) {
        library.add(path);
        failures[path.start()] = 0;
      }
    }
  }

  /** Leaves out those that add too little to the ones before them. */
  private static List<SweptPath> mostGainFirst(List<Repair> found) {
    List<SweptPath> chosen = new ArrayList<>();
    while (!found.isEmpty()) {
      Repair best = Collections.max(found, Comparator.comparingDouble(Repair::gain));
      if (best.gain() < MIN_GAIN) {
        break;
      }
      chosen.add(best.path);
      found.removeIf(best::equals);
      found.stream()
          .filter(other -> other.path.start() == best.path.start())
          .forEach(other -> Bits.removeAll(other.covered, best.covered));
    }
    return chosen;
  }

  private Optional<Repair> repair(Job job) {
    return deadline.isExpired()
        ? Optional.empty()
        : new SubregionRepair(context, library.graph, job.subregion, job.focus, job.random)
            .plan(options.refine(), deadline)
            .map(this::screen);
  }

  /** Tries a path on what is uncovered, which costs far less than its signatures would. */
  private Repair screen(SweptPath path) {
    int[] uncovered = Bits.members(library.uncovered(path.start()));
    int[] tried =
        Arrays.stream(uncovered)
            .limit(MAX_SCREENED)
            .filter(arrangement -> context.isGoalFree(path.goal(), arrangement))
            .toArray();
    long[] covered = Bits.none(context.sample.arrangements);
    Arrays.stream(context.sample.freeAmong(tried, path.edges())).forEach(a -> Bits.add(covered, a));
    return new Repair(path, covered, Math.max(1, (double) uncovered.length / MAX_SCREENED));
  }
}
