package dev.cover.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounding a cut, merging two, and running out of room all err towards "may block". */
class CutCellTest {
  private static final Cell CELL =
      new Cell(6, new double[] {0.8125, 0.3125}, new double[] {0.0625, 0.0625});

  private final SplittableRandom random = new SplittableRandom(9);

  @Test
  void aFittedCutKeepsToItsSideOfEveryCornerInSpiteOfFloats() {
    for (int trial = 0; trial < 1000; trial++) {
      double[] corners = random.doubles(4, -1, 1).toArray();
      for (int corner = 0; corner < 4; corner++) {
        Cell at = point(2 * (corner & 1) - 1, 2 * (corner >> 1) - 1);
        assertThat(corners[corner])
            .isBetween(
                CutPlane.below(CELL, corners).middle(at), CutPlane.above(CELL, corners).middle(at));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1})
  void aBitIsSetWhereverItsOwnCutBlocks(double variety) {
    CutCell cell = new CutCell(CELL, new long[1]);
    List<CutPlane> cuts = new ArrayList<>();
    for (int bit = 0; bit < 2 * PoseTree.MAX_CUTS_PER_LEAF; bit++) {
      double[] corners = {-1, 1, -1, 1};
      Arrays.setAll(corners, i -> corners[i] + variety * random.nextDouble());
      cuts.add(CutPlane.below(CELL, corners));
      cell.addOuter(bit, cuts.getLast());
    }
    assertThat(cell.cuts).hasSizeLessThan(cuts.size());
    for (int trial = 0; trial < 2000; trial++) {
      Cell at = point(variety * random.nextDouble(-1, 1), random.nextDouble(-1, 1));
      long[] signature = cell.base.clone();
      IntStream.range(0, cell.cuts.size())
          .filter(i -> cell.cuts.get(i).middle(at) < 0)
          .forEach(i -> Bits.addAll(signature, cell.signatures.get(i)));
      assertThat(IntStream.range(0, cuts.size()).filter(bit -> cuts.get(bit).middle(at) < 0))
          .allMatch(bit -> Bits.has(signature, bit));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void aWholeCutKeepsToItsSideAndStaysNear(double allowance) {
    for (int trial = 0; trial < 4000; trial++) {
      // In the smallest cells the offset is too large for a float to hold exactly.
      double half = Math.scalb(1.0, -random.nextInt(1, 20));
      double[] centre = {half * (2 * random.nextInt((int) (0.5 / half)) + 1), 1 - half};
      Cell cell = new Cell(0, centre, new double[] {half, half});
      CutPlane cut = CutPlane.below(cell, random.doubles(4, -1, 1).toArray());
      CutPlane outer = cut.whole(cell, -1, allowance);
      CutPlane inner = cut.whole(cell, 1, allowance);
      for (int probe = 0; probe < 50; probe++) {
        double[] u = centre.clone();
        Arrays.setAll(u, d -> centre[d] + half * random.nextDouble(-1, 1));
        Cell at = new Cell(0, u, new double[2]);
        double side = cut.middle(at) / cut.spread(cell);
        assertThat(side < 0 ? -outer.middle(at) : inner.middle(at)).isPositive();
        if (half > 1e-4 && Math.abs(side) > 0.1 && Math.abs(side) < 2) {
          assertThat(side < 0 ? -inner.middle(at) : outer.middle(at)).isPositive();
        }
      }
    }
  }

  private static Cell point(double x, double y) {
    return new Cell(
        0,
        new double[] {CELL.centre[0] + x * CELL.half[0], CELL.centre[1] + y * CELL.half[1]},
        new double[2]);
  }
}
