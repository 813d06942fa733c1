package dev.cover.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.builder.BuildListener;
import dev.cover.internal.builder.BuildOptions;
import dev.cover.internal.builder.Builder;
import dev.cover.internal.builder.GivenPaths;
import dev.cover.internal.collision.Checker;
import dev.cover.internal.collision.Placed;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.Limits;
import dev.cover.internal.roadmap.RoadmapData;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.ros.execution.Request.Mode;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Pose;
import dev.cover.ros.perception.Report;
import dev.cover.ros.perception.Stamp;
import dev.cover.ros.planning.Planner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What depends on exact timing, one case at a time. {@link FaultSimulationTest} mixes them. */
class CoordinatorTest {
  private static final double[] RIGHT = {-0.9, 0.2, 0, -1.8, 0, 2.0, 0.785};
  private static final double[] LEFT = {0.9, 0.2, 0, -1.8, 0, 2.0, 0.785};

  /** Milliseconds after the request at which the arm is at top speed. */
  private static final int MIDWAY = 600;

  private static RoadmapData roadmap;

  private final Faults faults = new Faults();
  private final List<Answer> answers = new ArrayList<>();
  private SimulatedCell cell = new SimulatedCell(roadmap, faults, RIGHT);

  @BeforeAll
  static void build() {
    GivenPaths sweeps =
        new GivenPaths(
            List.of(
                new GivenPaths.Polyline("there", List.of(RIGHT, LEFT)),
                new GivenPaths.Polyline("back", List.of(LEFT, RIGHT))));
    Scene scene = SceneReader.read(Path.of("test/cell.yaml"));
    roadmap = Builder.verify(scene, sweeps, BuildOptions.defaults(), BuildListener.SILENT);
  }

  private void move(Mode mode, double scratchTimeout) {
    submit(new Request("", List.of(), List.of(), mode, true, scratchTimeout, cell.rosTime()));
  }

  private void submit(Request request) {
    cell.coordinator.submit(request, answers::add).ifPresent(answers::add);
  }

  private void putBallAt(double angle) {
    cell.obstacle = new Pose(0.61 * Math.cos(angle), 0.61 * Math.sin(angle), 0.3, 0, 0, 0, 1);
  }

  private double gapToBall() {
    Scene scene = roadmap.scene();
    double[] pose = {cell.obstacle.x(), cell.obstacle.y(), 0.3, 0};
    Placed placed = Placed.of(scene.movable().getFirst(), pose, 0);
    return new Checker(World.of(scene.tasks().getFirst(), 0)).gap(cell.arm, placed);
  }

  private void runUntilNearlyOver() {
    while (cell.coordinator.progress().orElseThrow().remaining() > 0.2) {
      cell.tick();
    }
  }

  private List<Verdict> verdicts() {
    return answers.stream().map(Answer::verdict).toList();
  }

  @Test
  void atTopSpeedTheArmStillBrakesShortOfAnObstacle() {
    move(Mode.FORWARD, 0);
    cell.run(MIDWAY - 100);
    putBallAt(0.8);
    cell.run(2000);

    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    assertThat(cell.commands).hasSize(2).noneMatch(Command::isHold);
    assertThat(Limits.violation(roadmap.scene().robot(), cell.commands.getLast().trajectory()))
        .isEmpty();
    assertThat(gapToBall()).isGreaterThan(roadmap.scene().clearance());
  }

  @Test
  void anObstacleThatABrakeWouldHitFreezesTheArm() {
    move(Mode.FORWARD, 0);
    cell.run(MIDWAY - 1);
    putBallAt(cell.arm[0] + 0.4);
    cell.run(2000);

    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    assertThat(answers.getFirst().message()).contains("frozen", "contact");
    assertThat(gapToBall()).isPositive();
  }

  @Test
  void anObstacleThatComesDuringTheLeadInKeepsTheArmStill() {
    move(Mode.FORWARD, 0);
    cell.run(100);
    putBallAt(0);
    cell.run(2000);

    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    assertThat(cell.arm).containsExactly(RIGHT, within(1e-9));
  }

  @Test
  void aJointThatIsAWholeTurnOffIsNotAtTheStart() {
    double[] wound = RIGHT.clone();
    wound[0] += 2 * Math.PI;
    cell = new SimulatedCell(roadmap, faults, wound);
    move(Mode.FORWARD, 0);

    assertThat(verdicts()).containsExactly(Verdict.NOT_AT_START);
  }

  @Test
  void aHaltedArmIsNoticedLongBeforeTheMaxLag() {
    faults.haltAt = MIDWAY;
    move(Mode.FORWARD, 0);
    cell.run(MIDWAY + 130);

    assertThat(cell.controller.reference).containsExactly(cell.arm, within(1e-6));
    cell.run(500);
    assertThat(verdicts()).containsExactly(Verdict.NOT_ARRIVED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBrakeThatIsNotTakenUpEndsInAFreezeAfterATenthOfASecond(boolean hasAction) {
    faults.hasAction = hasAction;
    faults.deafAt = 0;
    move(Mode.FORWARD, 0);
    cell.run(MIDWAY);
    cell.coordinator.beginShutdown();
    cell.run(120);
    double[] frozen = cell.arm;
    cell.run(1000);

    assertThat(cell.arm).containsExactly(frozen, within(1e-6));
    assertThat(verdicts()).containsExactly(Verdict.CONTROLLER_FAILED);
    assertThat(answers.getFirst().message()).contains("shutting down", "did not take up");
  }

  @Test
  void aFrozenRelayIsNotTakenForAHaltedArm() {
    faults.relayFreezesAt = MIDWAY - 200;
    move(Mode.FORWARD, 0);
    cell.run(MIDWAY);
    cell.coordinator.beginShutdown();
    cell.run(150);

    assertThat(cell.commands).hasSize(2).noneMatch(Command::isHold);
  }

  @Test
  void aMotionWhoseBrakeCannotBeSentIsStillCanceled() {
    move(Mode.FORWARD, 0);
    cell.run(MIDWAY - 200);
    cell.cannotSend = true;
    putBallAt(0.8);
    cell.run(50);

    assertThat(verdicts()).containsExactly(Verdict.CANCELED);
    assertThat(cell.controller.playing).isNull();
  }

  @Test
  void aControllerThatPlaysFasterThanTheLimitsAllowIsRefused() {
    faults.scaling = 1.5;
    cell = new SimulatedCell(roadmap, faults, RIGHT);
    move(Mode.FORWARD, 0);

    assertThat(verdicts()).containsExactly(Verdict.CONTROLLER_FAILED);
    assertThat(cell.commands).isEmpty();
  }

  @Test
  void aRequestJustBeforeArrivalWaitsInsteadOfBeingBusy() {
    move(Mode.FORWARD, 0);
    cell.run(300);
    move(Mode.GO_BACK, 0);
    runUntilNearlyOver();
    move(Mode.GO_BACK, 0);
    cell.run(4000);

    assertThat(verdicts()).containsExactly(Verdict.BUSY, Verdict.SOLVED, Verdict.SOLVED);
    assertThat(cell.arm).containsExactly(RIGHT, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"GO_BACK", "REVERSE"})
  void aPoseThatComesWhileARequestWaitsOverrulesItsArrangement(Mode mode) {
    move(Mode.FORWARD, 0);
    runUntilNearlyOver();
    Stamp unstamped = new Stamp(0, cell.rosTime());
    List<Report> empty =
        List.of(new Report("ball", "", null, unstamped), new Report("plank", "", null, unstamped));
    submit(new Request("", empty, List.of(), mode, true, 0, cell.rosTime()));
    putBallAt(-0.3);
    cell.run(3000);

    assertThat(verdicts()).containsExactly(Verdict.SOLVED, Verdict.PATH_BLOCKED);
    assertThat(cell.commands).hasSize(1);
  }

  @Test
  void aLookupIsAnsweredWhileASearchIsStillUnderWay() {
    putBallAt(0);
    cell.run(40);
    move(Mode.FORWARD, 60);
    cell.obstacle = null;
    cell.run(40);
    submit(new Request("", List.of(), List.of(), Mode.FORWARD, false, 0, cell.rosTime()));

    assertThat(cell.searches).hasSize(1);
    assertThat(answers).singleElement().matches(answer -> answer.course().fixedTime());
  }

  @Test
  void aPlanFromScratchIsNotSentIfTheCellChangedMeanwhile() {
    putBallAt(0);
    cell.run(40);
    move(Mode.FORWARD, 60);
    putBallAt(0.9);
    cell.run(40);
    cell.searches.getFirst().run();
    cell.run(5);

    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    assertThat(cell.commands).isEmpty();
  }

  @Test
  void aNewRoadmapIsRefusedInMotionAndEndsAllRetracing() throws Refusal {
    move(Mode.FORWARD, 0);
    Planner next = new Planner(roadmap);
    assertThatThrownBy(() -> cell.coordinator.configure(next, SimulatedCell.DEFAULTS, Map.of()))
        .hasMessageContaining("moving");

    cell.run(3000);
    cell.coordinator.configure(next, SimulatedCell.DEFAULTS, Map.of());
    move(Mode.GO_BACK, 0);
    assertThat(verdicts()).containsExactly(Verdict.SOLVED, Verdict.INVALID);
  }
}
