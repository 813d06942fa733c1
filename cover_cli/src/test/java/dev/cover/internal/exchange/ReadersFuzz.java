package dev.cover.internal.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.cover.BadInputException;
import dev.cover.internal.description.LimitsFileTest;
import dev.cover.internal.description.Packages;
import dev.cover.internal.description.RobotFiles;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.description.Xacro;
import dev.cover.internal.geometry.MeshReader;
import dev.cover.internal.geometry.MeshReaderTest;
import dev.cover.internal.scene.TestScenes;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever a file holds, a reader gives a result or a one-line BadInputException. The class's name
 * keeps it out of the default run; docs/scenes.md has the command.
 */
class ReadersFuzz {
  private static final String DURATION = "40s";

  @TempDir static Path folder;

  static Stream<byte[]> scenes() throws IOException {
    String listed =
        "mesh: {vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], faces: [[0, 1, 2, 3]]}";
    return bytes(
        Files.readString(Path.of("../config/scenes/fetch-table.yaml")),
        TestScenes.CELL,
        "x-a: &a {z: 1}\n" + TestScenes.cellWith("z: 0.06", "<<: *a"),
        TestScenes.cellWith("sphere: {radius: 0.06}", listed));
  }

  @MethodSource("scenes")
  @FuzzTest(maxDuration = DURATION)
  void scene(byte[] data) {
    readUnlessItHas(data, "urdf|file|\\\\", () -> TestScenes.parse(Text.decode(data)));
  }

  static Stream<byte[]> urdfs() throws IOException {
    return bytes(
        Files.readString(Path.of("../cover_core/src/test/resources/reference/odd-arm.urdf")));
  }

  @MethodSource("urdfs")
  @FuzzTest(maxDuration = DURATION)
  void urdf(byte[] data) throws IOException {
    InputFile urdf = InputFile.of(write("arm.urdf", data));
    RobotFiles files =
        new RobotFiles(
            urdf, Optional.empty(), Optional.empty(), Optional.of("tip"), Map.of(), name -> name);
    readUnlessItHas(
        data,
        "filename",
        () -> {
          RobotModel model = new RobotModel(files, warning -> {});
          model.arm(model.defaultOpening(), Optional.empty(), 0);
        });
  }

  static Stream<byte[]> srdfs() {
    return bytes(
        """
        <robot name="pair">
          <group name="arm"><chain base_link="base" tip_link="tip"/></group>
          <group name="hand"><joint name="left_finger_j1"/><link name="finger"/></group>
          <end_effector name="hand" group="hand" parent_link="tip"/>
          <group_state name="home" group="arm">
            <joint name="left_j1" value="1"/><joint name="left_j2" value="0"/>
          </group_state>
          <disable_collisions link1="base" link2="tip" reason="Never"/>
          <enable_collisions link1="upper" link2="tip"/><disable_default_collisions link="upper"/>
          <cap_clearance link1="base" link2="finger" metres="0.001"/>
        </robot>
        """);
  }

  /** Goes through {@code init}, whose scene must then be read. */
  @MethodSource("srdfs")
  @FuzzTest(maxDuration = DURATION)
  void srdf(byte[] data) throws IOException {
    Path urdf = write("pair.urdf", LimitsFileTest.ARM.getBytes(UTF_8));
    Path srdf = write("pair.srdf", data);
    read(
        () -> {
          // xacro would run the input as code.
          if (!Xacro.isUsedBy(InputFile.of(srdf))) {
            String scene = FirstScene.of(ArmChoice.of(urdf.toString()), warning -> {});
            assertThatCode(() -> TestScenes.parse(scene)).doesNotThrowAnyException();
          }
        });
  }

  static Stream<byte[]> limitsFiles() {
    return bytes(
        LimitsFileTest.NEAR_STOPS,
        "joint_limits: {left_j1: {has_jerk_limits: true, max_jerk: 9, min_position: !degrees -9}}",
        "j1: {lower: -170, upper: 170, velocity: 85, effort: 200}",
        "{joint_names: [$(arg prefix)j1], maximum_velocities: [1], maximum_accelerations: [2]}");
  }

  @MethodSource("limitsFiles")
  @FuzzTest(maxDuration = DURATION)
  void limits(byte[] data) throws IOException {
    RobotFiles files =
        new RobotFiles(
            InputFile.of(write("pair.urdf", LimitsFileTest.ARM.getBytes(UTF_8))),
            Optional.empty(),
            Optional.of(InputFile.of(write("limits.yaml", data))),
            Optional.of("tip"),
            Map.of(),
            name -> name);
    read(
        () ->
            assertThat(new RobotModel(files, warning -> {}).robot().joints())
                .allMatch(joint -> -3 <= joint.lower() && joint.upper() <= 3)
                .allMatch(joint -> joint.maxVelocity() <= 2));
  }

  static Stream<byte[]> packageFiles() {
    return bytes(
        "<package format='3'><name>arm</name></package>",
        """
        moveit_setup_assistant_config:
          urdf: {package: arm, relative_path: a.xacro, xacro_args: 'a:=1 b:="2 3" c:=$(find d)/e'}
          srdf: {relative_path: config/a.srdf}
        """);
  }

  /** A package's own two files. */
  @MethodSource("packageFiles")
  @FuzzTest(maxDuration = DURATION)
  void rosPackage(byte[] data) throws IOException {
    // Deep enough that the search for packages stays inside the run's folder.
    Files.createDirectories(folder.resolve("1/2/3/4/5"));
    InputFile file = InputFile.of(write("1/2/3/4/5/package.xml", data));
    read(() -> new Packages(Map.of(), List.of(file)).folder("arm"));
    read(() -> SetupAssistant.read(file));
  }

  static Stream<byte[]> meshes() {
    return MeshReaderTest.samples().values().stream();
  }

  @MethodSource("meshes")
  @FuzzTest(maxDuration = DURATION)
  void mesh(byte[] data) throws IOException {
    for (String name : List.of("a.stl", "a.obj", "a.dae")) {
      InputFile file = InputFile.of(write(name, data));
      read(() -> MeshReader.read(file, new double[] {1, 1, 1}));
    }
  }

  static Stream<byte[]> pathFiles() {
    return Stream.concat(
        bytes(PathsReaderTest.onePath().toArray(String[]::new)),
        bytes(PathsReaderTest.graph("n1")));
  }

  @MethodSource("pathFiles")
  @FuzzTest(maxDuration = DURATION)
  void paths(byte[] data) {
    read(() -> PathsReader.parse(Text.decode(data), "paths", PathsReaderTest.PANDA, warning -> {}));
  }

  static Stream<byte[]> problems() {
    return bytes(MoveItImportTest.SCENE, MoveItImportTest.SCENE_TEXT, MoveItImportTest.REQUEST);
  }

  @MethodSource("problems")
  @FuzzTest(maxDuration = DURATION)
  void moveIt(byte[] data) throws IOException {
    Path given = write("given", data);
    Path scene = write("scene", MoveItImportTest.SCENE.getBytes(UTF_8));
    Path request = write("request", MoveItImportTest.REQUEST.getBytes(UTF_8));
    boolean isAlone = data.length % 2 == 0;
    boolean isRequest = Text.decode(data).contains("goal_constraints");
    var options = new MoveItImport.Options(List.of("can"), OptionalDouble.empty(), ArmChoice.of());
    readUnlessItHas(
        data,
        "resource|\\\\",
        () ->
            MoveItImport.convert(
                isRequest ? scene : given,
                Optional.of(isRequest ? given : request).filter(_ -> isRequest || !isAlone),
                options,
                warning -> {}));
  }

  /** Input that could name another file is passed over, so that the run reads only its own. */
  private static void readUnlessItHas(byte[] data, String pattern, Runnable reader) {
    if (!Pattern.compile(pattern).matcher(Text.decode(data)).find()) {
      read(reader);
    }
  }

  private static void read(Runnable reader) {
    try {
      reader.run();
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
    }
  }

  private static Path write(String name, byte[] data) throws IOException {
    return Files.write(folder.resolve(name), data);
  }

  private static Stream<byte[]> bytes(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8));
  }
}
