package dev.cover.internal.query;

import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a task's object can be fetched from while the other obstacles stay put. It is sampled: the
 * region is cut into a grid, and each cell holds the lookup's answer for its centre alone.
 *
 * @param depth each cell's size along x, in metres; {@code width} along y
 */
public record FetchMap(double depth, double width, List<Cell> cells) {
  /** Centres are rounded to a tenth of a millimetre, so that they are short to write down. */
  private static final double STEPS_PER_METRE = 1e4;

  /** The object's x, y, z and yaw, and the answer with it there. */
  public record Cell(double[] pose, Answer answer) {}

  /**
   * Makes no more than {@code maxCells} lookups, from any start to any goal.
   *
   * @param poses x, y, z and yaw of each movable obstacle, or null if it is absent. Of the
   *     object's, only the height and the yaw count; if it has none, the middle of each range is
   *     taken
   */
  public static FetchMap of(CycleQuery query, List<double @Nullable []> poses, int maxCells) {
    int object = query.lookup().taskRoadmap().task().moves().getFirst().object();
    Region region = query.lookup().scene().movable().get(object).region();
    double[] own = poses.get(object);
    double z = own == null ? region.z().middle() : own[2];
    double yaw = own == null ? region.yaw().middle() : own[Region.YAW];
    int rows = rows(region, maxCells);
    int columns = region.y().width() > 0 ? maxCells / rows : 1;
    List<double @Nullable []> moved = new ArrayList<>(poses);
    List<Cell> cells = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        double[] pose = {
          centre(region.x(), row, rows), centre(region.y(), column, columns), z, yaw
        };
        moved.set(object, pose);
        cells.add(new Cell(pose, query.askAmong(moved)));
      }
    }
    return new FetchMap(
        region.x().width() / rows, region.y().width() / columns, List.copyOf(cells));
  }

  /** As many as make the cells about square. */
  private static int rows(Region region, int maxCells) {
    return region.x().width() == 0
        ? 1
        : Math.clamp(
            Math.round(Math.sqrt(maxCells * region.x().width() / region.y().width())), 1, maxCells);
  }

  private static double centre(Region.Range range, int cell, int cells) {
    double exact = range.low() + range.width() * (cell + 0.5) / cells;
    return Math.clamp(
        Math.rint(exact * STEPS_PER_METRE) / STEPS_PER_METRE, range.low(), range.high());
  }
}
