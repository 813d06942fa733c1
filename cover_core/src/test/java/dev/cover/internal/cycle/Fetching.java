package dev.cover.internal.cycle;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;

/** A small cell: a brick is taken from beside a post, and set on a plinth. */
public final class Fetching {
  public static final String SCENE =
      """
      robot: panda
      clearance: 0.006
      fixed:
        floor: {box: {size: [2, 2, 0.1]}, xyz: [0, 0, -0.05], touches: [panda_link0]}
        plinth: {box: {size: [0.15, 0.15, 0.1]}, xyz: [0.3, -0.45, 0.05]}
      movable:
        post: {cylinder: {radius: 0.02, height: 0.25}, region: {x: [0.35, 0.65], y: [-0.25, 0.3], z: 0.125}, tolerance: 0.004}
        brick: {box: {size: [0.08, 0.04, 0.06]}, region: {x: [0.46, 0.52], y: [0.08, 0.14], z: 0.03, yaw: [-3.1416, 3.1416]}, tolerance: 0.002, mass: 0.2}
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        fetch:
          from: [home]
          to: [home]
          max_tilt: 0.08
          pick:
            object: brick
            support: floor
            grasps:
              above: {xyz: [0, 0, 0.01], rpy: [3.14159265, 0, 0], closed: 0.02}
              turned: {xyz: [0, 0, 0.01], rpy: [3.14159265, 0, 3.14159265], closed: 0.02}
            approach: 0.11
            lift: 0.03
          place:
            support: plinth
            spots:
              middle: {xyz: [0.3, -0.45, 0.13], yaw: 0.3}
            lower: 0.02
            retreat: 0.07
      """;

  private static StoredRoadmap built;

  private Fetching() {}

  public static Scene read(String text) {
    return SceneReader.parse(text, "fetching.yaml", _ -> {});
  }

  public static StoredRoadmap build(String text, int threads) {
    BuildOptions options = BuildOptions.defaults().withTarget(0.98).withThreads(threads);
    return RoadmapBuilder.build(read(text), options, BuildListener.SILENT);
  }

  public static synchronized StoredRoadmap roadmap() {
    if (built == null) {
      built = build(SCENE, 1);
    }
    return built;
  }
}
