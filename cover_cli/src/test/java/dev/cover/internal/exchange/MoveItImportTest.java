package dev.cover.internal.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.TestScenes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MoveItImportTest {
  static final String REQUEST =
      """
      start_state:
        joint_state:
          name: [panda_finger_joint1, panda_joint1, panda_joint2, panda_joint3, panda_joint4,
            panda_joint5, panda_joint6, panda_joint7]
          position: [0.065, 0, -0.785, 0, -2.356, 0, 1.571, 0.785]
      goal_constraints:
        - joint_constraints: [{joint_name: panda_joint1, position: 0.5}]
      """;

  /** The crate lies on its side, and the can is turned about z. */
  static final String SCENE =
      """
      world:
        collision_objects:
          - id: "my: crate"
            pose: {position: {x: 1, y: 0, z: 0}, orientation: {x: 0, y: 0, z: 1, w: 0}}
            primitives: [{type: 1, dimensions: [0.1, 0.2, 0.3]}]
            primitive_poses: [{position: [0.25, 0, 0.1], orientation: [0.7071068, 0, 0, 0.7071068]}]
          - id: can
            primitives: [{type: cylinder, dimensions: [0.14, 0.03]}]
            primitive_poses: [{position: [0.5, 0.5, 0.07], orientation: [0, 0, 0.6, 0.8]}]
      """;

  static final String SCENE_TEXT =
      """
      (noname)+
      * my: crate
      1 0 0\n0 0 1 0\n1
      box\n0.1 0.2 0.3\n0.25 0 0.1\n0.7071068 0 0 0.7071068\n0 0 0 0
      1\ncorner\n0 0 0\n0 0 0 1
      * can
      0 0 0\n0 0 0 1\n1
      cylinder\n0.03 0.14\n0.5 0.5 0.07\n0 0 0.6 0.8\n0 0 0 0
      0
      .
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void keepsEachBodyAndPoseAndClampsTheFingers() throws IOException {
    Scene scene = imported(SCENE, REQUEST);
    Task task = scene.tasks().getFirst();
    assertThat(task.fixed()).extracting(FixedBody::name).containsExactly("my: crate", "can");
    assertThat(task.fixed().get(0).X_WS().toArray())
        .containsExactly(new double[] {-1, 0, 0, 0.75, 0, 0, 1, 0, 0, 1, 0, 0.1}, within(1e-7));
    assertThat(task.fixed().get(1).shape()).isEqualTo(new Shape.Cylinder(0.03, 0.14));
    assertThat(((NamedPose.Joints) task.to().getFirst()).q())
        .containsExactly(0.5, -0.785, 0, -2.356, 0, 1.571, 0.785);
    assertThat(task.arm().fingers().values()).containsOnly(0.04);
    assertThat(scene.clearance()).isEqualTo(0.005);
    assertThat(warnings).hasSize(2).first().asString().contains("0.065", "clamped to 0.04");
    assertThat(warnings.getLast()).contains("clearance is 5 mm");
  }

  @Test
  void aSceneFileMeansTheSameAsTheMessage() throws IOException {
    assertThat(TestScenes.meaningOf(imported(SCENE_TEXT, REQUEST)))
        .isEqualTo(TestScenes.meaningOf(imported(SCENE, REQUEST)));
  }

  @Test
  void anOlderSceneFileBringsMeshesConesAndPlanes() throws IOException {
    String at = "\n2 0 0\n0 0 0 1\n0 0 0 0\n";
    String mesh = "mesh\n4 3\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n0 2 1\n0 1 3\n0 3 2";
    String text = "\n* rig\n3\n" + mesh + at + "cone\n0.1 0.4" + at + "plane\n0 0 2 1" + at + ".\n";
    List<FixedBody> fixed = imported(text, REQUEST).tasks().getFirst().fixed();
    assertThat(fixed).extracting(FixedBody::name).containsExactly("rig_1", "rig_2", "rig_3");
    assertThat(((Shape.Mesh) fixed.get(0).shape()).triangles()).hasSize(9);
    assertThat(fixed.get(1).shape()).isEqualTo(new Shape.Cylinder(0.1, 0.4));
    assertThat(fixed.get(2).X_WS().apply(Vector3D.ZERO).getZ()).isEqualTo(-0.505);
  }

  @Test
  void aMovableObjectStandsUprightInARegionAroundItsPlace() throws IOException {
    List<Movable> movable = imported(SCENE, REQUEST, "can", "my: crate").movable();
    assertThat(movable.get(0).region())
        .isEqualTo(
            new Region(
                new Region.Range(0.4, 0.6),
                new Region.Range(0.4, 0.6),
                new Region.Range(0.07, 0.07),
                new Region.Range(0, 0)));
    assertThat(movable.get(1).shape()).isEqualTo(new Shape.Box(0.3, 0.1, 0.2));
    assertThat(movable.get(1).region().yaw().low()).isCloseTo(Math.PI / 2, within(1e-6));
  }

  @Test
  void posesAreTakenIntoTheFrameOfAMovedBase() throws IOException {
    String base =
        "  multi_dof_joint_state: {transforms: [{translation: [0.5, 0, 0], rotation: [0, 0, 0.7071068, 0.7071068]}]}\n";
    Scene scene = imported(SCENE, REQUEST.replace("goal_constraints", base + "goal_constraints"));
    assertThat(scene.tasks().getFirst().fixed().get(1).X_WS().apply(Vector3D.ZERO).toArray())
        .containsExactly(new double[] {0.5, 0, 0.07}, within(1e-7));
  }

  @Test
  void aPoseGoalAndAnAttachedObjectAreRestatedForTheTool() throws IOException {
    String rest =
        """
          attached_collision_objects:
            - link_name: panda_hand
              object: {id: pea, primitives: [{type: 2, dimensions: [0.01]}], primitive_poses: [{position: [0, 0, 0.12]}]}
        goal_constraints:
          - position_constraints:
              - {link_name: panda_hand, constraint_region: {primitive_poses: [{position: [0.4, 0, 0.5]}]}}
            orientation_constraints: [{link_name: panda_hand, orientation: {x: 1, y: 0, z: 0, w: 0}}]
        """;
    Task task =
        imported(SCENE, REQUEST.substring(0, REQUEST.indexOf("goal_")) + rest).tasks().getFirst();
    assertThat(((NamedPose.Tool) task.to().getFirst()).X_WT().toArray())
        .containsExactly(new double[] {1, 0, 0, 0.4, 0, -1, 0, 0, 0, 0, -1, 0.3966}, within(1e-7));
    assertThat(task.arm().parts().getLast().X_FS().apply(Vector3D.ZERO).toArray())
        .containsExactly(new double[] {0, 0, 0.107 + 0.12}, within(1e-7));
    assertThat(warnings).noneMatch(warning -> warning.contains("'goal'"));
  }

  @Test
  void takesHalfOfANarrowGapUnlessTheLinkMayTouchOrTheUserChooses() throws IOException {
    // The base's underside is 0.03 mm below zero.
    String table = table(-0.0041);
    assertThat(imported(table, REQUEST).clearance()).isEqualTo(0.002);
    assertThat(warnings.getLast()).contains("2 mm, half of the gap");
    String matrix =
        "allowed_collision_matrix: {entry_names: [table, panda_link0], entry_values: [[false, true], [true, false]]}\n";
    assertThat(imported(matrix + table, REQUEST).clearance()).isEqualTo(0.005);
    assertThat(
            convert(
                table,
                REQUEST,
                new MoveItImport.Options(List.of(), OptionalDouble.of(0.02), ArmChoice.of())))
        .contains("\nclearance: 0.02\n", "less than the clearance");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void paddingBecomesTheClearanceOrElseGivesAWarning(boolean hasRequest) throws IOException {
    String request = hasRequest ? REQUEST : "";
    String padding =
        "link_padding: [{link_name: panda_link1, padding: 0}, {link_name: panda_hand, padding: 0.025}]\n";
    assertThat(imported(padding + SCENE, request).clearance()).isEqualTo(0.025);
    assertThat(warnings).noneMatch(warning -> warning.contains("not kept"));
    String scale = "link_scale: [{link_name: panda_hand, scale: 1.1}]\n";
    var narrow = new MoveItImport.Options(List.of(), OptionalDouble.of(0.01), ArmChoice.of());
    assertThat(convert(scale + padding + SCENE, request, narrow)).contains("25 mm is not kept");
    assertThat(warnings).anyMatch(warning -> warning.contains("scale of 'panda_hand' is left out"));
    warnings.clear();
    String overHand = SCENE.replace("0.5, 0.5, 0.07", "0.307, 0, 0.39");
    assertThat(imported(padding + overHand, request).clearance()).isLessThan(0.025);
    assertThat(warnings).anyMatch(warning -> warning.contains("25 mm is not kept"));
  }

  @Test
  void aSceneAloneKeepsItsRobotsStateAndWhatItHolds() throws IOException {
    String state =
        REQUEST.substring(0, REQUEST.indexOf("goal_")).replace("start_state", "robot_state")
            + "  attached_collision_objects: [{link_name: panda_hand_tcp, object: {id: pea, pose: {},"
            + " primitives: [{type: 2, dimensions: [0.01]}]}}]\n";
    Task task = imported(state.replace("panda", "fr3") + SCENE, "").tasks().getFirst();
    assertThat(task.arm().robot().toolLink()).isEqualTo("fr3_hand_tcp");
    assertThat(task.from().getFirst().name()).isEqualTo("start");
    assertThat(task.arm().held().orElseThrow().shape()).isEqualTo(new Shape.Sphere(0.01));
  }

  @Test
  void saysWhyAStartOrGoalCannotBeUsed() throws IOException {
    assertThat(imported(table(0.01), REQUEST).source())
        .contains(
            "'start' is in collision: panda_link0 touches table. Move table, or if they may touch, list panda_link0 in the 'touches' of table");
    assertThatThrownBy(() -> imported(SCENE, REQUEST.replace("position: 0.5", "position: 2.95")))
        .hasMessageContaining("panda_joint1 is at 2.95");
    assertThat(warnings)
        .anyMatch(w -> w.contains("request.yaml:7: 'goal' is outside the joint limits"));
  }

  @Test
  void refusesWhatItCannotKeep() {
    assertRefused(SCENE, REQUEST, "did you mean 'can'?", "cans");
    assertRefused(SCENE.replace("0, 0, 0.6, 0.8", "0.6, 0, 0, 0.8"), REQUEST, "it leans", "can");
    assertRefused(
        SCENE.replace("0, 0, 0.6, 0.8", "0, 0, 0, 0"), REQUEST, "quaternion's length is 0");
    assertRefused(SCENE.replace("primitives", "primitive"), REQUEST, "did you mean 'primitives'?");
    assertRefused(SCENE + "      header: {frame_id: camera}\n", REQUEST, "unknown frame 'camera'");
    assertRefused(SCENE + "  octomap: {octomap: {data: [1]}}\n", REQUEST, "an octomap cannot");
    assertRefused(SCENE_TEXT.substring(0, SCENE_TEXT.indexOf("cylinder")), REQUEST, "cut short");
    assertRefused(REQUEST, SCENE, "give the planning scene first");
    assertRefused(SCENE, REQUEST.replace("panda", "ur"), "name the arm's files with --robot");
  }

  private void assertRefused(String scene, String request, String cause, String... movable) {
    assertThatThrownBy(() -> imported(scene, request, movable))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private static String table(double top) {
    return "world: {collision_objects: [{id: table, primitives: [{type: box, dimensions: [1, 1, 0.2]}], primitive_poses: [{position: [0, 0, %s]}]}]}"
        .formatted(top - 0.1);
  }

  private Scene imported(String scene, String request, String... movable) throws IOException {
    return TestScenes.parse(
        convert(
            scene,
            request,
            new MoveItImport.Options(List.of(movable), OptionalDouble.empty(), ArmChoice.of())));
  }

  private String convert(String scene, String request, MoveItImport.Options options)
      throws IOException {
    Path sceneFile =
        folder.resolve(scene.endsWith("]}") || scene.contains(":\n") ? "cell.yaml" : "cell.scene");
    return MoveItImport.convert(
        Files.writeString(sceneFile, scene),
        request.isEmpty()
            ? Optional.empty()
            : Optional.of(Files.writeString(folder.resolve("request.yaml"), request)),
        options,
        warnings::add);
  }
}
