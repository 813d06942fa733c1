package dev.cover.internal.description;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.text.InputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RobotModelTest {
  private static final Path ODD_ARM = Path.of("src/test/resources/reference/odd-arm.urdf");
  private static final String LIMITS =
      """
      default_velocity_scaling_factor: 0.1
      joint_limits:
        slide: {has_velocity_limits: true, max_velocity: 9, max_acceleration: 4, max_jerk: 70}
        turn: {has_position_limits: true, min_position: -1, max_position: 2, max_acceleration: 5}
        lift: {has_velocity_limits: false, max_velocity: 0, max_acceleration: 8}
        level: {has_acceleration_limits: true, max_acceleration: 6}
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void thePandaHasFrankasLimits() {
    List<Joint> joints = preset("panda").robot().joints();
    assertThat(joints.get(3))
        .isEqualTo(new Joint("panda_joint4", -3.0718, -0.0698, 2.175, 12.5, 6250));
    assertThat(joints.get(5))
        .isEqualTo(new Joint("panda_joint6", -0.0175, 3.7525, 2.61, 20, 10000));
    assertThat(joints).hasSize(7);
    assertThat(warnings).isEmpty();
  }

  @Test
  void theFerIsThePandaButForItsNames() {
    assertThat(preset("fer").robot().baseLink()).isEqualTo("fer_link0");
    assertThat(preset("fer").robot().joints().toString())
        .isEqualTo(preset("panda").robot().joints().toString().replace("panda", "fer"));
    assertThat(meshes("fer")).isEqualTo(meshes("panda"));
    assertThat(warnings).isEmpty();
  }

  @Test
  void theFr3HasItsOwnEightLinksAndThePandasHand() {
    List<String> own = meshes("fr3");
    assertThat(own).hasSize(9).filteredOn(meshes("panda")::contains).hasSize(1);
    assertThat(warnings).isEmpty();
  }

  private List<String> meshes(String name) {
    return preset(name).arm(0.04, Optional.empty(), 0).parts().stream()
        .filter(part -> part.shape() instanceof Shape.Mesh)
        .map(part -> Arrays.toString(((Shape.Mesh) part.shape()).vertices()))
        .toList();
  }

  @Test
  void theFr3RefusesAWristAngleThatOnlyThePandaReaches() {
    double[] q = {0, 0, 0, -1.5, 0, 0.4, 0};
    assertThat(JointRanges.violation(preset("panda").robot(), q)).isEmpty();
    assertThat(JointRanges.violation(preset("fr3").robot(), q).orElseThrow())
        .contains("fr3_joint6 is at 0.4", "0.7773");
  }

  @Test
  void thePandaKeeps22PairsApartAndLink5sAtFiveMillimetres() {
    Map<String, Double> expected = new HashMap<>();
    for (String outer : List.of("link5", "link6", "link7", "hand", "leftfinger", "rightfinger")) {
      IntStream.range(0, 3).forEach(i -> expected.put("panda_link" + i + " panda_" + outer, 0.02));
      if (!outer.matches("link[56]")) {
        expected.put("panda_link5 panda_" + outer, 0.005);
      }
    }
    assertThat(pairs(preset("panda").arm(0.04, Optional.empty(), 0.02)))
        .hasSize(22)
        .isEqualTo(expected);
  }

  @Test
  void theTighterLimitHoldsAndAMimicJointTightensItsLeader() throws IOException {
    RobotModel model = read(Files.readString(ODD_ARM), LIMITS, Map.of());
    assertThat(model.robot().joints())
        .containsExactly(
            new Joint("slide", -0.3, 0.3, 0.5, 4, 70),
            new Joint("turn", -1, 2, 2, 5, 500),
            new Joint("lift", -1.5, 1, 1.5, 3, 300),
            new Joint("roll", -3, 3, 3, 1, 100));
    assertThat(warnings).singleElement().asString().contains("'roll' has no max_acceleration");
    Arm arm = model.arm(0.5, Optional.empty(), 0.01);
    assertThat(arm.fingers()).isEqualTo(Map.of("jaw", 0.5, "other_jaw", -0.5));
    assertThat(pairs(arm))
        .containsKeys("rail column", "upper left", "fore left")
        .doesNotContainKeys("rail carriage", "fore palm", "palm left");
  }

  @Test
  void findsAPackageAroundTheUrdfOrWhereItIsTold() throws IOException {
    String urdf =
        Files.readString(ODD_ARM)
            .replace(
                "<sphere radius=\"0.05\"/>",
                "<mesh filename='package://odd/m/a b.stl' scale='1 2 1'/>");
    assertThatThrownBy(() -> read(urdf, LIMITS, Map.of()))
        .hasMessageContainingAll(
            "arm.urdf:18", "'m/a b.stl' of the package 'odd'", "robot.packages");
    for (Path root : List.of(folder.resolve("else where"), folder.resolve("odd"))) {
      Files.copy(
          Path.of("../urdf/meshes/hand.stl"),
          Files.createDirectories(root.resolve("m")).resolve("a b.stl"));
      Map<String, InputFile> told =
          root.endsWith("odd") ? Map.of() : Map.of("odd", InputFile.of(root));
      Shape shape =
          read(urdf, LIMITS, told).arm(0, Optional.empty(), 0).parts().stream()
              .filter(part -> part.link().equals("carriage"))
              .findFirst()
              .orElseThrow()
              .shape();
      assertThat(shape)
          .isInstanceOfSatisfying(Shape.Mesh.class, m -> assertThat(m.convex()).isTrue());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          xyz="0 0 0.08"       | xyz="0 0 0,08"         | '0,08' has a decimal comma
          xyz="0 0 0.08"       | xyz="0 0 800"          | looks like millimetres
          xyz="0 0 0.08"       | xyz="0 NaN 0"          | not a finite number
          type="continuous"    | type="floating"        | the type 'floating' is not read
          xyz="0 0 -1"         | xyz="0 0 0"            | has no direction
          <link name="tip"/>   | <link name="top"/>     | unknown link 'tip'; did you mean 'top'?
          <link name="tip"/>   | <link name="tip"/><link name="x"/> | one link must be the root
          <link name="tip"/>   | <link name="palm"/>    | 'palm' is repeated
          <child link="tip"/>  | <child link="fore"/>   | has two parents
          <parent link="rail"/> | <parent link="palm"/> | form a loop
          mimic joint="lift"   | mimic joint="level"    | which no joint drives
          mimic joint="jaw"    | mimic joint="roll"     | must both move the tool, or neither
          lower="-2" upper="2" | lower="2" upper="-2"   | lower 2 is above upper -2
          lower="-3" upper="3" | ``                     | has no room between its limits
          <limit velocity="2" effort="1"/> | ``         | has no velocity limit
          <sphere radius="0.05"/> | <capsule/>          | <capsule>: is not read
          <sphere radius="0.05"/> | <mesh filename="https://a/b.stl"/> | is not fetched
          max_jerk: 70         | max_jrek: 70           | did you mean 'max_jerk'?
          max_jerk: 70         | max_jerk: 0            | must not be 0
          true, max_velocity: 9 | true                  | the key 'max_velocity' is missing
          """)
  void refusesByCause(String piece, String replacement, String cause) throws IOException {
    String urdf = Files.readString(ODD_ARM).replace(piece, replacement);
    assertThatThrownBy(() -> read(urdf, LIMITS.replace(piece, replacement), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".*(arm.urdf|limits.yaml):\\d+: .*")
        .hasMessageContaining(cause);
  }

  private RobotModel preset(String name) {
    return new RobotModel(RobotFiles.preset(name, InputFile.of(folder)), warnings::add);
  }

  private RobotModel read(String urdf, String limits, Map<String, InputFile> packages)
      throws IOException {
    Path inPackage = Files.createDirectories(folder.resolve("odd/robots/urdf"));
    return new RobotModel(
        new RobotFiles(
            InputFile.of(Files.writeString(inPackage.resolve("arm.urdf"), urdf)),
            Optional.empty(),
            Optional.of(InputFile.of(Files.writeString(folder.resolve("limits.yaml"), limits))),
            Optional.of("tip"),
            packages,
            UnaryOperator.identity()),
        warnings::add);
  }

  private static Map<String, Double> pairs(Arm arm) {
    Map<String, Double> pairs = new HashMap<>();
    IntFunction<String> link = part -> arm.parts().get(part).link();
    arm.pairs()
        .forEach(
            p -> pairs.put(link.apply(p.first()) + " " + link.apply(p.second()), p.clearance()));
    return pairs;
  }
}
