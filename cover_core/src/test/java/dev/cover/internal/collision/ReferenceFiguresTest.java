package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.description.RobotFiles;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinematics and distances against the figures that {@code record_reference.py} wrote down. */
class ReferenceFiguresTest {
  private static final Path FOLDER = Path.of("src/test/resources/reference");
  private static final RobotModel PANDA =
      new RobotModel(RobotFiles.preset("panda", InputFile.of(FOLDER)), warning -> {});
  private static final RobotModel ODD_ARM =
      new RobotModel(
          new RobotFiles(
              InputFile.of(FOLDER.resolve("odd-arm.urdf")),
              Optional.empty(),
              Optional.empty(),
              Optional.of("tip"),
              Map.of(),
              name -> name),
          warning -> {});

  /** Both sides iterate towards a distance, in metres. */
  private static final double AGREEMENT = 1e-5;

  @ParameterizedTest
  @ValueSource(strings = {"panda", "odd-arm"})
  void theToolIsWherePinocchioPutsIt(String arm) {
    Kinematics kinematics = new Kinematics(model(arm).robot());
    for (Value entry : cases(arm)) {
      assertThat(kinematics.toolPose(entry.get("q").numbers()).toArray())
          .as(entry.origin())
          .containsExactly(entry.get("tool").numbers(), within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"panda", "odd-arm"})
  void theGapToASphereBoxOrCylinderIsCoals(String arm) {
    for (Value entry : cases(arm)) {
      double gap =
          new CollisionChecker(world(model(arm), entry, null))
              .gap(entry.get("q").numbers(), obstacle(entry, 0));
      assertThat(gap)
          .as(entry.origin())
          .isCloseTo(entry.get("to_hulls").number(), within(AGREEMENT));
      assertThat(gap).as(entry.origin()).isLessThan(entry.get("to_meshes").number() + AGREEMENT);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"panda", "odd-arm"})
  void aClearanceIsProvedJustUnderCoalsGapAndNeverOverIt(String arm) {
    for (Value entry : cases(arm)) {
      World alone = world(model(arm), entry, null);
      assertFreeOnlyUnder(entry, "to_hulls", gap -> alone.with(List.of(obstacle(entry, gap))));
    }
  }

  @Test
  void soIsThePandasClearanceFromItself() {
    for (Value entry : cases("panda")) {
      assertFreeOnlyUnder(entry, "self_hulls", gap -> world(PANDA, entry, gap));
      assertThat(entry.get("self_meshes").number() - entry.get("self_hulls").number())
          .isLessThan(1e-3);
    }
  }

  @Test
  void aSpeckOnAnyVertexOfTheVendorsMeshesIsAHit() {
    for (Value entry : cases("panda-vertices")) {
      World alone = world(PANDA, entry, null);
      double[] q = entry.get("q").numbers();
      assertThat(new CollisionChecker(alone).isFree(q)).isTrue();
      for (Value vertex : entry.items("vertices")) {
        var X_WS = AffineTransformMatrix3D.createTranslation(Vector3D.of(vertex.numbers()));
        // Its radius only makes up for the figures' five decimals.
        PlacedObstacle speck = new PlacedObstacle("speck", new Shape.Sphere(1e-5), X_WS, 0);
        assertThat(new CollisionChecker(alone.with(List.of(speck))).isFree(q))
            .as(vertex.place())
            .isFalse();
      }
    }
  }

  private static void assertFreeOnlyUnder(Value entry, String key, DoubleFunction<World> keeping) {
    double[] q = entry.get("q").numbers();
    double gap = entry.get(key).number();
    assertThat(new CollisionChecker(keeping.apply(gap)).isFree(q)).as(entry.origin()).isFalse();
    if (gap > 1e-4) {
      assertThat(new CollisionChecker(keeping.apply(gap - 1e-4)).isFree(q))
          .as(entry.origin())
          .isTrue();
    }
  }

  /** With no {@code selfClearance}, the arm may pass through itself. */
  private static World world(RobotModel model, Value entry, Double selfClearance) {
    Arm arm = model.arm(entry.get("fingers").number(), Optional.empty(), 0);
    List<Arm.Pair> pairs =
        selfClearance == null
            ? List.of()
            : arm.pairs().stream()
                .map(p -> new Arm.Pair(p.first(), p.second(), selfClearance))
                .toList();
    // Coal measured to the base too.
    List<Arm.Part> parts =
        arm.parts().stream()
            .map(p -> new Arm.Part(p.link(), p.frame(), p.X_FS(), p.shape()))
            .toList();
    Arm checked = new Arm(arm.robot(), parts, pairs, arm.fingers());
    return World.of(new Task("task", List.of(), List.of(), checked, List.of()), 0);
  }

  private static PlacedObstacle obstacle(Value entry, double clearance) {
    double[] size = entry.get("size").numbers();
    double[] p = entry.get("pose").numbers();
    Shape shape =
        switch (entry.get("shape").text()) {
          case "sphere" -> new Shape.Sphere(size[0]);
          case "cylinder" -> new Shape.Cylinder(size[0], size[1]);
          default -> new Shape.Box(size[0], size[1], size[2]);
        };
    return new PlacedObstacle(
        "obstacle", shape, Poses.fromXyzRpy(p[0], p[1], p[2], p[3], p[4], p[5]), clearance);
  }

  private static RobotModel model(String arm) {
    return arm.equals("panda") ? PANDA : ODD_ARM;
  }

  private static List<Value> cases(String name) {
    List<Value> cases = Yaml.read(InputFile.of(FOLDER.resolve(name + ".json"))).items();
    assertThat(cases).isNotEmpty();
    return cases;
  }
}
