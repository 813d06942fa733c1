package dev.cover.internal.builder.setup;

import dev.cover.internal.roadmap.StoredRoadmap;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * How to build.
 *
 * @param budget the build ends about then, with what it has
 * @param target the fraction of attainable arrangements at which to stop adding paths
 * @param refine whether a subregion whose composite problem fails is split; the paper's is not
 * @param given paths to start from
 * @param earlier roadmaps whose paths to start from
 * @param demands questions to cover, whatever the target
 * @param interrupted once true, the build ends soon, with what it has
 */
public record BuildOptions(
    long seed,
    Duration budget,
    int threads,
    double target,
    boolean refine,
    GivenPaths given,
    List<StoredRoadmap> earlier,
    Demands demands,
    BooleanSupplier interrupted) {

  /** More than this is taken for a mistake. */
  public static final int MAX_THREADS = 1024;

  public static BuildOptions defaults() {
    int cores = Runtime.getRuntime().availableProcessors();
    return new BuildOptions(
        1,
        Duration.ofMinutes(10),
        cores,
        0.9995,
        true,
        GivenPaths.NONE,
        List.of(),
        Demands.NONE,
        () -> false);
  }

  public BuildOptions withSeed(long seed) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withBudget(Duration budget) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withThreads(int threads) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withTarget(double target) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withRefine(boolean refine) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withGiven(GivenPaths given) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withEarlier(List<StoredRoadmap> earlier) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withDemands(Demands demands) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }

  public BuildOptions withInterrupted(BooleanSupplier interrupted) {
    return new BuildOptions(
        seed, budget, threads, target, refine, given, earlier, demands, interrupted);
  }
}
