package dev.cover.internal.ros.markers;

import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.query.Slice;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.geometry.euclidean.twod.Vector2D;

/**
 * An obstacle's region at one height and yaw, as its tree's own cells.
 *
 * @param colouring the colour of a cell with a given signature
 */
record RegionMap(
    Movable obstacle, PoseTree tree, double z, double yaw, Function<long[], Colour> colouring) {

  /** In metres: half the width at which a region that has none is drawn. */
  static final double RIBBON = 0.005;

  /**
   * One triangle list for each colour that occurs.
   *
   * @param finest in metres: detail below this is left out
   */
  List<Marker> draw(double finest) {
    Map<Colour, DoubleStream.Builder> triangles = new EnumMap<>(Colour.class);
    for (Patch patch : patches(finest)) {
      List<Vector2D> corners = patch.corners();
      for (int i = 2; i < corners.size(); i++) {
        var points = triangles.computeIfAbsent(patch.colour(), _ -> DoubleStream.builder());
        for (Vector2D corner : List.of(corners.getFirst(), corners.get(i - 1), corners.get(i))) {
          points.add(corner.getX()).add(corner.getY()).add(z);
        }
      }
    }
    String namespace = "region/" + obstacle.name();
    return triangles.entrySet().stream()
        .map(e -> Marker.triangles(namespace, e.getValue().build().toArray(), e.getKey()))
        .toList();
  }

  /**
   * Cells come in the tree's order, siblings in a row, so joining each to the one before undoes
   * every split that changes no colour. Only the borders between colours keep their small cells.
   */
  private List<Patch> patches(double finest) {
    List<Patch> patches = new ArrayList<>();
    for (Slice.Cell cell : Slice.of(obstacle, tree, z, yaw, finest)) {
      Patch patch = Patch.around(corners(cell.xy()), colouring.apply(cell.signature()));
      while (!patches.isEmpty() && patch.corners().size() > 2) {
        Optional<Patch> both = patches.getLast().joined(patch);
        if (both.isEmpty()) {
          break;
        }
        patches.removeLast();
        patch = both.get();
      }
      if (patch.corners().size() > 2) {
        patches.add(patch);
      }
    }
    return patches;
  }

  private List<Vector2D> corners(double[] xy) {
    Region region = obstacle.region();
    List<Vector2D> corners = new ArrayList<>();
    for (double dx : spread(region.x())) {
      for (double dy : spread(region.y())) {
        for (int i = 0; i < xy.length; i += 2) {
          corners.add(Vector2D.of(xy[i] + dx, xy[i + 1] + dy));
        }
      }
    }
    return corners;
  }

  private static double[] spread(Region.Range range) {
    return range.width() > 0 ? new double[] {0} : new double[] {-RIBBON, RIBBON};
  }
}
