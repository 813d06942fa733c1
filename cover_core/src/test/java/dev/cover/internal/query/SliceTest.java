package dev.cover.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.RandomRoadmaps;
import dev.cover.internal.scene.Scene;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SliceTest {
  private static final Scene SCENE = RandomRoadmaps.scene(RandomRoadmaps.OBSTACLES);
  private static final PathRoadmap TASK = RandomRoadmaps.of(SCENE, 70, 800).pathTasks().getFirst();

  @ParameterizedTest
  @CsvSource({"2, 0.05", "3, 0.1", "4, 0.37"})
  void theCellsTileTheRegionAndAgreeWithTheLookup(int obstacle, double z) {
    PathQuery query = new PathLookup(SCENE, TASK).newQuery();
    double total = 0;
    for (Slice.Cell cell : slice(obstacle, z, 0)) {
      double[] xy = cell.xy();
      total += area(xy);
      if (area(xy) > 1e-10) {
        query.question().obstacle(obstacle).set(mean(xy, 0), mean(xy, 1), z, 0.3);
        assertThat(cell.signature()).isEqualTo(query.signature(obstacle));
      }
    }
    assertThat(total).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void aCoarseSliceHasFewerCellsAndStillTilesTheRegion() {
    List<Slice.Cell> coarse = slice(2, 0.05, 0.13);
    assertThat(coarse).hasSizeLessThan(slice(2, 0.05, 0).size() / 2);
    assertThat(coarse.stream().mapToDouble(cell -> area(cell.xy())).sum())
        .isCloseTo(0.5, within(1e-9));
  }

  private static List<Slice.Cell> slice(int obstacle, double z, double finest) {
    return Slice.of(SCENE.movable().get(obstacle), TASK.trees().get(obstacle), z, 0.3, finest);
  }

  private static double mean(double[] xy, int coordinate) {
    return IntStream.range(0, xy.length / 2)
        .mapToDouble(i -> xy[2 * i + coordinate])
        .average()
        .orElseThrow();
  }

  private static double area(double[] xy) {
    double twice = 0;
    for (int a = 0; a < xy.length; a += 2) {
      int b = (a + 2) % xy.length;
      twice += xy[a] * xy[b + 1] - xy[b] * xy[a + 1];
    }
    return twice / 2;
  }
}
