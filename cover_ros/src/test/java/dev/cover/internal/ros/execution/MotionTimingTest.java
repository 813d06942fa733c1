package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What depends on exact timing, one case at a time. {@link FaultSimulationTest} mixes them. */
class MotionTimingTest {
  private static final double[] RIGHT = {-0.9, 0.2, 0, -1.8, 0, 2.0, 0.785};
  private static final double[] LEFT = {0.9, 0.2, 0, -1.8, 0, 2.0, 0.785};

  /** Milliseconds after the request at which the arm is at top speed. */
  private static final int MIDWAY = 400;

  private static StoredRoadmap roadmap;

  private final Faults faults = new Faults();
  private SimulatedCell cell = new SimulatedCell(roadmap, faults, RIGHT);

  @BeforeAll
  static void build() {
    GivenPaths sweeps =
        new GivenPaths(
            List.of(
                new GivenPaths.Polyline("there", List.of(RIGHT, LEFT)),
                new GivenPaths.Polyline("back", List.of(LEFT, RIGHT))));
    Scene scene = SceneReader.read(Path.of("test/cell.yaml"));
    roadmap = RoadmapBuilder.verify(scene, sweeps, BuildOptions.defaults(), BuildListener.SILENT);
  }

  private void move(Verb verb) {
    cell.submit(Ask.to(verb));
  }

  private void moveFromScratch() {
    cell.isBackgroundSlow = true;
    cell.submit(new Ask(Verb.MOVE, "", true, true));
  }

  private Thing ball() {
    return cell.truth.things.getFirst();
  }

  private void putBallAt(double angle) {
    ball().disturb(Vector3D.of(0.61 * Math.cos(angle), 0.61 * Math.sin(angle), 0.3), cell.now);
  }

  private double gapToBall() {
    Scene scene = roadmap.scene();
    double[] pose = {ball().place.getX(), ball().place.getY(), 0.3, 0};
    PlacedObstacle placed = PlacedObstacle.of(scene.movable().getFirst(), pose, 0);
    return new CollisionChecker(World.of(scene.tasks().getFirst(), 0)).gap(cell.arm, placed);
  }

  private void runUntilNearlyOver() {
    while (cell.node.remaining() > 0.2) {
      cell.tick();
    }
  }

  private List<ResultCode> codes() {
    return cell.answers.stream().map(Client.Answer::code).toList();
  }

  @Test
  void atTopSpeedTheArmStillBrakesShortOfAnObstacle() {
    move(Verb.MOVE);
    cell.run(MIDWAY - 100);
    putBallAt(0.8);
    cell.run(2000);

    assertThat(codes()).containsExactly(ResultCode.PATH_BLOCKED);
    assertThat(cell.commands).hasSize(2).noneMatch(Command::isHold);
    assertThat(
            LimitChecker.violation(roadmap.scene().robot(), cell.commands.getLast().trajectory()))
        .isEmpty();
    assertThat(gapToBall()).isGreaterThan(roadmap.scene().clearance());
  }

  @Test
  void anObstacleThatABrakeWouldHitFreezesTheArm() {
    move(Verb.MOVE);
    cell.run(MIDWAY - 1);
    putBallAt(cell.arm[0] + 0.4);
    cell.run(2000);

    assertThat(codes()).containsExactly(ResultCode.PATH_BLOCKED);
    assertThat(cell.answers.getFirst().message()).contains("frozen", "contact");
    assertThat(gapToBall()).isGreaterThan(1e-6);
  }

  @Test
  void nothingCanOvertakeABrakeThatIsOnItsWay() {
    faults.latency = 20;
    move(Verb.MOVE);
    cell.run(MIDWAY);
    cell.node.beginShutdown();
    int sent = cell.commands.size();
    cell.node.abandon();
    cell.run(30);

    // A hold that goes the brake's way, and no goal or cancel beside it.
    assertThat(cell.commands).hasSize(sent + 1);
    assertThat(cell.controller.playing).matches(Command::isHold);
  }

  @Test
  void anObstacleThatComesDuringTheLeadInKeepsTheArmStill() {
    move(Verb.MOVE);
    cell.run(10);
    putBallAt(0);
    cell.run(2000);

    assertThat(codes()).containsExactly(ResultCode.PATH_BLOCKED);
    assertThat(cell.arm).containsExactly(RIGHT, within(1e-9));
  }

  @Test
  void aJointThatIsAWholeTurnOffIsNotAtTheStart() {
    double[] wound = RIGHT.clone();
    wound[0] += 2 * Math.PI;
    cell = new SimulatedCell(roadmap, faults, wound);
    move(Verb.MOVE);

    assertThat(codes()).containsExactly(ResultCode.NOT_AT_START);
  }

  @Test
  void aHaltedArmIsNoticedLongBeforeTheMaxLag() {
    faults.haltAt = MIDWAY;
    move(Verb.MOVE);
    cell.run(MIDWAY + 130);

    assertThat(cell.controller.reference).containsExactly(cell.arm, within(1e-6));
    cell.run(500);
    assertThat(codes()).containsExactly(ResultCode.NOT_ARRIVED);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 280})
  void soIsOneThatHaltsBeforeItHasLeftTheStart(int haltAt) {
    faults.haltAt = haltAt;
    move(Verb.MOVE);
    cell.run(480);

    assertThat(cell.controller.reference).containsExactly(cell.arm, within(1e-6));
    cell.run(500);
    assertThat(cell.answers).singleElement().matches(result -> result.message().contains("halted"));
  }

  @Test
  void aReferenceThatWasFarFromTheArmBeforeTheMotionIsNotTakenForAHalt() {
    faults.haltAt = 0;
    cell.controller.hold(LEFT);
    cell.run(50);
    move(Verb.MOVE);
    cell.run(20);
    faults.haltAt = Faults.NEVER;
    cell.run(3000);

    assertThat(codes()).containsExactly(ResultCode.SOLVED);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200, 5000})
  void aClockThatIsSetBackGetsNoBrakeWhichItWouldShift(int setback) {
    faults.clockGoesBackAt = MIDWAY + 4;
    faults.clockSetback = setback;
    move(Verb.MOVE);
    cell.run(MIDWAY + 2000);

    assertThat(codes()).containsExactly(ResultCode.STALE);
    assertThat(cell.commands.subList(1, cell.commands.size())).allMatch(Command::isHold);
    assertThat(cell.arm[0]).isLessThan(0);
  }

  @Test
  void aControllerThatHasFallenSilentGetsNoMotionThatItCouldEnterLate() {
    faults.silentAt = 0;
    faults.silentFor = 1000;
    cell.run(900);
    move(Verb.MOVE);

    assertThat(cell.commands).singleElement().matches(command -> command.stamp() == 0);
  }

  @Test
  void aSpeedScalingThatRisesAboveOneStopsAMotionThatHasTimeInHand() {
    faults.scaling = 0.2;
    faults.rescaleAt = 2000;
    faults.laterScaling = 1.5;
    cell = new SimulatedCell(roadmap, faults, RIGHT);
    move(Verb.MOVE);
    cell.run(2030);
    double[] frozen = cell.arm;
    cell.run(2000);

    assertThat(codes()).containsExactly(ResultCode.CONTROLLER_FAILED);
    assertThat(cell.arm).containsExactly(frozen, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whereGlidesBeginAtTheReferenceOnlyACancelBringsItBackToAHaltedArm(boolean hasAction) {
    faults.glidesFromReference = true;
    faults.hasAction = hasAction;
    faults.haltAt = MIDWAY;
    move(Verb.MOVE);
    cell.run(4000);

    assertThat(Math.abs(cell.controller.reference[0] - cell.arm[0]) < 0.01).isEqualTo(hasAction);
    assertThat(codes())
        .containsExactly(hasAction ? ResultCode.NOT_ARRIVED : ResultCode.CONTROLLER_FAILED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBrakeThatIsNotTakenUpEndsInAFreezeAfterATenthOfASecond(boolean hasAction) {
    faults.hasAction = hasAction;
    faults.deafAt = 0;
    move(Verb.MOVE);
    cell.run(MIDWAY);
    cell.node.beginShutdown();
    cell.run(120);
    double[] frozen = cell.arm;
    cell.run(1000);

    assertThat(cell.arm).containsExactly(frozen, within(1e-6));
    assertThat(codes()).containsExactly(ResultCode.CONTROLLER_FAILED);
    assertThat(cell.answers.getFirst().message()).contains("shutting down", "did not take up");
  }

  @Test
  void aFrozenRelayIsNotTakenForAHaltedArm() {
    faults.relayFreezesAt = MIDWAY - 200;
    move(Verb.MOVE);
    cell.run(MIDWAY);
    cell.node.beginShutdown();
    cell.run(150);

    assertThat(cell.commands).hasSize(2).noneMatch(Command::isHold);
  }

  @Test
  void aMotionWhoseBrakeCannotBeSentIsStillCanceled() {
    move(Verb.MOVE);
    cell.run(MIDWAY - 200);
    cell.cannotSend = true;
    putBallAt(0.8);
    cell.run(50);

    assertThat(codes()).containsExactly(ResultCode.CANCELED);
    assertThat(cell.controller.playing).isNull();
  }

  @Test
  void aControllerThatPlaysFasterThanTheLimitsAllowIsRefused() {
    faults.scaling = 1.5;
    cell = new SimulatedCell(roadmap, faults, RIGHT);
    move(Verb.MOVE);

    assertThat(codes()).containsExactly(ResultCode.CONTROLLER_FAILED);
    assertThat(cell.commands).isEmpty();
  }

  @Test
  void aRequestJustBeforeArrivalWaitsInsteadOfBeingBusy() {
    move(Verb.MOVE);
    cell.run(300);
    move(Verb.GO_BACK);
    runUntilNearlyOver();
    move(Verb.GO_BACK);
    cell.run(4000);

    assertThat(codes()).containsExactly(ResultCode.BUSY, ResultCode.SOLVED, ResultCode.SOLVED);
    assertThat(cell.arm).containsExactly(RIGHT, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"GO_BACK", "REVERSE"})
  void aPoseThatComesWhileARequestWaitsOverrulesItsArrangement(Verb verb) {
    move(Verb.MOVE);
    runUntilNearlyOver();
    Stamp unstamped = new Stamp(0, cell.rosTime());
    List<ObstacleObservation> empty =
        List.of(
            new ObstacleObservation("ball", "", null, unstamped),
            new ObstacleObservation("plank", "", null, unstamped));
    cell.submit(Ask.to(verb), empty);
    putBallAt(-0.3);
    cell.run(3000);

    assertThat(codes()).containsExactly(ResultCode.SOLVED, ResultCode.PATH_BLOCKED);
    assertThat(cell.commands).hasSize(1);
  }

  @Test
  void aControllerThatSplicesIsNotCommandedByItsTopicAlone() {
    faults.hasAction = false;
    faults.splices = true;
    move(Verb.MOVE);

    assertThat(codes()).containsExactly(ResultCode.NO_CONTROLLER);
    assertThat(cell.answers.getFirst().message()).contains("allow_trajectory_replacement");
    assertThat(cell.commands).isEmpty();
  }

  @Test
  void aLookupIsAnsweredWhileASearchIsStillUnderWay() {
    putBallAt(0);
    cell.run(40);
    moveFromScratch();
    ball().disturb(null, cell.now);
    cell.run(40);
    cell.submit(new Ask(Verb.MOVE, "", false, false));

    assertThat(cell.node.background).hasSize(1);
    assertThat(cell.answers).singleElement().matches(Client.Answer::isFixedTime);
  }

  @Test
  void aPlanFromScratchIsNotSentIfTheCellChangedMeanwhile() {
    putBallAt(0);
    cell.run(40);
    moveFromScratch();
    putBallAt(0.9);
    cell.run(40);
    cell.node.background.getFirst().run();
    cell.run(5);

    assertThat(codes()).containsExactly(ResultCode.PATH_BLOCKED);
    assertThat(cell.commands).isEmpty();
  }

  @Test
  void aNewRoadmapIsRefusedInMotionAndEndsAllRetracing() {
    move(Verb.MOVE);
    LoadedRoadmap next = new LoadedRoadmap(roadmap);
    assertThat(cell.node.load(next)).contains("moving");
    cell.run(3000);
    assertThat(cell.node.load(next)).isEmpty();
    move(Verb.GO_BACK);
    assertThat(codes()).containsExactly(ResultCode.SOLVED, ResultCode.INVALID);
  }
}
