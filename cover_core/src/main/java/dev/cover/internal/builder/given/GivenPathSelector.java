package dev.cover.internal.builder.given;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.graph.Vertex;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.planning.TimedPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses a library from a graph made elsewhere: each whole path, the shortest paths, and then a
 * path through the valid subgraph for each arrangement that is still uncovered.
 */
public final class GivenPathSelector {
  /**
   * Tuning: more paths can cover more of what the graph does, and each is a bit in every signature.
   */
  private static final int MAX_PATHS = 768;

  /** Tuning: shortest paths taken before any search, divided among the pairs of start and goal. */
  private static final int SHORTEST_PATHS = 48;

  /** Tuning: bounds the time spent on arrangements that the graph may not cover at all. */
  private static final int MAX_SEARCHES = 2000;

  private final TaskContext context;
  private final GivenGraph graph;
  private final PathLibrary library;
  private final boolean blend;
  private final Set<List<Vertex>> seen = new HashSet<>();

  private record Line(int start, int goal, List<double[]> waypoints) {}

  /** Without {@code blend}, paths stay as given and stop at their corners. */
  public GivenPathSelector(
      TaskContext context, GivenGraph graph, PathLibrary library, boolean blend) {
    this.context = context;
    this.graph = graph;
    this.library = library;
    this.blend = blend;
  }

  public void addAll(Workers workers, Deadline deadline, BuildListener listener) {
    int pairs = context.starts.size() * context.goals.size();
    List<Line> whole = new ArrayList<>();
    List<Line> shortest = new ArrayList<>();
    for (int pair = 0; pair < pairs; pair++) {
      int start = pair / context.goals.size();
      int goal = pair % context.goals.size();
      graph.wholePaths(start, goal).forEach(line -> whole.add(new Line(start, goal, line)));
      graph
          .shortestRoutes(start, goal, Math.ceilDiv(SHORTEST_PATHS, pairs))
          .forEach(line -> shortest.add(new Line(start, goal, line)));
    }
    List<Line> lines =
        Stream.concat(whole.stream(), shortest.stream()).filter(this::isNew).toList();
    List<Optional<CandidatePath>> paths =
        workers.map(Math.min(MAX_PATHS, lines.size()), i -> toCandidate(lines.get(i)));
    paths.forEach(path -> path.ifPresent(library::add));
    long lost = paths.stream().filter(Optional::isEmpty).count();
    if (lost > 0) {
      listener.warn(
          "task '%s' leaves out %d given routes that could not be timed within the limits"
              .formatted(context.task.name(), lost));
    }
    for (int start = 0; start < context.starts.size(); start++) {
      search(start, deadline);
    }
    if (lines.size() > MAX_PATHS || library.paths().size() >= MAX_PATHS) {
      listener.warn(
          "task '%s' keeps %d of the given routes; its coverage is theirs"
              .formatted(context.task.name(), library.paths().size()));
    }
  }

  private void search(int start, Deadline deadline) {
    long[] uncovered = library.uncovered(start);
    int searches = 0;
    for (int arrangement : Bits.members(uncovered)) {
      if (library.paths().size() >= MAX_PATHS || searches >= MAX_SEARCHES || deadline.isExpired()) {
        return;
      }
      searches += Bits.has(uncovered, arrangement) ? 1 : 0;
      for (int goal = 0; goal < context.goals.size() && Bits.has(uncovered, arrangement); goal++) {
        Optional<CandidatePath> path =
            context.isGoalFree(goal, arrangement)
                ? search(start, goal, arrangement)
                : Optional.empty();
        if (path.isPresent()) {
          library.add(path.get());
          Bits.removeAll(uncovered, path.get().free());
        }
      }
    }
  }

  private Optional<CandidatePath> search(int start, int goal, int arrangement) {
    List<PlacedObstacle> placed =
        context
            .sample
            .obstaclesIn(arrangement)
            .mapToObj(o -> context.sample.placement(o, arrangement, context.clearance))
            .toList();
    CollisionChecker checker = new CollisionChecker(context.world.with(placed));
    return graph
        .validRoute(start, goal, edge -> !checker.isFree(edge))
        .map(line -> new Line(start, goal, line))
        .filter(this::isNew)
        .flatMap(this::toCandidate);
  }

  private boolean isNew(Line line) {
    return seen.add(line.waypoints.stream().map(Vertex::new).toList());
  }

  private Optional<CandidatePath> toCandidate(Line line) {
    Optional<BlendedPath> path =
        blend
            ? BlendedPath.smooth(new CollisionChecker(context.world), line.waypoints)
            : Optional.of(BlendedPath.stopping(context.world.robot(), line.waypoints));
    return path.flatMap(blended -> TimedPath.of(context.world.shape(), blended))
        .map(timedPath -> context.computeSignatures(line.start, line.goal, timedPath));
  }
}
