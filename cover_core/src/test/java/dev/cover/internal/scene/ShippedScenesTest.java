package dev.cover.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ShippedScenesTest {
  private static final Path FOLDER = Path.of("../config/scenes");

  static List<Path> scenes() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("scenes")
  void readsWithoutAWarning(Path file) {
    List<String> warnings = new ArrayList<>();
    Scene scene = SceneReader.read(file, warnings::add);
    // The pallet's cartons are meant to stand nearer to each other than their tolerances.
    assertThat(warnings).allMatch(text -> text.contains("of play beside 'carton'"));
    assertThat(scene.robot().toolLink()).isEqualTo("panda_hand_tcp");
    assertThat(scene.tasks()).isNotEmpty();
  }

  @Test
  void eachTaskOfACycleHasItsOwnHandAndBodies() {
    Scene scene = SceneReader.read(FOLDER.resolve("table-cycle.yaml"));
    assertThat(scene.tasks()).extracting(Task::name).containsExactly("pick", "carry", "return");
    Task pick = scene.tasks().get(0);
    Task carry = scene.tasks().get(1);
    assertThat(pick.fixed()).extracting(FixedBody::name).containsExactly("table", "target", "tray");
    assertThat(carry.fixed()).extracting(FixedBody::name).containsExactly("table", "tray");
    assertThat(pick.arm().fingers())
        .isEqualTo(Map.of("panda_finger_joint1", 0.04, "panda_finger_joint2", 0.04));
    assertThat(carry.arm().fingers().values()).containsExactly(0.03, 0.03);
    assertThat(carry.arm().parts().getLast().shape()).isEqualTo(new Shape.Cylinder(0.03, 0.18));
    // The held can must keep clear of links 0 to 6.
    assertThat(carry.arm().pairs()).hasSize(pick.arm().pairs().size() + 7);
    assertThat(scene.movable().get(1).region().yaw()).isEqualTo(new Region.Range(-3.1416, 3.1416));
    assertThat(scene.movable().get(1).tolerance()).isEqualTo(0.01);
  }
}
