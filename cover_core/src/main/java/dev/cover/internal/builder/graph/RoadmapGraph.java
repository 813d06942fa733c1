package dev.cover.internal.builder.graph;

import dev.cover.internal.geometry.Curve;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jgrapht.Graph;
import org.jgrapht.graph.MaskSubgraph;
import org.jgrapht.graph.Pseudograph;
import org.jgrapht.traverse.BreadthFirstIterator;

/**
 * The roadmap as a graph of lines and blends. Paths that run along the same curve share its edge.
 * Threads may read it together, but not while a path is added.
 */
public final class RoadmapGraph {
  private final Graph<Vertex, Curve> graph = new Pseudograph<>(Curve.class);

  /** The paper's AddPathToRoadmap. */
  void add(CandidatePath path) {
    for (Curve edge : path.edges()) {
      Vertex from = new Vertex(edge.start());
      Vertex to = new Vertex(edge.end());
      graph.addVertex(from);
      graph.addVertex(to);
      graph.addEdge(from, to, edge);
    }
  }

  public int vertices() {
    return graph.vertexSet().size();
  }

  /** In the order of their arrival. */
  public List<Curve> edges() {
    return List.copyOf(graph.edgeSet());
  }

  /**
   * The paper's RemoveInvalidEdges, for the component of one start or goal.
   *
   * @return polylines from the root, which together reach the nearest {@code most} vertices that
   *     valid edges join to it
   */
  public List<List<double[]>> validPathsFrom(double[] root, Predicate<Curve> isValid, int most) {
    Map<Curve, Boolean> verdicts = new HashMap<>();
    Vertex origin = new Vertex(root);
    Map<Vertex, List<double[]>> prefixes = new LinkedHashMap<>();
    prefixes.put(origin, List.of(root));
    if (graph.containsVertex(origin)) {
      Graph<Vertex, Curve> valid =
          new MaskSubgraph<>(
              graph, _ -> false, edge -> !verdicts.computeIfAbsent(edge, isValid::test));
      BreadthFirstIterator<Vertex, Curve> search = new BreadthFirstIterator<>(valid, origin);
      search.next();
      while (search.hasNext() && prefixes.size() < most) {
        Vertex vertex = search.next();
        List<double[]> prefix =
            new ArrayList<>(prefixes.getOrDefault(search.getParent(vertex), List.of()));
        prefix.add(vertex.q());
        prefixes.put(vertex, prefix);
      }
    }
    return List.copyOf(prefixes.values());
  }
}
