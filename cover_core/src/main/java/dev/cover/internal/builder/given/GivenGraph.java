package dev.cover.internal.builder.given;

import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.graph.Vertex;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.GivenPaths.Polyline;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.JointSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.alg.shortestpath.YenShortestPathIterator;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.MaskSubgraph;
import org.jgrapht.graph.SimpleWeightedGraph;

/** Paths made elsewhere, as a graph of straight edges for one task. Edges may be run either way. */
public final class GivenGraph {
  /**
   * A waypoint this near a start or goal is taken to be it, in radians: files round their numbers.
   */
  private static final double AT_END = 1e-3;

  private final TaskContext context;
  private final Graph<Vertex, DefaultWeightedEdge> graph =
      new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
  private final List<List<Vertex>> lines = new ArrayList<>();
  private final List<Polyline> used = new ArrayList<>();

  /** Keeps the polylines that are linked to a start and a goal, and warns of those that collide. */
  public GivenGraph(TaskContext context, List<Polyline> polylines, BuildListener listener) {
    this.context = context;
    List<Terminal> ends = context.ends();
    ends.forEach(end -> graph.addVertex(new Vertex(end.q())));
    List<List<Vertex>> all =
        polylines.stream()
            .map(p -> p.waypoints().stream().map(q -> snap(q, ends)).toList())
            .toList();
    all.forEach(this::link);
    Set<Vertex> linked = new HashSet<>();
    for (Set<Vertex> component : new ConnectivityInspector<>(graph).connectedSets()) {
      if (holdsOneOf(component, context.starts) && holdsOneOf(component, context.goals)) {
        linked.addAll(component);
      }
    }
    graph.removeAllEdges(List.copyOf(graph.edgeSet()));
    PathFaults faults = new PathFaults(context);
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).isEmpty() && linked.contains(all.get(i).getFirst())) {
        used.add(polylines.get(i));
        Optional<String> fault = faults.first(configurations(all.get(i)));
        if (fault.isPresent()) {
          listener.warn(
              "%s is left out of task '%s': %s"
                  .formatted(polylines.get(i).origin(), context.task.name(), fault.get()));
        } else {
          lines.add(all.get(i));
          link(all.get(i));
        }
      }
    }
  }

  /** The polylines that bear on this task, free or not. */
  public List<Polyline> used() {
    return used;
  }

  /** The free polylines that run from a start to a goal on their own, either way round. */
  List<List<double[]>> wholePaths(int start, int goal) {
    Vertex from = new Vertex(context.starts.get(start).q());
    Vertex to = new Vertex(context.goals.get(goal).q());
    return lines.stream()
        .map(line -> line.getFirst().equals(from) ? line : line.reversed())
        .filter(line -> line.getFirst().equals(from) && line.getLast().equals(to))
        .map(GivenGraph::configurations)
        .toList();
  }

  /** The shortest paths between a start and a goal. */
  List<List<double[]>> shortestRoutes(int start, int goal, int most) {
    Vertex from = new Vertex(context.starts.get(start).q());
    Vertex to = new Vertex(context.goals.get(goal).q());
    List<List<double[]>> routes = new ArrayList<>();
    var search = new YenShortestPathIterator<>(graph, from, to);
    while (routes.size() < most && search.hasNext()) {
      routes.add(configurations(search.next().getVertexList()));
    }
    return routes;
  }

  /** The shortest path with no blocked edge. Only edges on a promising path are tested. */
  Optional<List<double[]>> validRoute(int start, int goal, Predicate<Curve> blocked) {
    Set<DefaultWeightedEdge> removed = new HashSet<>();
    Graph<Vertex, DefaultWeightedEdge> valid =
        new MaskSubgraph<>(graph, _ -> false, removed::contains);
    while (true) {
      GraphPath<Vertex, DefaultWeightedEdge> route =
          DijkstraShortestPath.findPathBetween(
              valid,
              new Vertex(context.starts.get(start).q()),
              new Vertex(context.goals.get(goal).q()));
      if (route == null) {
        return Optional.empty();
      }
      List<DefaultWeightedEdge> bad =
          route.getEdgeList().stream()
              .filter(
                  e ->
                      blocked.test(
                          Curve.line(graph.getEdgeSource(e).q(), graph.getEdgeTarget(e).q())))
              .toList();
      if (!removed.addAll(bad)) {
        return Optional.of(configurations(route.getVertexList()));
      }
    }
  }

  private void link(List<Vertex> line) {
    line.forEach(graph::addVertex);
    for (int i = 1; i < line.size(); i++) {
      Vertex from = line.get(i - 1);
      Vertex to = line.get(i);
      if (!from.equals(to) && !graph.containsEdge(from, to)) {
        graph.setEdgeWeight(graph.addEdge(from, to), JointSpace.distance(from.q(), to.q()));
      }
    }
  }

  private static boolean holdsOneOf(Set<Vertex> component, List<Terminal> ends) {
    return ends.stream().anyMatch(end -> component.contains(new Vertex(end.q())));
  }

  private static Vertex snap(double[] q, List<Terminal> ends) {
    return new Vertex(
        ends.stream()
            .map(Terminal::q)
            .filter(end -> JointSpace.distance(q, end) < AT_END)
            .min(Comparator.comparingDouble(end -> JointSpace.distance(q, end)))
            // Adding zero turns -0.0 into 0.0, which would otherwise be another vertex.
            .orElseGet(() -> Arrays.stream(q).map(position -> position + 0.0).toArray()));
  }

  private static List<double[]> configurations(List<Vertex> line) {
    return line.stream().map(Vertex::q).toList();
  }
}
