package dev.cover.internal.ros.markers;

import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.query.FetchMap;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Colours the region of the object to be fetched. That takes a lookup for each cell, so the last
 * drawing is kept until an obstacle has moved by more than a detector's jitter. For one thread.
 */
final class FetchRegion {
  /** Tuning: the most lookups for one drawing. */
  static final int MAX_CELLS = 200;

  /** Tuning: a smaller change of x, y, z or yaw, in metres and radians, keeps the drawing. */
  private static final double[] MAX_JITTER = {0.005, 0.005, 0.005, 0.03};

  private @Nullable CycleQuery query;
  private List<double @Nullable []> drawnPoses = List.of();
  private List<Marker> drawn = List.of();

  /**
   * One triangle list for each colour that occurs. An obstacle with no pose counts as absent. Of a
   * job's objects, the first is drawn as if it were alone.
   */
  List<Marker> draw(Lookup lookup, List<double @Nullable []> all) {
    Task task = lookup.taskRoadmap().task();
    PickAndPlace first = task.moves().getFirst();
    if (first.picksFromSpots()) {
      return List.of();
    }
    List<double @Nullable []> poses = new ArrayList<>(all);
    IntStream.range(0, all.size())
        .filter(i -> task.choosesObjects() && task.moveOf(i).isPresent())
        .forEach(i -> poses.set(i, null));
    CycleQuery asked = query;
    if (asked == null || !asked.lookup().equals(lookup)) {
      asked = (CycleQuery) lookup.newQuery();
    } else if (isAsDrawn(first, poses)) {
      return drawn;
    }
    drawn =
        markers(lookup.scene().movable().get(first.object()), FetchMap.of(asked, poses, MAX_CELLS));
    drawnPoses = poses;
    query = asked;
    return drawn;
  }

  /** The object's own x and y do not matter, nor does it matter that the hand hides it. */
  private boolean isAsDrawn(PickAndPlace job, List<double @Nullable []> poses) {
    for (int i = 0; i < poses.size(); i++) {
      double[] was = drawnPoses.get(i);
      double[] is = poses.get(i);
      boolean isObject = i == job.object();
      boolean isSame =
          (was == null || is == null)
              ? (is == null && (was == null || isObject))
              : IntStream.rangeClosed(isObject ? 2 : 0, Region.YAW)
                  .allMatch(c -> Math.abs(is[c] - was[c]) <= MAX_JITTER[c]);
      if (!isSame) {
        return false;
      }
    }
    return true;
  }

  private static List<Marker> markers(Movable object, FetchMap map) {
    double dx = map.depth() > 0 ? map.depth() / 2 : RegionMap.RIBBON;
    double dy = map.width() > 0 ? map.width() / 2 : RegionMap.RIBBON;
    double[][] corners = {{-dx, -dy}, {dx, -dy}, {dx, dy}, {-dx, -dy}, {dx, dy}, {-dx, dy}};
    Map<Colour, DoubleStream.Builder> triangles = new EnumMap<>(Colour.class);
    for (FetchMap.Cell cell : map.cells()) {
      var points =
          triangles.computeIfAbsent(Colour.of(cell.answer().status()), _ -> DoubleStream.builder());
      for (double[] corner : corners) {
        points.add(cell.pose()[0] + corner[0]).add(cell.pose()[1] + corner[1]).add(cell.pose()[2]);
      }
    }
    return triangles.entrySet().stream()
        .map(
            e ->
                Marker.triangles(
                    "region/" + object.className(), e.getValue().build().toArray(), e.getKey()))
        .toList();
  }
}
