package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A turret that turns without end, and a boom on it that slides out between two stops. */
class ContinuousJointsTest {
  private static final double TURN = 2 * Math.PI;
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final String URDF =
      """
      <robot name="turret">
        <link name="foot"/><link name="head"/>
        <link name="boom"><collision><origin xyz="0.3 0 0"/>
          <geometry><box size="0.4 0.03 0.03"/></geometry></collision></link>
        <joint name="slew" type="continuous"><parent link="foot"/><child link="head"/>
          <axis xyz="0 0 1"/><limit velocity="2" effort="1"/></joint>
        <joint name="extend" type="prismatic"><parent link="head"/><child link="boom"/>
          <limit lower="0" upper="0.1" velocity="1" effort="1"/></joint>
      </robot>
      """;

  @TempDir static Path folder;
  private static Roadmap endless;

  @BeforeAll
  static void build() throws IOException {
    Files.writeString(folder.resolve("turret.urdf"), URDF);
    endless = roadmap("{}");
  }

  private static Roadmap roadmap(String limitsOfSlew) throws IOException {
    Files.writeString(folder.resolve("limits.yaml"), "joint_limits: {slew: " + limitsOfSlew + "}");
    Path scene =
        Files.writeString(
            folder.resolve("turret.yaml"),
            """
            robot: {urdf: turret.urdf, limits: limits.yaml}
            clearance: 0.01
            movable: {post: {sphere: {radius: 0.03}, region: {x: 0.3, y: [-0.1, 0.1], z: 0}}}
            poses: {here: {joints: [2.9, 0.05]}, there: {joints: [5.5, 0.05]}}
            tasks: {slew: {from: here, to: there}}
            """);
    Path file = folder.resolve("turret.cover");
    new RoadmapBuilder(scene).build().save(file);
    return Roadmap.load(file);
  }

  private static void assertSlews(Motion motion, double from, double to) {
    assertThat(motion.position(0, 0)).isCloseTo(from, within(1e-9));
    assertThat(motion.position(motion.points() - 1, 0)).isCloseTo(to, within(1e-9));
  }

  @Test
  void aStoredPathBeginsInTheTurnOfTheReading() {
    Planner planner = endless.planner("slew").absent("post");
    for (int turns : new int[] {-1, 0, 1, -1, 40, 0}) {
      double start = 2.9 + turns * TURN;
      assertThat(planner.from(start + 0.003, 0.05).plan()).isEqualTo(Status.SOLVED);
      assertThat(planner.motion().path()).isZero();
      assertSlews(planner.motion(), start, start + 2.6);
    }
    Planner back = endless.reversePlanner("slew").absent("post").from(5.5 - TURN, 0.05);
    assertThat(back.plan()).isEqualTo(Status.SOLVED);
    assertSlews(back.motion(), 5.5 - TURN, 2.9 - TURN);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.9 + Math.PI, 2.95 - TURN, 1e300})
  void anyOtherReadingIsAtNoStart(double slew) {
    assertThat(endless.planner("slew").absent("post").from(slew, 0.05).plan())
        .isEqualTo(Status.NOT_AT_START);
  }

  @Test
  void aJointWithStopsInTheLimitsFileDoesNotWrap() throws IOException {
    Planner planner = roadmap("{min_position: -9, max_position: 9}").planner("slew");
    assertThat(planner.absent("post").from(2.9 - TURN, 0.05).plan()).isEqualTo(Status.NOT_AT_START);
  }

  @ParameterizedTest
  @CsvSource({"0, false", "5, false", "0, true", "-3, true"})
  void fromScratchItGoesTheShortWayRoundUnlessThatIsBlocked(int turns, boolean isBlocked) {
    Planner planner = endless.planner("slew").absent("post").from(0.8 + turns * TURN, 0.05);
    if (isBlocked) {
      planner.place("post", 0.3, 0, 0);
    }
    assertThat(planner.plan(PATIENCE)).isEqualTo(Status.SOLVED);
    assertSlews(planner.motion(), 0.8 + turns * TURN, 5.5 + (isBlocked ? turns : turns - 1) * TURN);
  }

  @ParameterizedTest
  @CsvSource({"0.10002, 0.1", "-0.004, 0"})
  void aReadingJustPastAStopStartsAtTheStop(double reading, double stop) {
    Planner planner = endless.planner("slew").absent("post").from(-2, reading);
    assertThat(planner.plan(PATIENCE)).isEqualTo(Status.SOLVED);
    assertThat(planner.motion().position(0, 1)).isEqualTo(stop);
  }

  @Test
  void aReadingThatIsAClearancePastAStopIsInvalid() {
    Planner planner = endless.planner("slew").absent("post").from(20, 0.111);
    assertThat(planner.plan(PATIENCE)).isEqualTo(Status.INVALID);
    assertThat(planner.message()).contains("extend is at 0.111", "0 to 0.1");
  }
}
