package dev.cover.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Small scenes, and a way to compare what was read. */
public final class TestScenes {
  /** Uses most keys. Tests count on its line numbers. */
  public static final String CELL =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
        post: {cylinder: {radius: 0.03, height: 0.18}, xyz: [0.55, 0, 0.09], rpy: [0, 0, 1.5]}
      movable:
        ball: {sphere: {radius: 0.06}, region: {x: [0.25, 0.85], y: [-0.6, 0.6], z: 0.06}}
        café box:
          box: {size: [0.2, 0.1, 0.3]}
          region: {x: 0.5, y: [-0.6, 0.6], z: 0.15, yaw: [-3.1416, 3.1416]}
          tolerance: 0.001
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        front: {tool: {xyz: [0.49, 0, 0.12], rpy: [0, 1.5708, 0]}}
      tasks:
        pick: {from: [home], to: [front], fingers: 0.03, without: [post]}
      """;

  private TestScenes() {}

  public static Scene parse(String text) {
    return SceneReader.parse(text, "cell.yaml", warning -> {});
  }

  /** {@link #CELL} with one piece replaced, which must be in it. */
  public static String cellWith(String piece, String replacement) {
    assertThat(CELL).contains(piece);
    return CELL.replace(piece, replacement);
  }

  /** Everything that a planner would use, as text. */
  public static String meaningOf(Scene scene) {
    StringBuilder text = new StringBuilder().append(scene.clearance()).append(scene.movable());
    for (Task task : scene.tasks()) {
      text.append(List.of(task.name(), task.fixed(), task.arm().fingers(), task.arm().pairs()));
      for (NamedPose pose : Stream.concat(task.from().stream(), task.to().stream()).toList()) {
        text.append(pose.name())
            .append(
                switch (pose) {
                  case NamedPose.Joints joints -> Arrays.toString(joints.q());
                  case NamedPose.Tool tool -> tool.X_WT().toString();
                });
      }
    }
    return text.toString();
  }
}
