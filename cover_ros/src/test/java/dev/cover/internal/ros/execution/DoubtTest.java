package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.execution.Mishaps.Hiding;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the node cannot be sure of, it neither takes for harmless nor waits for without end. */
class DoubtTest {
  private static final Vector3D CAN = Vector3D.of(0.4, -0.1, 0.05);
  private static StoredRoadmap roadmap;

  private final Mishaps mishaps = new Mishaps();
  private SimulatedCell cell;

  enum StateFile {
    INTACT,
    DAMAGED,
    MISSING,
    OUTDATED
  }

  private Remembered.Workcell outdated;

  @BeforeAll
  static void build() {
    roadmap = Rig.of("src/test/resources/scara/roomy.yaml").stored;
  }

  /** After one whole cycle, so that there is a state file to go out of date. */
  private void begin(boolean reportsFingers) {
    mishaps.reportsFingers = reportsFingers;
    mishaps.inHand = Hiding.ABSENT;
    double[] home = roadmap.tasks().getFirst().starts().getFirst().q();
    cell = new SimulatedCell(roadmap, new Faults(), mishaps, home);
    stock();
    assertThat(ask(Verb.START).code()).isEqualTo(ResultCode.SOLVED);
    stock();
    outdated = cell.node.disk.kept;
  }

  private void stock() {
    cell.truth.fetched.disturb(CAN, cell.now);
    run(600);
  }

  private void until(BooleanSupplier isOver) {
    for (int deadline = cell.now + 30_000; !isOver.getAsBoolean(); ) {
      cell.tick();
      assertThat(cell.truth.touch(cell.arm)).isNull();
      assertThat(cell.now).isLessThan(deadline);
    }
  }

  private void run(int milliseconds) {
    int end = cell.now + milliseconds;
    until(() -> cell.now >= end);
  }

  private Client.Answer await(Client client) {
    until(() -> !client.isPending());
    return client.answer();
  }

  private Client.Answer ask(Verb verb) {
    return await(cell.submit(Ask.to(verb)));
  }

  private Client startUntil(String stage, int more) {
    Client client = cell.submit(Ask.to(Verb.START));
    until(() -> stage.equals(client.stage));
    run(more);
    return client;
  }

  private void cancel(Client client) {
    client.cancelAt = cell.now;
    assertThat(await(client).code()).isEqualTo(ResultCode.CANCELED);
    run(600);
  }

  private void restart(StateFile file) {
    cell.node.kill(file == StateFile.DAMAGED);
    if (file == StateFile.MISSING || file == StateFile.OUTDATED) {
      cell.node.disk.kept =
          file == StateFile.MISSING ? Remembered.Workcell.getDefaultInstance() : outdated;
    }
    cell.startNode(new LoadedRoadmap(roadmap));
    run(200);
  }

  private void assertNothingMoves(Verb... verbs) {
    int sent = cell.commands.size();
    for (Verb verb : verbs) {
      Ask ask = verb == Verb.MOVE ? new Ask(verb, "narrow", true, true) : Ask.to(verb);
      assertThat(await(cell.submit(ask)).isHolding()).as("%s", verb).isTrue();
    }
    assertThat(cell.commands).hasSize(sent);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "INTACT")
  void aFileThatDoesNotKnowOfTheLoadMovesNothing(StateFile file) {
    begin(true);
    cancel(startUntil("carry", 500));
    restart(file);
    assertNothingMoves(Verb.GO_HOME, Verb.RESUME, Verb.PUT_BACK, Verb.START, Verb.MOVE);
    assertThat(cell.node.clearHand()).contains("open them");
    cell.hand.clear();
    run(300);
    assertThat(ask(Verb.GO_HOME).code()).isEqualTo(ResultCode.SOLVED);
  }

  @Test
  void norDoesAnOutdatedOneWhereNothingReportsTheFingers() {
    begin(false);
    cancel(startUntil("carry", 500));
    restart(StateFile.OUTDATED);
    assertNothingMoves(Verb.GO_HOME, Verb.MOVE);
  }

  @ParameterizedTest
  @EnumSource
  void anOpenHandBacksAwayFromTheObjectThatItHides(StateFile file) {
    mishaps.underHand = Hiding.ABSENT;
    begin(true);
    cancel(startUntil("release", 0));
    restart(file);
    assertThat(ask(Verb.GO_HOME).code()).isEqualTo(ResultCode.SOLVED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"grasp", "release"})
  void aGripWhoseAnswerWentToADeadNodeIsJudgedByTheFingers(String stage) {
    begin(true);
    startUntil(stage, 0).loseNode();
    restart(StateFile.INTACT);

    assertThat(ask(Verb.RESUME).code()).isEqualTo(ResultCode.SOLVED);
    assertThat(cell.truth.fetched.place.getY()).isPositive();
  }

  @Test
  void nothingIsCarriedWhileAReleaseMayYetCome() {
    begin(true);
    Client client = startUntil("carry", 0);
    cell.hand.isDeaf = true;
    assertThat(await(client).code()).isEqualTo(ResultCode.GRIPPER_FAILED);
    assertNothingMoves(Verb.GO_HOME);
    cell.hand.isDeaf = false;
    assertThat(ask(Verb.RESUME).code()).isEqualTo(ResultCode.SOLVED);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void resumeKeepsToTheSpotThatItNames(int spot) {
    begin(true);
    cancel(startUntil("carry", 500));
    cell.node.spots = List.of(cell.truth.job.spots().get(spot).name());
    assertThat(ask(Verb.RESUME).code()).isEqualTo(ResultCode.SOLVED);
    assertThat(
            cell.truth.fetched.place.distance(Vector3D.of(cell.truth.job.spots().get(spot).xyz())))
        .isLessThan(0.001);
  }

  @Test
  void fingersThatMayHaveMissedDoNotOpenIntoWhatStandsBesideThem() {
    int refused = 0;
    for (double angle = 0; angle < Math.TAU; angle += 0.5) {
      for (double distance = 0.05; distance < 0.09; distance += 0.01) {
        begin(false);
        Client client = startUntil("grasp", 0);
        Thing can = cell.truth.fetched;
        can.disturb(CAN.add(Vector3D.of(0.2, 0, 0)), cell.now);
        assertThat(await(client).code()).isEqualTo(ResultCode.GRASP_FAILED);
        Vector3D beside =
            CAN.add(Vector3D.of(Math.cos(angle), Math.sin(angle), 0).multiply(distance));
        if (!cell.truth.touchesArm(can, beside, cell.arm, cell.truth.opening)) {
          can.disturb(beside, cell.now);
          run(600);
          refused += ask(Verb.PUT_BACK).message().contains("would strike it as they open") ? 1 : 0;
        }
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void aLoadThatIsSeenToHaveSlidIsNotSetDown() {
    begin(true);
    mishaps.inHand = Hiding.NONE;
    cancel(startUntil("carry", 300));
    Thing can = cell.truth.fetched;
    can.place = cell.truth.whereIs(can, cell.arm).add(Vector3D.of(0, 0, -0.015));
    cell.truth.take(can, cell.arm);
    run(200);
    assertNothingMoves(Verb.RESUME, Verb.PUT_BACK);
    assertThat(cell.answers.getLast().message()).contains("off its place in the hand");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDropThatOnlyTheCameraSawIsRemembered(boolean restarts) {
    begin(false);
    Client client = startUntil("carry", 450);
    until(cell.hand::slip);
    Thing can = cell.truth.fetched;
    can.place = CAN.add(Vector3D.of(0.02, 0, 0));
    run(60);
    can.coveredUntil = Faults.NEVER;
    cancel(client);
    if (restarts) {
      restart(StateFile.INTACT);
    }
    assertNothingMoves(Verb.PUT_BACK);
  }

  @Test
  void theApproachIsResumedThoughTheHandHidesTheObject() {
    mishaps.underHand = Hiding.ABSENT;
    begin(true);
    Client client = startUntil("reach", 0);
    until(() -> cell.truth.tool(cell.arm).apply(Vector3D.ZERO).distance(CAN) < 0.08);
    cancel(client);
    assertThat(client.answer().stage()).isEqualTo("reach");
    assertThat(ask(Verb.RESUME).code()).isEqualTo(ResultCode.SOLVED);
  }

  @Test
  void aMotionThatOutlivesItsNodeIsFrozen() {
    begin(true);
    startUntil("carry", 450).loseNode();
    restart(StateFile.INTACT);
    run(1500);
    assertThat(cell.truth.whereIs(cell.truth.fetched, cell.arm).getZ()).isGreaterThan(0.06);
    assertThat(ask(Verb.RESUME).code()).isEqualTo(ResultCode.SOLVED);
  }

  /** The camera's own reports are newer, and would otherwise take the place of the bad one. */
  @ParameterizedTest
  @EnumSource
  void aRequestWithAMalformedPoseMovesNothing(Verb verb) {
    begin(true);
    cancel(startUntil("reach", 300));
    int sent = cell.commands.size();
    List<ObstacleObservation> given =
        cell.truth.things.stream()
            .map(
                thing ->
                    new ObstacleObservation(
                        thing.kind.name(),
                        "nowhere",
                        new Pose(0.4, 0, 0, 0, 0, 0, 0.2),
                        new Stamp(0, cell.rosTime())))
            .toList();
    cell.node.age = 1_000_000_000;
    assertThat(await(cell.submit(Ask.to(verb), given)).code()).isNotEqualTo(ResultCode.SOLVED);
    assertThat(cell.commands).hasSize(sent);
  }
}
