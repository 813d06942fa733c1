package dev.cover.internal.builder.proof;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.DemandedPath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.partition.CoarseTree;
import dev.cover.internal.partition.Partition;
import dev.cover.internal.partition.Partitioner;
import dev.cover.internal.partition.PoseBox;
import dev.cover.internal.partition.QueryDistribution;
import dev.cover.internal.partition.SignatureBits;
import dev.cover.internal.partition.SignatureLayout;
import dev.cover.internal.partition.SweptVolume;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The paper's Algorithm 2 in its proved form: builds the trees that a lookup will use for a library
 * of paths, and proves their coverage.
 */
public final class Certifier {
  /**
   * Tuning: the fraction of arrangements that the trees may leave undecided, for each that the
   * target leaves uncovered. Under 1, it keeps within what {@link #meetsTarget} allows.
   */
  private static final double UNCERTAINTY_PER_SHORTFALL = 0.6;

  /** Tuning: keeps a target of 1 from asking for endless refinement. */
  private static final double MIN_UNCERTAINTY = 1e-4;

  /** Tuning: keeps a low target from giving trees that waste the paths that there are. */
  private static final double MAX_UNCERTAINTY = 3e-3;

  /**
   * Tuning: boundaries to work out for each tree, at the default target. More prove more, in a
   * longer build and a larger file.
   */
  private static final long WORK_PER_TREE = 125_000;

  /** Tuning: the same for an obstacle that turns, whose corners crease every boundary. */
  private static final long WORK_PER_TURNING_TREE = 250_000;

  /** Tuning: the same for a whole task, however many obstacles it has. */
  private static final long MAX_WORK = 800_000;

  /** Tuning: further starts add no work, since their boundaries share the same leaves. */
  private static final int MAX_STARTS_COUNTED = 4;

  /** Tuning: a target that leaves less than this uncovered gets more work, in proportion. */
  private static final double USUAL_SHORTFALL = 5e-4;

  /** Tuning: the most by which a target may multiply the work, and with it the memory. */
  private static final double MAX_EFFORT = 8;

  /** Tuning: the fraction of the time left that refining may take; measuring needs the rest. */
  private static final double REFINEMENT_FRACTION = 0.45;

  private final TaskContext context;
  private final PathLibrary library;
  private final Workers workers;

  /** Quickest first: a path's place here is its bit. */
  private final List<CandidatePath> paths;

  public Certifier(TaskContext context, PathLibrary library, Workers workers) {
    this.context = context;
    this.library = library;
    this.workers = workers;
    paths =
        library.paths().stream()
            .sorted(Comparator.comparingDouble(CandidatePath::duration))
            .toList();
  }

  public PathRoadmap certify(
      List<DemandedPath> demanded,
      BuildOptions options,
      StopReason reason,
      Deadline deadline,
      BuildListener listener) {
    List<Curve> edges = library.graph.edges();
    Map<Curve, Integer> numbers = new HashMap<>();
    edges.forEach(edge -> numbers.put(edge, numbers.size()));
    List<StoredPath> rows =
        paths.stream()
            .map(
                p ->
                    new StoredPath(
                        p.start(),
                        p.goal(),
                        p.edges().stream().mapToInt(e -> numbers.getOrDefault(e, -1)).toArray(),
                        p.timedPath().trajectory()))
            .toList();
    listener.progress(context.task.name(), "proving", library.coverage(), paths.size());
    int obstacles = context.sample.obstacles();
    List<Partition> partitions = new ArrayList<>();
    StopReason ending = reason;
    if (obstacles > 0) {
      SignatureLayout layout = layout(edges, rows);
      QueryDistributionEstimator estimator = new QueryDistributionEstimator(context, paths);
      List<QueryDistribution> distribution = workers.map(obstacles, estimator::of);
      List<Partitioner> trees = new ArrayList<>();
      context.sample.trees.forEach(
          coarse ->
              trees.add(
                  new Partitioner(
                      coarse.obstacle(), layout, distribution.get(trees.size()), workers)));
      double uncertainty =
          Math.clamp(
              UNCERTAINTY_PER_SHORTFALL * (1 - options.target()), MIN_UNCERTAINTY, MAX_UNCERTAINTY);
      Deadline refinement = deadline.portion(REFINEMENT_FRACTION);
      Partitioner.refine(trees, uncertainty, maxWork(options.target()), refinement);
      ending = refinement.isExpired() ? refinement.reason() : ending;
      if (!demanded.isEmpty()) {
        Deadline deciding = deadline.portion(REFINEMENT_FRACTION);
        workers.map(obstacles, i -> decide(trees.get(i), i, demanded, deciding));
        ending = deciding.isExpired() ? deciding.reason() : ending;
      }
      // Each is dropped as soon as it is written, since it is far larger than what is stored.
      while (!trees.isEmpty()) {
        partitions.add(trees.removeFirst().finish());
      }
    }
    List<Coverage.Proved> coverage =
        new CoverageProof(context, paths, partitions).anyStartThenEach(options.seed(), workers);
    return new PathRoadmap(
        context.task,
        context.starts,
        context.goals,
        library.graph.vertices(),
        edges,
        rows,
        partitions.stream().map(Partition::tree).toList(),
        coverage.getFirst(),
        coverage.subList(1, coverage.size()),
        library.growth(),
        ending == StopReason.TARGET && !meetsTarget(coverage, options.target())
            ? StopReason.LIMIT
            : ending);
  }

  /**
   * Refinement goes by volume, and a demand has none. So one obstacle's tree is made to prove each
   * demand's path free, or, where there is no path, to say which starts and goals are blocked.
   */
  private Partitioner decide(
      Partitioner tree, int obstacle, List<DemandedPath> demanded, Deadline deadline) {
    SignatureBits bits =
        new SignatureBits(paths.size(), context.starts.size(), context.goals.size());
    for (DemandedPath one : demanded) {
      SnappedPose pose = one.demand().objects().get(obstacle);
      if (pose == null || deadline.isExpired()) {
        continue;
      }
      List<PoseBox> boxes = Neighbourhood.boxesLookedUp(pose);
      if (one.path().isPresent()) {
        int bit = paths.indexOf(one.path().get());
        boxes.forEach(box -> tree.decide(box, bit));
      } else {
        one.demand().starts().forEach(start -> tree.decide(boxes.getFirst(), bits.startBit(start)));
        one.demand().goals().forEach(goal -> tree.decide(boxes.getFirst(), bits.goalBit(goal)));
      }
    }
    return tree;
  }

  private long maxWork(double target) {
    long work = 0;
    for (CoarseTree tree : context.sample.trees) {
      work += tree.obstacle().space().turns() ? WORK_PER_TURNING_TREE : WORK_PER_TREE;
    }
    // Each start has boundaries of its own.
    work *= Math.min(MAX_STARTS_COUNTED, context.starts.size());
    double effort = Math.clamp(USUAL_SHORTFALL / (1 - target), 1, MAX_EFFORT);
    return (long) (effort * Math.min(MAX_WORK, work));
  }

  /** Growth stops on an estimate. The proof may leave as much again unresolved, and no more. */
  static boolean meetsTarget(List<Coverage.Proved> coverage, double target) {
    return coverage.stream().allMatch(c -> 1 - c.relative().orElse(1) <= 2 * (1 - target));
  }

  private SignatureLayout layout(List<Curve> edges, List<StoredPath> rows) {
    ArmShape shape = context.world.shape();
    List<SweptVolume> sweptVolumes =
        workers.map(edges.size(), edge -> new SweptVolume(shape, edges.get(edge)));
    List<List<SweptVolume>> byBit = new ArrayList<>();
    rows.forEach(row -> byBit.add(Arrays.stream(row.edges()).mapToObj(sweptVolumes::get).toList()));
    context.ends().forEach(end -> byBit.add(List.of(new SweptVolume(shape, Curve.point(end.q())))));
    SignatureBits bits =
        new SignatureBits(rows.size(), context.starts.size(), context.goals.size());
    return new SignatureLayout(
        byBit,
        rows.stream()
            .map(row -> new int[] {bits.startBit(row.start()), bits.goalBit(row.goal())})
            .toList());
  }
}
