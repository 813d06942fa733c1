package dev.cover.internal.ros.markers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.Status;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.SmallFetch;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class FetchMarkersTest {
  private static final double[] POST = {0.55, -0.17, 0.125, 0};
  private static final double[] BRICK = {0.48, 0.04, 0.04, 0.1};

  private final FetchRegion region = new FetchRegion();

  @Test
  void theCellsFillTheRegionAndEachHasTheColourOfItsCentresAnswer() {
    List<Marker> markers = draw(POST, BRICK);

    assertThat(markers)
        .extracting(Marker::colour)
        .containsExactly(Colour.COVERED, Colour.UNCOVERED);
    double area = 0;
    int cells = 0;
    for (Marker marker : markers) {
      double[] p = marker.points();
      for (int i = 0; i < p.length; i += 18, cells++) {
        area += (p[i + 6] - p[i]) * (p[i + 7] - p[i + 1]);
        double[] centre = {(p[i] + p[i + 6]) / 2, (p[i + 1] + p[i + 7]) / 2, p[i + 2], BRICK[3]};
        assertThat(SmallFetch.solve(POST, centre).status())
            .isEqualTo(marker.colour() == Colour.COVERED ? Status.SOLVED : Status.UNCOVERED);
      }
    }
    assertThat(area).isCloseTo(0.1 * 0.15, within(1e-9));
    assertThat(cells).isBetween(FetchRegion.MAX_CELLS / 2, FetchRegion.MAX_CELLS);
  }

  @Test
  void theRegionIsAskedAgainOnlyWhenSomethingThatMattersHasMoved() {
    List<Marker> first = draw(POST, BRICK);

    assertThat(draw(new double[] {0.553, -0.17, 0.125, 0}, BRICK)).isSameAs(first);
    assertThat(draw(POST, new double[] {0.54, -0.1, 0.04, 0.1})).isSameAs(first);
    assertThat(draw(POST, null)).isSameAs(first);
    List<Marker> crept = draw(new double[] {0.556, -0.17, 0.125, 0}, BRICK);
    assertThat(crept).isNotSameAs(first);
    assertThat(draw(new double[] {0.556, -0.17, 0.125, 0}, new double[] {0.48, 0.04, 0.04, -0.1}))
        .isNotSameAs(crept);
    assertThat(draw(null, BRICK)).extracting(Marker::colour).containsExactly(Colour.COVERED);
  }

  @Test
  void aCycleShowsItsPathsTheHandAtTheGraspAndTheObjectOnItsSpot() {
    Plan cycle = SmallFetch.solve(null, BRICK).plan();
    Snapshot snapshot = new Snapshot(SmallFetch.LOOKUP, Arrays.asList(null, BRICK), -1, -1, cycle);

    List<Marker> markers = MarkerArrayBuilder.of(snapshot, region, MarkerPublisher.MAX_BYTES);

    assertThat(markers)
        .extracting(Marker::namespace)
        .contains("region/brick", "cycle/reach", "cycle/return")
        .doesNotContain("region/post");
    assertThat(markers).extracting(Marker::text).contains("above", "middle");
    double[] carry = in(markers, "cycle/carry").getFirst().points();
    assertThat(Arrays.copyOf(carry, 3))
        .containsExactly(new double[] {0.48, 0.04, 0.06}, within(2e-4));
    assertThat(origin(in(markers, "cycle/spot").getLast()).distance(Vector3D.of(0.3, 0.45, 0.09)))
        .isLessThan(1e-9);
    // The Panda's hand has its frame 0.1034 m behind the tool's.
    assertThat(in(markers, "cycle/grasp"))
        .anyMatch(part -> origin(part).distance(Vector3D.of(0.48, 0.04, 0.1634)) < 1e-6);
  }

  private List<Marker> draw(double[] post, double[] brick) {
    return region.draw(SmallFetch.LOOKUP, Arrays.asList(post, brick));
  }

  private static List<Marker> in(List<Marker> markers, String namespace) {
    return markers.stream().filter(marker -> marker.namespace().equals(namespace)).toList();
  }

  private static Vector3D origin(Marker marker) {
    return marker.X_WM().apply(Vector3D.ZERO);
  }
}
