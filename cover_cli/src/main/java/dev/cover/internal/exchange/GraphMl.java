package dev.cover.internal.exchange;

import dev.cover.internal.builder.setup.GivenPaths.Polyline;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads what OMPL's {@code PlannerData::printGraphML} writes. An edge may be run either way. */
final class GraphMl {
  private GraphMl() {}

  static List<Polyline> edges(Element root, Robot robot) {
    if (!root.name().equals("graphml")) {
      throw root.error("expected <graphml>");
    }
    String key =
        root.all("key").stream()
            .filter(k -> k.findAttribute("attr.name").orElse("").equals("coords"))
            .findFirst()
            .orElseThrow(
                () -> root.error("no <key> is named 'coords', so the nodes have no joints"))
            .attribute("id");
    Element graph = root.get("graph");
    Map<String, double[]> nodes = new HashMap<>();
    for (Element node : graph.all("node")) {
      if (nodes.put(node.attribute("id"), coordinates(node, key, robot)) != null) {
        throw node.error("the id " + Text.quote(node.attribute("id")) + " is repeated");
      }
    }
    Set<List<String>> seen = new HashSet<>();
    List<Polyline> edges = new ArrayList<>();
    for (Element edge : graph.all("edge")) {
      List<String> ends = List.of(edge.attribute("source"), edge.attribute("target"));
      List<double[]> waypoints = ends.stream().map(id -> node(id, nodes, edge)).toList();
      if (!ends.getFirst().equals(ends.getLast()) && seen.add(ends.stream().sorted().toList())) {
        edges.add(new Polyline(edge.file() + ":" + edge.line(), waypoints));
      }
    }
    return edges;
  }

  private static double[] coordinates(Element node, String key, Robot robot) {
    Element data =
        node.all("data").stream()
            .filter(d -> d.attribute("key").equals(key))
            .findFirst()
            .orElseThrow(() -> node.error("has no coords"));
    double[] row = Numbers.parseAll(data.text().replace(',', ' '), data.place());
    return PathsReader.waypoint(row, robot, data.place());
  }

  private static double[] node(String id, Map<String, double[]> nodes, Element edge) {
    double[] q = nodes.get(id);
    if (q == null) {
      throw edge.error("no node has the id " + Text.quote(id));
    }
    return q;
  }
}
