package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.audit.Audit;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Quick builds, and the check that every one of them must pass. */
final class Builds implements BuildListener {
  static final BuildOptions QUICK = BuildOptions.defaults().withTarget(0.9);

  /** The Panda's hand swings from left to right over a table; obstacles and poses may follow. */
  static final String TABLE =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
      tasks:
        swing: {from: [left], to: [right]}
      poses:
        left: {joints: [0.8, 0.3, 0, -2.1, 0, 2.4, 0.8]}
        right: {joints: [-0.8, 0.3, 0, -2.1, 0, 2.4, 0.8]}
      """;

  static final double[] LEFT = {0.8, 0.3, 0, -2.1, 0, 2.4, 0.8};
  static final double[] RIGHT = {-0.8, 0.3, 0, -2.1, 0, 2.4, 0.8};

  final List<String> warnings = new ArrayList<>();

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  StoredRoadmap build(Scene scene, BuildOptions options) {
    return audited(RoadmapBuilder.build(scene, options, this));
  }

  StoredRoadmap verify(Scene scene, GivenPaths paths) {
    return audited(RoadmapBuilder.verify(scene, paths, QUICK, this));
  }

  static GivenPaths paths(double[][]... polylines) {
    return new GivenPaths(
        IntStream.range(0, polylines.length)
            .mapToObj(i -> new GivenPaths.Polyline("path " + (i + 1), List.of(polylines[i])))
            .toList());
  }

  /** The straight line from a scene's first start to its first goal. */
  static GivenPaths straight(Scene scene) {
    Terminals ends = Terminals.solve(scene, 1, BuildListener.SILENT).getFirst();
    return paths(new double[][] {ends.starts().getFirst().q(), ends.goals().getFirst().q()});
  }

  /** It goes through a file, which refuses figures that contradict one another. */
  private static StoredRoadmap audited(StoredRoadmap built) {
    try {
      Path file = Files.createTempFile("roadmap", ".cover");
      try {
        RoadmapFile.write(built, file);
        StoredRoadmap read = RoadmapFile.read(file);
        assertThat(Audit.of(read, 2000, 1).violations()).isEmpty();
        return read;
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
