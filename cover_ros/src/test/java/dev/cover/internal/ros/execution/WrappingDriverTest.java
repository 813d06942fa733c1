package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.scene.SceneReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A continuous joint that passes π, under a driver that wraps its reading or one that counts on.
 */
class WrappingDriverTest {
  private static final double START = -3.4;
  private static final double GOAL = -0.9;
  private static StoredRoadmap roadmap;

  private final Faults faults = new Faults();
  private SimulatedCell cell;

  @BeforeAll
  static void build(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("vane.urdf"),
        """
        <robot name="vane"><link name="foot"/>
          <link name="vane"><collision><origin xyz="0.3 0 0"/>
            <geometry><box size="0.4 0.03 0.03"/></geometry></collision></link>
          <joint name="spin" type="continuous"><parent link="foot"/><child link="vane"/>
            <axis xyz="0 0 1"/><limit velocity="1" effort="1"/></joint>
        </robot>
        """);
    Path scene =
        Files.writeString(
            folder.resolve("vane.yaml"),
            """
            robot: {urdf: vane.urdf}
            clearance: 0.01
            poses: {start: {joints: [%s]}, goal: {joints: [%s]}}
            tasks: {spin: {from: start, to: goal}}
            """
                .formatted(START, GOAL));
    roadmap =
        RoadmapBuilder.build(
            SceneReader.read(scene, _ -> {}), BuildOptions.defaults(), BuildListener.SILENT);
  }

  private void standAt(double angle, boolean wraps, boolean publishesState) {
    faults.wraps = wraps;
    faults.publishesState = publishesState;
    cell = new SimulatedCell(roadmap, faults, new double[] {angle});
  }

  /** Runs the cell, and returns how far the joint truly turned, to and fro. */
  private double travelIn(int milliseconds) {
    double travel = 0;
    for (int i = 0; i < milliseconds; i++) {
      double before = cell.arm[0];
      cell.tick();
      travel += Math.abs(Math.IEEEremainder(cell.arm[0] - before, Turns.ONE));
    }
    return travel;
  }

  @ParameterizedTest
  @CsvSource({"0, true, true", "0, true, false", "7, false, true", "-2, false, false"})
  void itArrivesAndComesBackWithNoNeedlessTurn(int turns, boolean wraps, boolean publishesState) {
    standAt(START + turns * Turns.ONE, wraps, publishesState);
    for (Verb verb : List.of(Verb.MOVE, Verb.REVERSE, Verb.GO_BACK)) {
      cell.submit(Ask.to(verb));
      assertThat(travelIn(4500)).isCloseTo(GOAL - START, within(1e-3));
    }
    assertThat(cell.answers)
        .extracting(Client.Answer::code)
        .hasSize(3)
        .containsOnly(ResultCode.SOLVED);
  }

  @ParameterizedTest
  @CsvSource({
    "0, true, true, false",
    "0, true, false, false",
    "0, true, true, true",
    "30, false, true, false",
    "30, false, true, true"
  })
  void aMotionThatIsStoppedPastTheWrapIsResumed(
      int turns, boolean wraps, boolean publishesState, boolean isFrozen) {
    faults.hasAction = !isFrozen;
    faults.holdAt = isFrozen ? 1500 : Faults.NEVER;
    standAt(START + turns * Turns.ONE, wraps, publishesState);
    cell.submit(Ask.to(Verb.MOVE)).cancelAt = isFrozen ? Faults.NEVER : 1501;
    double travel = travelIn(1500);
    travel += travelIn(4000);
    assertThat(travel).isBetween(0.5, 2.0);
    // A brake that no state has confirmed is followed by a hold, once the arm rests.
    assertThat(cell.wasHeldInMotion).isFalse();
    assertThat(cell.commands.stream().anyMatch(Command::isHold))
        .isEqualTo(isFrozen || !publishesState);
    cell.submit(Ask.to(Verb.MOVE_ON));

    assertThat(travel + travelIn(4500)).isCloseTo(GOAL - START, within(0.01));
    assertThat(cell.answers)
        .extracting(Client.Answer::code)
        .containsExactly(
            isFrozen ? ResultCode.NOT_ARRIVED : ResultCode.CANCELED, ResultCode.SOLVED);
  }

  @Test
  void aPlanThatIsNotSentBeginsAtTheReadingToo() {
    standAt(START, true, true);
    cell.submit(new Ask(Verb.MOVE, "", false, false));
    assertThat(cell.answers.getFirst().path().positions()[0][0])
        .isCloseTo(START + Turns.ONE, within(1e-9));
  }
}
