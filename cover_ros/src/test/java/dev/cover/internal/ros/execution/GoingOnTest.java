package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.scene.Scene;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Going on or back after a stop is as safe as the first motion was. */
class GoingOnTest {
  private static StoredRoadmap small;

  /** A Panda with mass, whose motions are timed for its controller. */
  private static StoredRoadmap heavy;

  private final Faults faults = new Faults();
  private final Mishaps mishaps = new Mishaps();
  private SimulatedCell cell;

  @BeforeAll
  static void build(@TempDir Path folder) throws IOException {
    small = Rig.of("src/test/resources/scara/fetch.yaml").stored;
    String scene =
        Files.readString(Path.of("test/fetch.yaml"))
                .replace(
                    "tasks:",
                    "  aside: {joints: [1, 0, 0, -2, 0, 2, 0.785]}\n"
                        + "  near: {joints: [0.0008, -0.785, 0, -2.356, 0, 1.571, 0.785]}\ntasks:")
            + "  nudge: {from: [home], to: [near]}\n"
            + "  sweep: {from: [home], to: [aside]}\ncontroller: {}\n";
    heavy = Rig.of(Files.writeString(folder.resolve("heavy.yaml"), scene).toString()).stored;
  }

  private void standAtHome(StoredRoadmap roadmap) {
    mishaps.reportsFingers = true;
    cell =
        new SimulatedCell(
            roadmap, faults, mishaps, roadmap.tasks().getFirst().starts().getFirst().q());
    Thing can = cell.truth.fetched;
    can.disturb(
        Vector3D.of(
            can.kind.region().range(0).middle(),
            can.kind.region().range(1).middle(),
            can.restingHeight()),
        cell.now);
    cell.run(100);
  }

  private ResultCode await(Client client) {
    while (client.isPending()) {
      assertThat(cell.now).isLessThan(client.askedAt + 60_000);
      cell.tick();
    }
    return client.answer().code();
  }

  private List<Trajectory> motions() {
    return cell.commands.stream().filter(SimulatedCell::isMotion).map(Command::trajectory).toList();
  }

  @ParameterizedTest
  @EnumSource(Verb.class)
  void aRefusedRequestDoesNotEndAFreezeThatWasNeverConfirmed(Verb verb) {
    faults.silentAt = 450;
    faults.silentFor = 8000;
    faults.haltAt = 460;
    standAtHome(small);
    Client first = cell.submit(Ask.to(Verb.START));
    await(first);
    assertThat(first.answer().message()).contains("did not confirm");
    cell.truth.things.getFirst().coveredUntil = Faults.NEVER;
    cell.run(2100);
    assertThat(cell.isSilent()).isTrue();
    assertThat(await(cell.submit(Ask.to(verb)))).isNotEqualTo(ResultCode.SOLVED);
    cell.run(faults.silentFor);
    assertThat(cell.controller.reference).containsExactly(cell.arm, within(1e-6));
  }

  /** A brake just before a grasp leaves such a motion, and the fingers must wait for its end. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.9, 1})
  void aMotionTooSmallToFollowIsNotOverWhileTheControllerPlaysIt(double scaling) {
    faults.scaling = scaling;
    standAtHome(heavy);
    assertThat(await(cell.submit(new Ask(Verb.MOVE, "nudge", true, false))))
        .isEqualTo(ResultCode.SOLVED);
    assertThat(cell.controller.reference[0]).isCloseTo(0.0008, within(1e-6));
  }

  @Test
  void aCycleWithCorridorsIsRunAndTakenBack() {
    standAtHome(heavy);
    assertThat(await(cell.submit(Ask.to(Verb.START)))).isEqualTo(ResultCode.SOLVED);
    assertThat(await(cell.submit(Ask.to(Verb.PUT_BACK)))).isEqualTo(ResultCode.SOLVED);
    assertThat(motions()).hasSize(6);
  }

  @Test
  void theWatchAllowsTheGapThatWasProvedAtEachPlaceAndNoMore() {
    Scene scene = heavy.scene();
    Move reach = Lookup.of(scene, heavy.tasks().getFirst()).typicalPlans(8).getFirst().firstMove();
    ArmModel model = new ArmModel("", reach.arm(), scene.clearance());
    Set<Boolean> verdicts = new HashSet<>();
    double off = scene.clearance() + 0.012;
    for (double t = 0.05; t < reach.trajectory().duration(); t += 0.02) {
      double[] q = Trajectories.position(reach.trajectory(), t);
      double[] strayed = q.clone();
      while (model.deviation().between(strayed, q) < off) {
        strayed[5] += 0.001;
      }
      JointStates.Sample sample = new JointStates.Sample(strayed, 0);
      ArmTracker tracker = new ArmTracker(model, reach.timed(), sample);
      tracker.update(sample, 0, t);
      double proved = scene.clearance() + reach.timed().wideningAt(tracker.place());
      assertThat(tracker.deviation()).isGreaterThan(scene.clearance());
      assertThat(tracker.isOnPath() && tracker.deviation() >= proved).as("at %s", t).isFalse();
      verdicts.add(tracker.isOnPath());
    }
    assertThat(verdicts).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLeadInIsBriefOnlyWhereTheControllerCanBeFollowed(boolean publishesState) {
    faults.publishesState = publishesState;
    standAtHome(small);
    assertThat(await(cell.submit(Ask.to(Verb.START)))).isEqualTo(ResultCode.SOLVED);
    assertThat(cell.commands)
        .filteredOn(SimulatedCell::isMotion)
        .extracting(Command::leadIn)
        .containsOnly(publishesState ? 0.05 : 0.25);
  }

  /** The bottle stands ever nearer to the can, until there is no cycle even for exact reports. */
  @Test
  void aCycleThatJitterWouldStopIsNotBegunWithoutDetours() {
    int refused = 0;
    int begun = 0;
    for (double distance = 0.15; distance > 0.07; distance -= 0.002) {
      mishaps.noise = 0.5;
      standAtHome(small);
      Thing bottle = cell.truth.things.getFirst();
      Vector3D can = cell.truth.fetched.place;
      bottle.disturb(
          Vector3D.of(can.getX(), can.getY() - distance, bottle.restingHeight()), cell.now);
      cell.run(2000);
      Client client = cell.submit(Ask.to(Verb.START));
      await(client);
      if (client.answer().message().contains("the reports of bottle jump by")) {
        refused++;
        assertThat(cell.commands).isEmpty();
      } else if (!motions().isEmpty()) {
        begun++;
        assertThat(client.answer().code())
            .as(client.answer().message())
            .isNotEqualTo(ResultCode.PATH_BLOCKED);
      }
    }
    assertThat(refused).isPositive();
    assertThat(begun).isGreaterThan(refused);
  }

  /** Samples the stack of a thread that asks again and again while the arm is on its way. */
  @Test
  void aWayBackThatIsOnlyAskedForIsTimedUnderNoLock() throws InterruptedException {
    standAtHome(heavy);
    cell.submit(new Ask(Verb.MOVE, "sweep", true, false));
    cell.run(700);
    AtomicBoolean isDone = new AtomicBoolean();
    Thread asker =
        Thread.ofPlatform()
            .start(
                () -> {
                  for (int i = 0; i < 100_000 && !isDone.get(); i++) {
                    cell.submit(new Ask(Verb.GO_BACK, "", false, false));
                  }
                });
    int samples = 0;
    try {
      while (samples < 30 && asker.isAlive()) {
        ThreadInfo info =
            ManagementFactory.getThreadMXBean()
                .getThreadInfo(new long[] {asker.threadId()}, true, false)[0];
        if (info != null
            && Arrays.stream(info.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(Retimer.class.getName()))) {
          assertThat(info.getLockedMonitors()).isEmpty();
          samples++;
        }
        Thread.sleep(1);
      }
    } finally {
      isDone.set(true);
      asker.join();
    }
    assertThat(samples).isEqualTo(30);
    assertThat(cell.answers).extracting(Client.Answer::code).containsOnly(ResultCode.SOLVED);
  }

  /** A resumed motion gathers speed anew, so its places are not those of the first timing. */
  @Test
  void aBrakeSoonAfterAResumeIsCheckedForAllItsLength() {
    mishaps.detectorPeriod = 5;
    int braked = 0;
    int frozen = 0;
    for (int after = 20; after <= 160; after += 10) {
      for (int ahead = 30; ahead <= 150; ahead += 10) {
        if (meetsBottleAfterResume(after, ahead)) {
          frozen += cell.commands.getLast().isHold() ? 1 : 0;
          braked += cell.commands.getLast().isHold() ? 0 : 1;
        }
      }
    }
    assertThat(braked).isGreaterThan(10);
    assertThat(frozen).isGreaterThan(10);
  }

  /**
   * Puts the bottle where the carried can will just reach it some milliseconds later, if it can.
   */
  private boolean meetsBottleAfterResume(int after, int ahead) {
    standAtHome(small);
    Client first = cell.submit(Ask.to(Verb.START));
    while (motions().size() < 2) {
      cell.tick();
    }
    first.cancelAt = cell.now + 230;
    assertThat(await(first)).isEqualTo(ResultCode.CANCELED);
    Client second = cell.submit(Ask.to(Verb.RESUME));
    cell.run(10);
    Command resumed = cell.commands.getLast();
    cell.run((int) (1000 * resumed.leadIn()) - 10 + after);
    double[] then = Trajectories.position(resumed.trajectory(), (after + ahead) / 1e3);
    Vector3D can = cell.truth.whereIs(cell.truth.fetched, then);
    Vector3D way = cell.truth.whereIs(cell.truth.fetched, cell.arm).vectorTo(can);
    Thing bottle = cell.truth.things.getFirst();
    Vector3D place = Vector3D.of(can.getX(), can.getY(), bottle.restingHeight());
    Vector3D step = Vector3D.of(way.getX(), way.getY(), 0).withNorm(0.001);
    while (cell.truth.touchesArm(bottle, place, then, cell.truth.opening)) {
      place = place.add(step);
    }
    if (!cell.truth.hasRoom(bottle, place, cell.arm)) {
      return false;
    }
    bottle.disturb(place, cell.now);
    while (second.isPending()) {
      cell.tick();
      assertThat(cell.truth.touch(cell.arm)).as("%d ms after, %d ms ahead", after, ahead).isNull();
    }
    assertThat(second.answer().code()).isEqualTo(ResultCode.PATH_BLOCKED);
    return true;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 20})
  void holdsDoNotPileUpOnAControllerThatCannotBeHeard(int latency) {
    faults.latency = latency;
    standAtHome(heavy);
    Client client = cell.submit(new Ask(Verb.MOVE, "sweep", true, false));
    cell.run(400);
    cell.isUnheard = true;
    assertThat(await(client)).isEqualTo(ResultCode.CONTROLLER_FAILED);
    assertThat(cell.commands).filteredOn(Command::isHold).hasSizeGreaterThan(1);
    assertThat(cell.stackedHolds).isZero();
  }

  /** On an effort interface, a hold would keep the torque of the motion or of the cancel. */
  @ParameterizedTest
  @ValueSource(ints = {400, 550, 700})
  void aControllerThatStallsIsStoppedByCancelsAlone(int stall) {
    faults.silentAt = 400;
    faults.silentFor = stall;
    standAtHome(heavy);
    Client client = cell.submit(new Ask(Verb.MOVE, "sweep", true, false));
    cell.run(520);
    cell.node.beginShutdown();
    await(client);
    assertThat(cell.commands.getLast().isHold()).isTrue();
    assertThat(cell.holdsThatCame).isZero();
  }
}
