package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.description.Workspace;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** First scenes, from {@code init} and from {@code import} with no request. */
class InitCommandTest {
  /** It has a camera on a side branch and a finger, so its tips do not tell the tool. */
  private static final String URDF =
      """
      <robot name="boom">
        <link name="world"/><link name="tip"/><link name="camera"/><link name="jaw"/>
        <link name="post"><collision><origin xyz="0 0 0.14"/>
          <geometry><cylinder radius="0.04" length="0.28"/></geometry></collision></link>
        <link name="boom"><collision><origin xyz="0.25 0 0"/>
          <geometry><box size="0.5 0.04 0.04"/></geometry></collision></link>
        <joint name="mount" type="fixed"><parent link="world"/><child link="post"/><origin xyz="0 0 0.5"/></joint>
        <joint name="swing" type="revolute"><parent link="post"/><child link="boom"/>
          <origin xyz="0 0 0.31"/><axis xyz="0 0 1"/><limit lower="-3" upper="3" velocity="1"/></joint>
        <joint name="end" type="fixed"><parent link="boom"/><child link="tip"/><origin xyz="0.5 0 0"/></joint>
        <joint name="bracket" type="fixed"><parent link="boom"/><child link="camera"/></joint>
        <joint name="grip" type="prismatic"><parent link="tip"/><child link="jaw"/>
          <limit lower="0" upper="0.02" velocity="1"/></joint>
      </robot>
      """;

  private static final String SRDF =
      """
      <robot name="boom">
        <group name="hand"><joint name="grip"/></group>
        <group name="arm"><joint name="virtual"/><joint name="swing"/><link name="tip"/></group>
        <end_effector name="hand" group="hand" parent_link="tip"/>
        <group_state name="open" group="hand"><joint name="grip" value="0.02"/></group_state>
        <group_state name="far: out" group="arm"><joint name="swing" value="3.1"/></group_state>
        <group_state name="goal" group="arm"><joint name="swing" value="2"/></group_state>
        <group_state name="Home" group="arm"><joint name="swing" value="0"/></group_state>
      </robot>
      """;

  private Workspace workspace;
  private Path scene;
  private Path urdf;

  @BeforeEach
  void checkOut(@TempDir Path folder) throws IOException {
    workspace = new Workspace(folder);
    scene = Files.createDirectory(folder.resolve("scenes")).resolve("first.yaml");
    urdf = workspace.write("plain/boom.urdf", URDF);
  }

  @Test
  void aMoveItPackageGivesItsArgumentsToolPosesAndLimits() throws IOException {
    workspace.write(
        "cells/bench/bench_moveit_config/.setup_assistant",
        """
        moveit_setup_assistant_config:
          urdf:
            package: bench_cell
            relative_path: urdf/cell.urdf.xacro
            xacro_args:
              --inorder prefix:="left_"
              travel:=1
          srdf: {relative_path: config/cell.srdf}
          control_xacro: {command: [position]}
          control_xacro: {command: [position]}
        """);
    workspace.write(
        "cells/bench/bench_moveit_config/config/joint_limits.yaml",
        "joint_limits: {left_swing: {max_acceleration: 3}, left_elbow: {max_acceleration: 3}}");
    Run init = run("init", workspace.root().resolve("cells"), "--arg", "travel:=2.5");
    assertThat(init.err()).isEmpty();
    Value robot = written().get("robot");
    assertThat(robot.get("urdf").text()).isEqualTo("../home/my robots/ws/src/" + Workspace.URDF);
    assertThat(robot.get("tool").text()).isEqualTo("left_flange");
    assertThat(robot.get("args").get("travel").number()).isEqualTo(2.5);
    assertThat(robot.entries("packages")).containsOnlyKeys("boom_description");
    assertThat(written().entries("poses").keySet()).containsExactly("home", "left", "goal");
    assertThat(written().get("poses").get("left").get("joints").numbers())
        .containsExactly(0.78539816, 0.5);
    assertThat(touches("table")).containsExactly("left_post");
    assertThat(assertSolves("ball=absent").err()).doesNotContain("WARN");
  }

  @Test
  void aUrdfBringsTheSrdfBesideItAndKeepsOnlyPosesThatCanBeUsed() throws IOException {
    workspace.write("plain/boom.srdf", SRDF);
    assertThat(run("init", urdf).err()).contains("'far: out' is left out", "swing is at 3.1");
    assertThat(written().get("robot").get("tool").text()).isEqualTo("tip");
    assertThat(written().entries("poses").keySet()).containsExactly("Home", "goal", "goal_");
    assertThat(written().get("fixed").get("table").get("xyz").numbers())
        .containsExactly(0, 0, 0.48);
    assertSolves("ball=absent");
    Run.of("init", urdf, "-o", scene).assertRefused("first.yaml exists already");
  }

  @Test
  void aNameInAnotherEncodingIsRefusedAndNotWrittenIntoTheScene() throws IOException {
    Path srdf = workspace.write("plain/boom.srdf", SRDF);
    Files.writeString(srdf, SRDF.replace("Home", "Höhe"), StandardCharsets.ISO_8859_1);
    assertThat(Run.of("init", urdf, "-o", scene).err()).contains("boom.srdf:8", "not valid UTF-8");
    Files.delete(srdf);
    Files.writeString(urdf, URDF.replace("tip", "Stößel"), StandardCharsets.ISO_8859_1);
    assertThat(Run.of("init", urdf, "--tool", "St\uFFFD\uFFFDel", "-o", scene).err())
        .contains("the name", "not valid UTF-8");
    assertThat(scene).doesNotExist();
  }

  @Test
  void sceneryTakesTheTablesPlaceAndTheTaskKeepsClearOfIt() throws IOException {
    String wall =
        """
        <link name="wall"><collision><geometry><box size="0.1 0.8 2"/></geometry></collision></link>
        <joint name="bolt" type="fixed"><parent link="world"/><child link="wall"/><origin xyz="0.4 0 1"/></joint>
        </robot>
        """;
    Files.writeString(urdf, URDF.replace("</robot>", wall));
    Run init = run("init", urdf, workspace.write("groups.xml", SRDF));
    assertThat(init.err()).contains("'Home' is left out", "boom touches wall");
    assertThat(written().find("fixed")).isEmpty();
    assertSolves("ball=absent");
  }

  @Test
  void aSceneFileAloneIsImportedForAnyArm() throws IOException {
    String box = "* %s\n1\nbox\n%s\n%s\n0 0 0 1\n0 0 0 0\n";
    Path objects =
        workspace.write(
            "cell.scene",
            "cell\n"
                + box.formatted("bench", "2 2 0.1", "0 0 0.45")
                + box.formatted("crate", "0.1 0.1 0.6", "0.4 0 0.8")
                + ".\n");
    run("import", objects, "--robot", urdf, "--tool", "tip");
    assertThat(touches("bench")).containsExactly("post");
    assertThat(touches("crate")).isEmpty();
    assertSolves();
  }

  @Test
  void aRequestIsImportedForAnyArmInTheFrameOfItsBase() throws IOException {
    Path world =
        workspace.write(
            "world.yaml",
            "world: {collision_objects: [{id: lamp, header: {frame_id: post}, primitives: [{type: 2,"
                + " dimensions: [0.1]}], primitive_poses: [{position: [-0.4, 0, 0.3]}]}]}");
    Path request =
        workspace.write(
            "request.yaml",
            """
            start_state: {joint_state: {name: [swing], position: [-1]}}
            goal_constraints: [{joint_constraints: [{joint_name: swing, position: 1}]}]
            """);
    run("import", world, request, "--robot", urdf, "--tool", "tip");
    assertThat(written().get("fixed").get("lamp").get("xyz").numbers())
        .containsExactly(-0.4, 0, 0.8);
    assertSolves();
  }

  @Test
  void saysWhatToNameWhenTheFilesLeaveAChoice() throws IOException {
    Run.of("init", urdf).assertRefused("--tool", "camera, jaw");
    Path twoArms = workspace.write("two.srdf", SRDF.replaceAll("<end_effector.*", ""));
    Run.of("init", urdf, twoArms).assertRefused("--group", "hand, arm");
    Run.of("init", urdf, twoArms, "--group", "arms").assertRefused("did you mean 'arm'?");
    assertThat(Run.of("init", urdf, twoArms, "--group", "arm").out())
        .contains("urdf: \"" + urdf + "\"", "tool: tip");
    String armAsHand = SRDF.replaceAll("<group name=.hand.*", "").replace("\"hand\"", "\"arm\"");
    assertThat(Run.of("init", urdf, workspace.write("one.srdf", armAsHand)).out())
        .contains("tool: tip");
    Run.of("init", twoArms).assertRefused("name the URDF too");
    Run.of("init", workspace.root()).assertRefused("several URDFs", "boom.urdf", "cell.urdf.xacro");
    Run.of("init", urdf.resolveSibling("bom.urdf")).assertRefused("bom.urdf: no such file");
    Run.of("init", "panda", "--tool", "panda_hand").assertRefused("name the arm's files");
    workspace.write(
        "config/.setup_assistant",
        "moveit_setup_assistant_config: {URDF: {package: lost, relative_path: a.urdf}, SRDF: {relative_path: a.srdf}}");
    Run.of("init", workspace.root().resolve("config"))
        .assertRefused(".setup_assistant: names the SRDF 'a.srdf'", "name the SRDF too");
    workspace.write("config/a.srdf", SRDF);
    Run.of("init", workspace.root().resolve("config"))
        .assertRefused(".setup_assistant:1", "'lost'", "--package");
    Run.of("init", "pandas").assertRefused("no preset (panda, fer, fr3)", "--package");
  }

  @Test
  void linksThatAlwaysTouchAreNamedWithTheLineThatLetsThem() throws IOException {
    Path bare = workspace.write("bare.srdf", "<robot name='panda'/>");
    assertThat(Run.of("init", "../urdf/panda.urdf", bare, "--tool", "panda_link8").err())
        .contains(
            "no free pose was found", "add this line to the SRDF: <disable_collisions link1=");
  }

  @Test
  void aFrankaGetsThePresetOfItsModel() {
    assertThat(Run.of("init", "../urdf/fr3.urdf", "--tool", "fr3_link8").out())
        .contains("limits: fr3\n", "beyond it: fr3_hand_tcp", "touches: [fr3_link0]");
    assertThat(Run.of("init", "../urdf/panda.urdf").out()).contains("limits: panda\n");
  }

  private Run run(Object... args) {
    Run run = Run.of(Stream.concat(Stream.of(args), Stream.of("-o", scene)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Returns the build. */
  private Run assertSolves(String... poses) {
    Path roadmap = scene.resolveSibling("first.cover");
    Run build = Run.of("build", scene, "-o", roadmap, "--target=0.01");
    assertThat(build.status()).as(build.err()).isZero();
    Run plan = Run.of(Stream.concat(Stream.of("plan", roadmap), Stream.of(poses)).toArray());
    assertThat(plan.out()).as(plan.err()).startsWith("solved");
    return build;
  }

  private Stream<String> touches(String body) throws IOException {
    return written().get("fixed").get(body).items("touches").stream().map(Value::text);
  }

  private Value written() throws IOException {
    return Yaml.parse(Files.readString(scene), scene.toString());
  }
}
