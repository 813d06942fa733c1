package dev.cover.internal.description;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.BadInputException;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.text.InputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits in the makers' layouts, and under other names than the URDF's. */
public class LimitsFileTest {
  /** The finger's name ends as the first joint's does. */
  public static final String ARM =
      """
      <robot name="pair">
        <link name="base"/><link name="upper"/><link name="finger"/>
        <link name="tip"><collision><geometry><sphere radius="0.1"/></geometry></collision></link>
        <joint name="left_j1" type="revolute"><parent link="base"/><child link="upper"/>
          <limit lower="-3" upper="3" velocity="2" effort="50"/></joint>
        <joint name="left_j2" type="revolute"><parent link="upper"/><child link="tip"/>
          <limit lower="-3" upper="3" velocity="2" effort="50"/></joint>
        <joint name="left_finger_j1" type="prismatic"><parent link="tip"/><child link="finger"/>
          <limit lower="0" upper="0.04" velocity="1"/></joint>
      </robot>
      """;

  public static final String NEAR_STOPS =
      """
      j1:
        limit: {lower: -2, upper: 2.5, velocity: 1.9}
        position_based_velocity_limits: {velocity_offset: 0.6, deceleration_limit: 5}
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {joint_limits: {left_j1: {min_position: !degrees -90, max_velocity: !radians 1.5}}}       | -1.570796 | 1.5      | 1
          {joint_limits: {j1: {min_position: !degrees -360, max_acceleration: 4}, j2: {}}}          | -3        | 2        | 4
          {/**: {ros__parameters: {planning: {joint_limits: {left_j1: {max_acceleration: 4}}}}}}    | -3        | 2        | 4
          {default_velocity_scaling_factor: 0.1, left_j1: {max_velocity: 0.5}}                      | -3        | 0.5      | 1
          {j1: {limit: {lower: -2.5, upper: 9, velocity: 1.2, effort: 20}}}                         | -2.5      | 1.2      | 1
          {j1: {lower: -1, upper: 1, velocity: 0.7}}                                                | -1        | 0.7      | 1
          {j1: {lower: -6, upper: 6, velocity: 45}, j2: {lower: -120, upper: 120}}                  | -0.104720 | 0.785398 | 1
          {joint_names: [j2, $(arg prefix)j1], maximum_velocities: [1, 0.8], maximum_accelerations: [2, 3]} | -3 | 0.8     | 3
          """)
  void readsEachLayout(String text, double lower, double velocity, double acceleration)
      throws IOException {
    Joint first = read(text).getFirst();
    assertThat(new double[] {first.lower(), first.maxVelocity(), first.maxAcceleration()})
        .containsExactly(new double[] {lower, velocity, acceleration}, within(1e-6));
    assertThat(warnings).noneMatch(warning -> warning.matches(".*no (such )?joint.*"));
    assertThat(warnings.toString().contains("read in degrees")).isEqualTo(text.contains("120"));
  }

  @Test
  void aJointThatCanStillStopIsSlowEnoughNearItsStops() throws IOException {
    Joint joint = read(NEAR_STOPS).getFirst();
    assertThat(joint.upper()).isBetween(2.4, 2.5);
    assertThat(joint.lower() + 2).isCloseTo(2.5 - joint.upper(), within(1e-12));
    for (double q = joint.upper(); q > joint.lower(); q -= 0.001) {
      assertThat(Math.sqrt(2 * joint.maxAcceleration() * (joint.upper() - q)))
          .isLessThanOrEqualTo(Math.sqrt(2 * 5 * (2.5 - q)) - 0.6 + 1e-12);
    }
  }

  @Test
  void aNameInFullComesBeforeOneWithoutItsPrefix() throws IOException {
    assertThat(read("{left_j1: {velocity: 1}, j1: {velocity: 0.1}, j2: {velocity: 0.2}}"))
        .extracting(Joint::maxVelocity)
        .containsExactly(1.0, 0.2);
    assertThat(warnings).anyMatch(warning -> warning.contains("j1: the URDF has no such joint"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {joint_limit: {j1: {max_velocity: 1}}}               | holds no limits of joints
          {j1: {limit: {velocty: 1}}}                          | did you mean 'velocity'?
          {j1: {limit: {lower: 1, upper: -1}}}                 | lower 1 is above upper
          {j1: {velocity: -1}}                                 | must be above 0
          {j1: {max_velocity: !degrees fast}}                  | 'fast' is not a number
          {j1: {max_velocity: !turns 1}}                       | the tag '!turns' is unknown
          {a: {joint_limits: {}}, b: {joint_limits: {}}}       | is repeated
          {joint_names: [j1, j2], maximum_velocities: [1]}     | expected 2 numbers, but found 1
          """)
  void refusesByCause(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("limits.yaml:1", cause);
  }

  @ParameterizedTest
  @CsvSource({
    "panda, panda, 7.5",
    "panda, fer, 7.5",
    "fr3, fr3, 10",
    "fr3, panda, 1",
    "panda, fr3, 1"
  })
  void aPresetAppliesToItsOwnModelUnderAnyNames(String arm, String preset, double acceleration) {
    InputFile here = InputFile.of(folder);
    RobotFiles shipped = RobotFiles.preset(arm, here);
    RobotFiles renamed =
        new RobotFiles(
            shipped.urdf(),
            shipped.srdf(),
            Optional.of(RobotFiles.presetLimits(preset, here)),
            Optional.empty(),
            Map.of(),
            name -> name.replaceAll("panda|fr3", "right").replace("joint", "axis"));
    Joint second = new RobotModel(renamed, warnings::add).robot().joints().get(1);
    assertThat(second.name()).isEqualTo("right_axis2");
    assertThat(second.maxAcceleration()).isEqualTo(acceleration);
    assertThat(warnings).hasSize(acceleration == 1 ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "joint_limits: {j1: {min_position: 40, max_position: 50}}",
        "joint_limits: {j1: {max_position: -40}}",
        "j1: {limit: {lower: -1, upper: 1}, position_based_velocity_limits: {velocity_offset: 9, deceleration_limit: 1}}"
      })
  void positionsThatLeaveAJointNoRangeAreRefused(String text) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("arm.urdf:", "left_j1", "its limits file allows none of that");
  }

  @Test
  void limitsForAnotherArmGiveOneWarning() throws IOException {
    read(RobotFiles.presetLimits("panda", InputFile.of(folder)));
    read("{right_j1: {velocity: 1}, right_j2: {velocity: 1}}");
    assertThat(warnings)
        .hasSize(2)
        .allMatch(warning -> warning.matches(".*: no joint matched.* left_j1, left_j2"));
  }

  private List<Joint> read(String limits) throws IOException {
    return read(InputFile.of(Files.writeString(folder.resolve("limits.yaml"), limits)));
  }

  private List<Joint> read(InputFile limits) throws IOException {
    RobotFiles files =
        new RobotFiles(
            InputFile.of(Files.writeString(folder.resolve("arm.urdf"), ARM)),
            Optional.empty(),
            Optional.of(limits),
            Optional.of("tip"),
            Map.of(),
            UnaryOperator.identity());
    return new RobotModel(files, warnings::add).robot().joints();
  }
}
