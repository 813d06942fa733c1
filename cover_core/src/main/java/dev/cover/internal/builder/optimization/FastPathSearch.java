package dev.cover.internal.builder.optimization;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.growth.CompositeProblem;
import dev.cover.internal.builder.growth.CoverageLoop;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.planning.TimedPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Adds quick paths for common arrangements, so that a wide detour is taken only when it is needed.
 */
public final class FastPathSearch {
  /**
   * Tuning: rounds for one start; each further start adds one. More trade build time for quicker
   * motions.
   */
  private static final int ROUNDS = 6;

  /** Tuning: bounds the rounds of a task with many starts. */
  private static final int MAX_ROUNDS = 16;

  /** Tuning: a path is worth having if it saves this fraction of the mean duration. */
  static final double MIN_SAVING = 1.5e-3;

  /**
   * Tuning: each job inflates the obstacles by a random amount up to this, in metres. Little gives
   * a quick path, and much a path that is free more often.
   */
  private static final double MAX_INFLATION = 0.05;

  /** Tuning: arrangements on which a path is tried before it is worth the whole sample. */
  private static final int SCREENED = 1 << 14;

  private final TaskContext context;
  private final PathLibrary library;

  /** By start and arrangement, the duration of the quickest free path; NaN if there is none. */
  private final float[][] durations;

  private record Job(int start, int goal, int focus, SplittableRandom random) {}

  public FastPathSearch(TaskContext context, PathLibrary library) {
    this.context = context;
    this.library = library;
    durations = new float[context.starts.size()][context.sample.arrangements];
    for (int start = 0; start < durations.length; start++) {
      Arrays.fill(durations[start], Float.NaN);
      long[] served = Bits.none(context.sample.arrangements);
      for (CandidatePath path : library.from(start)) {
        for (int arrangement : Bits.members(Bits.minus(path.free(), served))) {
          durations[start][arrangement] = (float) path.duration();
        }
        Bits.addAll(served, path.free());
      }
    }
  }

  public void run(long seed, Workers workers, Deadline deadline, BuildListener listener) {
    SplittableRandom random = new SplittableRandom(seed);
    int rounds = Math.min(MAX_ROUNDS, ROUNDS + durations.length - 1);
    for (int round = 0; round < rounds && !deadline.isExpired(); round++) {
      listener.progress(
          context.task.name(), "shortening", library.coverage(), library.paths().size());
      List<Job> jobs = new ArrayList<>();
      for (int i = 0; i < CoverageLoop.JOBS_PER_ROUND; i++) {
        slowArrangement((round * CoverageLoop.JOBS_PER_ROUND + i) % durations.length, random)
            .ifPresent(jobs::add);
      }
      List<CandidatePath> found = new ArrayList<>();
      workers
          .map(jobs.size(), i -> plan(jobs.get(i), deadline))
          .forEach(path -> path.ifPresent(found::add));
      found.sort(Comparator.comparingDouble(CandidatePath::duration));
      for (CandidatePath path : found) {
        if (saving(path) > MIN_SAVING || library.gain(path) >= CoverageLoop.MIN_GAIN) {
          add(path);
        }
      }
    }
  }

  /** Draws an arrangement and a free goal, by the time that the goal's quickest path would save. */
  private Optional<Job> slowArrangement(int start, SplittableRandom random) {
    double[] best = new double[context.goals.size()];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    library
        .from(start)
        .forEach(path -> best[path.goal()] = Math.min(best[path.goal()], path.duration()));
    Job chosen = null;
    double total = 0;
    for (int draw = 0; draw < 256; draw++) {
      int arrangement = random.nextInt(context.sample.arrangements);
      for (int goal = 0; goal < best.length; goal++) {
        double excess = durations[start][arrangement] - best[goal] * (1 + MIN_SAVING);
        if (excess > 0
            && context.isGoalFree(goal, arrangement)
            && Bits.has(context.attainable(start), arrangement)) {
          total += excess;
          chosen =
              random.nextDouble() * total <= excess
                  ? new Job(start, goal, arrangement, random.split())
                  : chosen;
        }
      }
    }
    return Optional.ofNullable(chosen);
  }

  private Optional<CandidatePath> plan(Job job, Deadline deadline) {
    CompositeProblem composite = new CompositeProblem(context, library.graph, job.start, job.goal);
    CompositeProblem.Effort effort =
        new CompositeProblem.Effort(MAX_INFLATION * job.random.nextDouble(), 1000, 240);
    return composite
        .solve(composite.sampledObstacles(job.focus), effort, job.random, deadline)
        .filter(timedPath -> timedPath.trajectory().duration() < durations[job.start][job.focus])
        .filter(timedPath -> looksPromising(job.start, timedPath))
        .map(composite::computeSignatures);
  }

  /** Tries a motion on a few of the arrangements that it could speed up, before the full sample. */
  private boolean looksPromising(int start, TimedPath timedPath) {
    IntPredicate blocked = context.sample.blocker(context.world.shape(), timedPath.path().edges());
    double duration = timedPath.trajectory().duration();
    float[] before = durations[start];
    double total = 0;
    double saved = 0;
    double owed = 0;
    // One arrangement stands for each so many seconds that are there to be saved.
    double quantum = SCREENED * duration * MIN_SAVING / 6;
    for (int arrangement = 0; arrangement < Math.min(SCREENED, before.length); arrangement++) {
      if (before[arrangement] > 0) {
        total += before[arrangement];
        owed += Math.max(0, before[arrangement] - duration);
        if (owed >= quantum) {
          saved += blocked.test(arrangement) ? 0 : owed;
          owed = 0;
        }
      }
    }
    return saved + owed > MIN_SAVING * total;
  }

  /** The fraction of the total duration that a path would save. */
  private double saving(CandidatePath path) {
    float[] before = durations[path.start()];
    double saved = 0;
    double total = 1e-9;
    for (int arrangement = 0; arrangement < before.length; arrangement++) {
      if (before[arrangement] > 0) {
        total += before[arrangement];
        saved +=
            Bits.has(path.free(), arrangement)
                ? Math.max(0, before[arrangement] - path.duration())
                : 0;
      }
    }
    return saved / total;
  }

  private void add(CandidatePath path) {
    library.add(path);
    float[] quickest = durations[path.start()];
    for (int arrangement : Bits.members(path.free())) {
      if (!(quickest[arrangement] < path.duration())) {
        quickest[arrangement] = (float) path.duration();
      }
    }
  }
}
