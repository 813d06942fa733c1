package dev.cover.internal.description;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.Roadmap;
import dev.cover.RoadmapBuilder;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.text.InputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scenes whose robot is in xacro files, in checkouts that were never built. */
class XacroTest {
  private final List<String> warnings = new ArrayList<>();
  private Workspace workspace;

  @BeforeEach
  void checkOut(@TempDir Path folder) throws IOException {
    workspace = new Workspace(folder);
  }

  @Test
  void expandsBothFilesWithTheirArgumentsAndPackages() throws IOException {
    Scene scene = read("srdf: " + Workspace.SRDF + ", args: {prefix: left_, travel: 2.5}");
    assertThat(scene.robot().jointNames()).containsExactly("left_swing", "left_elbow");
    assertThat(scene.robot().toolLink()).isEqualTo("left_flange");
    assertThat(scene.robot().joints().getFirst().upper()).isEqualTo(2.5);
    assertThat(warnings).noneMatch(warning -> warning.contains("argument"));
  }

  @Test
  void argumentsStayText() throws IOException {
    Path trace = workspace.root().resolve("trace");
    String name = "a b; `touch '%1$s'`; touch '%1$s' > é --help".formatted(trace);
    Scene scene = read("srdf: " + Workspace.SRDF + ", args: {prefix: \"" + name + "\"}");
    assertThat(scene.robot().toolLink()).isEqualTo(name + "flange");
    assertThat(trace).doesNotExist();
  }

  @Test
  void anArgumentMayNameAFileOfAPackage() throws IOException {
    workspace.write("cells/bench/bench_cell/fast.yaml", "speed: !degrees 180");
    Scene scene = read("tool: flange, args: {drive: $(find bench_cell)/fast.yaml}");
    assertThat(scene.robot().joints().getFirst().maxVelocity()).isEqualTo(Math.PI);
  }

  @Test
  void warnsOfAnArgumentThatNoFileUses() throws IOException {
    read("tool: flange, args: {travle: 2, travel: 2}");
    assertThat(warnings)
        .filteredOn(warning -> warning.contains("argument"))
        .singleElement()
        .asString()
        .contains("scene.yaml:1: robot.args.travle");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <xacro:include filename='$(find no_such_arm)/a'/> | {}           | with --package to write one; when processing
          <link name='$(arg colour)'/><xacro:arg name='x'/> | {}           | argument colour; when processing file
          <xacro:lamp/>                                     | {}           | unknown macro name: xacro:lamp
          <link name='${1/0}'/>                             | {}           | division by zero
          <link name='a${1}'/><link name='a1'/>             | {}           | bad.xacro (expanded):8: <link>: 'a1' is repeated
          <link name='a'/>                                  | {a: 'b:=c'}  | robot.args.a: 'b:=c' cannot be passed
          <link name='a'/>                                  | {_a: b}      | robot.args._a: xacro takes no argument
          <link name='a'/>                                  | {a: [1]}     | robot.args.a: expected a name
          """)
  void refusesByCauseOnOneLine(String body, String args, String cause) throws IOException {
    workspace.write("bad.xacro", Workspace.robot("bad", body));
    assertThatThrownBy(() -> SceneReader.read(scene("urdf: bad.xacro, args: " + args), _ -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause)
        .hasMessageMatching(".*(bad.xacro|scene.yaml).*")
        .hasMessageNotContaining("Traceback");
  }

  @Test
  void aStoredRoadmapNeedsNoneOfTheFiles(@TempDir Path elsewhere) throws IOException {
    Path file = elsewhere.resolve("bench.cover");
    new RoadmapBuilder(scene("urdf: " + Workspace.URDF + ", tool: flange")).build().save(file);
    Files.move(workspace.root(), elsewhere.resolve(".gone"));
    assertThat(Roadmap.load(file).jointNames()).containsExactly("swing", "elbow");
  }

  @Test
  void aGivenFolderComesBeforeASourcedOneAndThatBeforeACheckout() throws IOException {
    Path built = workspace.addPackage("../install/share/boom_description", "boom_description");
    Path chosen = workspace.addPackage(".other", "boom_description");
    List<InputFile> near = List.of(InputFile.of(workspace.root().resolve("scene.yaml")));
    String sourced = built.getParent().getParent().toString();
    Map<String, InputFile> given = Map.of("boom_description", InputFile.of(chosen));
    assertThat(boom(new Packages(given, near, sourced))).isEqualTo(chosen);
    assertThat(boom(new Packages(Map.of(), near, sourced))).isEqualTo(built);
    assertThat(boom(new Packages(Map.of(), near, ""))).endsWith(Path.of("Boom_ROS2"));
  }

  @Test
  void twoCheckoutsOfAPackageAreRefusedUnlessOneIsIgnoredOrALink() throws IOException {
    List<InputFile> near = List.of(InputFile.of(workspace.root().resolve("scene.yaml")));
    workspace.addPackage("forks/boom", "boom_description");
    assertThatThrownBy(() -> boom(new Packages(Map.of(), near, "")))
        .hasMessageContainingAll("Boom_ROS2", "forks/boom", "robot.packages");
    workspace.write("forks/COLCON_IGNORE", "");
    workspace.write("broken/package.xml", "<package>");
    Files.createSymbolicLink(workspace.root().resolve("link"), Path.of("Boom_ROS2"));
    assertThat(boom(new Packages(Map.of(), near, ""))).endsWith(Path.of("Boom_ROS2"));
  }

  private static Path boom(Packages packages) {
    return packages.folder("boom_description").path();
  }

  private Scene read(String more) throws IOException {
    return SceneReader.read(scene("urdf: " + Workspace.URDF + ", " + more), warnings::add);
  }

  private Path scene(String robot) throws IOException {
    return workspace.write(
        "scene.yaml",
        """
        robot: {%s}
        clearance: 0.005
        poses: {a: {joints: [-1, 0]}, b: {joints: [1, 0]}}
        tasks: {go: {from: a, to: b}}
        """
            .formatted(robot));
  }
}
