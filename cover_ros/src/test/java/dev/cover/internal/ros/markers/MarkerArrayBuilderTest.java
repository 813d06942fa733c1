package dev.cover.internal.ros.markers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarkerArrayBuilderTest {
  private static final int DEPTH = 16;
  private static final int LEAVES = 1 << DEPTH;
  private static final double[] HOME = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};

  @Test
  void cellsOfOneColourAreJoined() {
    List<Marker> region = region("[0, 1]", leaf -> leaf < LEAVES / 2 ? 0 : 1);

    assertThat(region).extracting(Marker::colour).containsExactly(Colour.COVERED, Colour.UNCOVERED);
    assertThat(region).allSatisfy(half -> assertThat(half.points()).hasSize(2 * 9));
    assertThat(region).allSatisfy(half -> assertThat(area(half)).isCloseTo(0.5, within(1e-9)));
  }

  @Test
  void aSingleSmallCellKeepsItsExactSize() {
    List<Marker> region = region("[0, 1]", leaf -> leaf == 12_345 ? 1 : 0);

    assertThat(area(region.getLast())).isCloseTo(1.0 / LEAVES, within(1e-12));
  }

  @Test
  void aRegionTooIntricateToSendIsDrawnWholeButCoarser() {
    Random random = new Random(1);
    List<Marker> region = region("[0, 1]", _ -> random.nextInt(2));

    assertThat(region.stream().mapToLong(marker -> marker.bytes("panda_link0")).sum())
        .isBetween(100_000L, (long) MarkerPublisher.MAX_BYTES);
    assertThat(region.stream().mapToDouble(MarkerArrayBuilderTest::area).sum())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void aRegionWithNoWidthIsARibbon() {
    assertThat(area(region("0", _ -> 0).getFirst())).isCloseTo(0.01, within(1e-9));
  }

  /** A ball's region under a full tree, whose leaves block the only path or leave it free. */
  private static List<Marker> region(String y, IntUnaryOperator blocks) {
    String text =
        """
        robot: panda
        clearance: 0.005
        movable: {ball: {sphere: {radius: 0.05}, region: {x: [1, 2], y: %s, z: 0}}}
        poses: {home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}}
        tasks: {stay: {from: [home], to: [home]}}
        """
            .formatted(y);
    Scene scene = SceneReader.parse(text, "ball.yaml", _ -> {});
    PoseSpace space = PoseSpace.of(scene.movable().getFirst());
    PoseTree tree =
        new PoseTree(
            space,
            IntStream.range(0, DEPTH).map(depth -> depth % space.dimensions()).toArray(),
            IntStream.range(0, 2 * LEAVES - 1)
                .map(node -> node < LEAVES - 1 ? 2 * node + 1 : ~(node - LEAVES + 1))
                .toArray(),
            IntStream.range(0, LEAVES).map(blocks).toArray(),
            new int[LEAVES + 1],
            new float[0],
            new int[0],
            1,
            new long[] {0, 1});
    PathLookup lookup = new PathLookup(scene, taskRoadmap(scene, tree));
    Snapshot snapshot = new Snapshot(lookup, Collections.singletonList(null), -1, -1, null);
    return MarkerArrayBuilder.of(snapshot, new FetchRegion(), MarkerPublisher.MAX_BYTES).stream()
        .filter(marker -> marker.namespace().equals("region/ball"))
        .toList();
  }

  private static PathRoadmap taskRoadmap(Scene scene, PoseTree tree) {
    double[][] rest = new double[2][HOME.length];
    Trajectory still = new Trajectory(new double[] {0, 1}, new double[][] {HOME, HOME}, rest, rest);
    List<Terminal> home = List.of(new Terminal("home", HOME));
    Coverage.Proved unknown = new Coverage.Proved(0, 1, 1, new Coverage.Estimate(0, 0, 1, 0));
    return new PathRoadmap(
        scene.tasks().getFirst(),
        home,
        home,
        1,
        List.of(still.segment(0)),
        List.of(new StoredPath(0, 0, new int[] {0}, still)),
        List.of(tree),
        unknown,
        List.of(unknown),
        new double[] {0},
        StopReason.GIVEN);
  }

  private static double area(Marker triangles) {
    double[] p = triangles.points();
    double twice = 0;
    for (int i = 0; i < p.length; i += 9) {
      twice +=
          (p[i + 3] - p[i]) * (p[i + 7] - p[i + 1]) - (p[i + 4] - p[i + 1]) * (p[i + 6] - p[i]);
    }
    return twice / 2;
  }
}
