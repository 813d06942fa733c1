package dev.cover.internal.roadmap;

import dev.cover.internal.scene.Region;
import java.util.List;

/**
 * Configurations of the arm at each grasp, over a grid of the object's positions and of headings.
 *
 * @param divisions of the region along x, y and z
 * @param cells by grasp, then x, y and z, then heading; the cheapest posture comes first
 */
public record PostureGrid(Region region, int[] divisions, List<List<Posture>> cells) {
  /** Part of the file format: the divisions of a whole turn. */
  public static final int HEADINGS = 24;

  /** A configuration, and an estimate of the seconds that a cycle through it spends travelling. */
  public record Posture(double[] q, double cost) {}

  /** The number of cells of one grasp. */
  public static int cellsPerGrasp(int[] divisions) {
    return divisions[0] * divisions[1] * divisions[2] * HEADINGS;
  }

  /** The postures of the cell that holds a position of the region and a heading. */
  public List<Posture> at(int grasp, double[] xyz, double heading) {
    int cell = grasp;
    for (int c = 0; c < divisions.length; c++) {
      Region.Range range = region.range(c);
      int step =
          divisions[c] == 1 ? 0 : (int) ((xyz[c] - range.low()) / range.width() * divisions[c]);
      cell = cell * divisions[c] + Math.clamp(step, 0, divisions[c] - 1);
    }
    return cells.get(
        cell * HEADINGS + Math.floorMod(Math.round(heading / Math.TAU * HEADINGS), HEADINGS));
  }

  /** The postures of one grasp, in all of its cells. */
  public List<Posture> ofGrasp(int grasp) {
    int each = cellsPerGrasp(divisions);
    return cells.subList(grasp * each, (grasp + 1) * each).stream().flatMap(List::stream).toList();
  }

  public int count() {
    return cells.stream().mapToInt(List::size).sum();
  }
}
