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
import dev.cover.ros.perception.JointStates;
import dev.cover.ros.perception.Perception;
import dev.cover.ros.perception.Pose;
import dev.cover.ros.perception.Report;
import dev.cover.ros.perception.Stamp;
import dev.cover.ros.perception.Transforms;
import dev.cover.ros.planning.Planner;
import dev.cover.ros.timing.Trajectories;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What depends on exact timing, on a clock that the test turns. */
class CoordinatorTest {
  private static final double[] RIGHT = {-0.9, 0.2, 0, -1.8, 0, 2.0, 0.785};
  private static final double[] LEFT = {0.9, 0.2, 0, -1.8, 0, 2.0, 0.785};
  private static final double STEP = 0.005;
  private static final Settings SETTINGS = new Settings(1, true, 2, 0.5, 0.3, 0.01, 2, 0.002);
  private static RoadmapData roadmap;

  private final Perception perception = new Perception(new Transforms());
  private final JointStates jointStates = new JointStates();
  private final FakeArm arm = new FakeArm();
  private final List<Runnable> searches = new ArrayList<>();
  private final List<Answer> answers = new ArrayList<>();
  private long now = Trajectories.nanos(100);
  private Pose ball;
  private Planner planner;
  private Coordinator coordinator;

  /** Plays the last command at its own rate, with no lag. */
  private static final class FakeArm implements Controller, Controller.Channel {
    final List<Command> commands = new ArrayList<>();
    final List<Delivery> deliveries = new ArrayList<>();
    double[] q = RIGHT;
    double played;
    double rate = 1;
    boolean hears = true;
    boolean hasAction = true;
    boolean isCanceled;
    boolean cannotSend;

    void step() {
      played += STEP * rate;
      if (hears && !commands.isEmpty()) {
        Command command = commands.getLast();
        q = Trajectories.position(command.trajectory(), played - command.leadIn());
      }
    }

    @Override
    public Channel connect() {
      return this;
    }

    @Override
    public double speedScaling() {
      return rate;
    }

    @Override
    public Delivery send(Command command) {
      if (cannotSend) {
        throw new IllegalStateException("the middleware failed");
      }
      commands.add(command);
      played = 0;
      deliveries.add(new Delivery());
      if (hears || !hasAction) {
        deliveries.getLast().accept();
      }
      return deliveries.getLast();
    }

    @Override
    public boolean acknowledges() {
      return hasAction;
    }

    @Override
    public void cancel() {
      isCanceled = true;
    }
  }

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

  @BeforeEach
  void start() throws Refusal {
    planner = new Planner(roadmap);
    Senses senses = new Senses(perception, jointStates, () -> now, SETTINGS);
    coordinator = new Coordinator(planner, senses, arm, searches::add);
    coordinator.configure(planner, SETTINGS, Map.of());
    run(STEP);
  }

  private void run(double seconds) {
    for (long step = Math.round(seconds / STEP); step > 0; step--) {
      now += Trajectories.nanos(STEP);
      arm.step();
      Stamp stamp = new Stamp(now, now);
      jointStates.add(roadmap.scene().robot().jointNames(), j -> arm.q[j], stamp);
      perception.add(new Report("ball", "", ball, stamp));
      perception.add(new Report("plank", "", null, stamp));
      coordinator.step();
    }
  }

  private void move(Mode mode, double scratchTimeout) {
    Request request = new Request("", List.of(), List.of(), mode, true, scratchTimeout);
    coordinator.submit(request, answers::add).ifPresent(answers::add);
  }

  private void putBallAt(double angle) {
    ball = new Pose(0.61 * Math.cos(angle), 0.61 * Math.sin(angle), 0.3, 0, 0, 0, 1);
  }

  private List<Verdict> verdicts() {
    return answers.stream().map(Answer::verdict).toList();
  }

  @Test
  void atTopSpeedTheArmStillStopsShortOfAnObstacle() {
    move(Mode.FORWARD, 0);
    while (arm.q[0] < -0.45) {
      run(STEP);
    }
    putBallAt(0.8);
    run(2);
    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    Scene scene = roadmap.scene();
    assertThat(Limits.violation(scene.robot(), arm.commands.getLast().trajectory())).isEmpty();
    Placed placed =
        Placed.of(scene.movable().getFirst(), new double[] {ball.x(), ball.y(), 0.3, 0}, 0);
    Checker checker = new Checker(World.of(scene.tasks().getFirst(), 0));
    assertThat(checker.gap(arm.q, placed)).isGreaterThan(scene.clearance());
  }

  @Test
  void anObstacleThatComesDuringTheLeadInKeepsTheArmStill() {
    move(Mode.FORWARD, 0);
    run(0.1);
    putBallAt(0);
    run(2);
    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    assertThat(arm.q).containsExactly(RIGHT);
  }

  @Test
  void aJointThatIsAWholeTurnOffIsNotAtTheStart() {
    arm.q = RIGHT.clone();
    arm.q[0] += 2 * Math.PI;
    run(STEP);
    move(Mode.FORWARD, 0);
    assertThat(verdicts()).containsExactly(Verdict.NOT_AT_START);
  }

  @Test
  void aBrakeBeginsWhereAScaledControllerReallyIs() {
    arm.rate = 0.5;
    move(Mode.FORWARD, 0);
    run(1.2);
    coordinator.beginShutdown();
    assertThat(arm.q[0]).isGreaterThan(RIGHT[0] + 0.1);
    assertThat(arm.commands.getLast().trajectory().positions()[0])
        .containsExactly(arm.q, within(1e-6));
  }

  @Test
  void aLostTopicMessageIsNotFollowedByABrakeThatWouldMakeTheArmJump() {
    arm.hasAction = false;
    arm.hears = false;
    move(Mode.FORWARD, 0);
    run(3);
    assertThat(verdicts()).containsExactly(Verdict.CONTROLLER_FAILED);
    assertThat(arm.commands).hasSize(1);
  }

  @Test
  void aControllerThatDoesNotAnswerHasItsGoalCanceled() {
    arm.hears = false;
    move(Mode.FORWARD, 0);
    run(4);
    assertThat(verdicts()).containsExactly(Verdict.CONTROLLER_FAILED);
    assertThat(arm.commands).hasSize(1);
    assertThat(arm.isCanceled).isTrue();
  }

  @Test
  void aBrakeThatCannotBeSentCancelsTheMotion() {
    move(Mode.FORWARD, 0);
    run(0.3);
    arm.cannotSend = true;
    putBallAt(0);
    run(STEP);
    assertThat(verdicts()).containsExactly(Verdict.CANCELED);
    assertThat(arm.isCanceled).isTrue();
  }

  @Test
  void aRejectedBrakeCancelsTheMotion() {
    move(Mode.FORWARD, 0);
    run(0.5);
    coordinator.beginShutdown();
    arm.deliveries.getLast().fail("rejected");
    run(STEP);
    assertThat(answers.getFirst().message()).contains("shutting down", "rejected");
    assertThat(arm.isCanceled).isTrue();
  }

  @Test
  void aRequestJustBeforeArrivalWaitsInsteadOfBeingBusy() {
    move(Mode.FORWARD, 0);
    run(0.3);
    move(Mode.GO_BACK, 0);
    while (coordinator.progress().orElseThrow().remaining() > 0.05) {
      run(STEP);
    }
    move(Mode.GO_BACK, 0);
    run(4);
    assertThat(verdicts()).containsExactly(Verdict.BUSY, Verdict.SOLVED, Verdict.SOLVED);
    assertThat(arm.q).containsExactly(RIGHT, within(1e-9));
  }

  @Test
  void aLookupIsAnsweredWhileASearchIsStillUnderWay() {
    putBallAt(0);
    run(STEP);
    move(Mode.FORWARD, 60);
    ball = null;
    run(STEP);
    Request lookup = new Request("", List.of(), List.of(), Mode.FORWARD, false, 0);
    assertThat(coordinator.submit(lookup, answers::add).orElseThrow().course().fixedTime())
        .isTrue();
    assertThat(searches).hasSize(1);
    assertThat(answers).isEmpty();
  }

  @Test
  void aPlanFromScratchIsNotSentIfTheCellChangedMeanwhile() {
    putBallAt(0);
    run(STEP);
    move(Mode.FORWARD, 60);
    searches.getFirst().run();
    putBallAt(0.9);
    run(STEP);
    assertThat(verdicts()).containsExactly(Verdict.PATH_BLOCKED);
    assertThat(arm.commands).isEmpty();
  }

  @Test
  void aNewRoadmapIsRefusedInMotionAndEndsAllRetracing() throws Refusal {
    move(Mode.FORWARD, 0);
    Planner next = new Planner(roadmap);
    assertThatThrownBy(() -> coordinator.configure(next, SETTINGS, Map.of()))
        .hasMessageContaining("moving");
    run(3);
    coordinator.configure(next, SETTINGS, Map.of());
    move(Mode.GO_BACK, 0);
    assertThat(verdicts()).containsExactly(Verdict.SOLVED, Verdict.INVALID);
  }
}
