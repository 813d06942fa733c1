package dev.cover.internal.roadmap;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.scene.TestScenes;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** A pick and place that is built once. Its build ends after one round of growth. */
public final class SmallFetch {
  public static final String SCENE =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
        tray: {box: {size: [0.2, 0.2, 0.05]}, xyz: [0.3, 0.45, 0.025]}
      movable:
        post: {cylinder: {radius: 0.03, height: 0.25}, region: {x: [0.5, 0.7], y: [-0.3, 0.1], z: 0.125}, tolerance: 0.004}
        brick: {box: {size: [0.06, 0.04, 0.08]}, region: {x: [0.45, 0.55], y: [-0.1, 0.05], z: 0.04, yaw: [-0.2, 0.2]}, tolerance: 0.002}
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        fetch:
          from: [home]
          pick:
            object: brick
            support: table
            grasps:
              above: {xyz: [0, 0, 0.02], rpy: [3.14159265, 0, 0], closed: 0.02}
            approach: 0.06
            lift: 0.04
          max_tilt: 0.4
          place:
            support: tray
            spots:
              middle: {xyz: [0.3, 0.45, 0.09], yaw: 0.5}
            lower: 0.03
            retreat: 0.05
          to: [home]
      """;

  public static final StoredRoadmap ROADMAP = build();

  public static final CycleLookup LOOKUP =
      new CycleLookup(ROADMAP.scene(), (CycleRoadmap) ROADMAP.tasks().getFirst());

  private SmallFetch() {}

  private static StoredRoadmap build() {
    AtomicBoolean hasGrown = new AtomicBoolean();
    BuildListener listener =
        new BuildListener() {
          @Override
          public void progress(String task, String stage, double coverage, int paths) {
            hasGrown.set(true);
          }
        };
    // The workers would wait for this class to be initialised before they ran a lambda of it.
    return RoadmapBuilder.build(
        TestScenes.parse(SCENE), BuildOptions.defaults().withInterrupted(hasGrown::get), listener);
  }

  /** Takes x, y, z and yaw of the post and of the brick; null is absent. */
  public static Answer solve(double[]... poses) {
    return LOOKUP.newQuery().askAmong(Arrays.asList(poses));
  }
}
