package dev.cover.internal.retiming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.BadInputException;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.endpoints.WeightCheck;
import dev.cover.internal.collision.Deviation;
import dev.cover.internal.collision.World;
import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.TestScenes;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetimerTest {
  private static final double TICK = 1e-3;
  private static final String FEEDFORWARD = "controller: {feedforward: true}";

  @SuppressWarnings("InlineFormatString")
  private static final String CELL =
      """
      robot: panda
      clearance: %s
      %s
      fixed:
        post: {box: {size: [0.3, 0.05, 0.5]}, xyz: [0.6, 0, 0.25]}
      poses:
        left: {joints: [0.9, 0.3, 0, -2.0, 0, 2.3, 0.8]}
        right: {joints: [-0.9, 0.4, 0.2, -1.8, 0.3, 2.0, -0.4]}
      tasks:
        carry: {from: left, to: right, holding: {sphere: {radius: 0.01}, mass: %s}}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"", "controller: {}", FEEDFORWARD})
  void motionsAndTheirBrakesKeepTheDrivesLimitsAtEveryTick(String controller) {
    Task task = task(0.005, controller, 0.1);
    Plant plant = Plant.of(task.arm());
    SplittableRandom random = new SplittableRandom(1);
    Trajectory planned = plan(task);
    Trajectory resumed =
        Ramps.resume(plant, new Timed(planned), 0.3 * planned.duration())
            .orElseThrow()
            .trajectory();
    for (Trajectory motion :
        List.of(planned, new Retimer(plant).reversed(new Timed(planned)).trajectory(), resumed)) {
      assertWithinLimits(task.arm(), motion);
      if (!controller.isEmpty()) {
        assertThat(Tracking.deviation(plant, motion)).isBetween(0.0025, 0.005);
      }
      for (int round = 0; round < 8; round++) {
        Brake brake =
            Brake.from(plant, new Timed(motion), random.nextDouble(0.4) * motion.duration(), 0.04);
        assertWithinLimits(task.arm(), brake.trajectory());
        assertThat(brake.restingPlace()).isLessThan(0.9 * motion.duration());
      }
    }
  }

  @Test
  void aMotionThatLeavesABrakeNoHeadroomIsStillStoppedPromptly() {
    Trajectory motion = Trajectories.slowed(plan(task(0.005, "controller: {}", 0.1)), 0.2);
    double used = Tracking.deviation(Plant.of(task(0.005, "controller: {}", 0.1).arm()), motion);
    Plant tight = Plant.of(task(used / 0.93, "controller: {}", 0.1).arm());
    assertThat(motion.duration()).isGreaterThan(4);
    for (double time = motion.duration() - 2; time > 0; time -= 0.5) {
      assertThat(Brake.from(tight, new Timed(motion), time, 0.04).trajectory().duration())
          .as("at %s", time)
          .isLessThan(1.5);
    }
  }

  @Test
  void aMotionThatNeedsNoSlowingKeepsItsDuration() {
    Trajectory slow = Trajectories.slowed(plan(task(0.005, "", 0)), 0.5);
    Trajectory retimed = new Retimer(task(0.005, FEEDFORWARD, 0).arm()).retime(slow).orElseThrow();
    assertThat(retimed.duration()).isCloseTo(slow.duration(), within(1e-5));
  }

  @Test
  void aMotionThatWouldNeverEndIsRefusedAndNotSampled() {
    Task task = task(0.005, FEEDFORWARD, 0.5);
    Trajectory motion = plan(task);
    Retimer retimer = new Retimer(task.arm());
    assertThat(retimer.retime(Trajectories.slowed(motion, 0.1))).isPresent();
    for (double speed : new double[] {1e-4, 1e-6, 1e-9}) {
      assertThat(retimer.retime(Trajectories.slowed(motion, speed))).isEmpty();
    }
  }

  @Test
  void aDriveThatWouldNeedHoursIsRefusedAndNotSimulated() {
    Task task = task(0.005, FEEDFORWARD, 0.5);
    Arm arm = task.arm();
    ArmDynamics real = arm.dynamics().orElseThrow();
    for (Drive drive : List.of(new Drive(1e9, 1e9, 1e9, 0), new Drive(87, 1000, 0.1, 1e5))) {
      ArmDynamics absurd =
          new ArmDynamics(
              real.bodies(), Collections.nCopies(7, drive), real.load(), real.controller());
      Arm stuck =
          new Arm(arm.robot(), arm.parts(), arm.pairs(), arm.fingers(), Optional.of(absurd));
      assertThat(new Retimer(stuck).retime(plan(task))).isEmpty();
    }
  }

  @Test
  void aRetimedMotionBeginsAndEndsExactlyAtRestInEitherDirection() {
    for (String controller : List.of("controller: {}", FEEDFORWARD)) {
      Task task = task(0.005, controller, 0);
      Retimer retimer = new Retimer(task.arm());
      Trajectory motion = plan(task);
      for (double speed = 1; speed < 1.5; speed += 0.07) {
        Trajectory there = retimer.retime(Trajectories.slowed(motion, speed)).orElse(motion);
        for (Trajectory timed : List.of(there, retimer.reversed(new Timed(there)).trajectory())) {
          for (int point : new int[] {0, timed.times().length - 1}) {
            assertThat(timed.velocities()[point]).containsOnly(new double[] {0}, within(0.0));
            assertThat(timed.accelerations()[point]).containsOnly(new double[] {0}, within(0.0));
          }
        }
      }
    }
  }

  @Test
  void slowingScalesAllOfAnEffortButTheLoadsWeight() {
    Task task = task(0.005, FEEDFORWARD, 0.5);
    Trajectory motion = plan(task);
    double[][] full = Feedforward.efforts(task.arm(), motion);
    double[][] half = Feedforward.efforts(task.arm(), Trajectories.slowed(motion, 0.5));
    double[][] weight = Feedforward.efforts(task.arm(), Trajectories.slowed(motion, 1e-4));
    for (int i = 0; i < full.length; i++) {
      assertThat(weight[i][1]).isLessThan(-0.5);
      assertThat(half[i][1])
          .isCloseTo(weight[i][1] + (full[i][1] - weight[i][1]) / 4, within(1e-5));
    }
    assertThat(Feedforward.efforts(task(0.005, "controller: {}", 0).arm(), motion)).isEmpty();
  }

  @Test
  void theQuinticsOfAViolentWarpStayOnTheCurve() {
    Task task = task(0.005, "", 0);
    Trajectory source = plan(task);
    RatePiece rising = new RatePiece(0.3, 0.1, 0, 0, 9);
    RatePiece falling = rising.then(0.2, -12);
    TimeWarp warp = new TimeWarp(List.of(rising, falling, falling.then(falling.lastRate() / 6, 0)));
    Trajectory warped =
        warp.apply(Plant.of(task.arm()), new TrajectorySampler(source)).orElseThrow();
    Deviation measure = new Deviation(task.arm());
    for (double time = 0; time < warped.duration(); time += TICK / 3) {
      double[] meant = Trajectories.position(source, warp.placeAt(time));
      assertThat(measure.between(Trajectories.position(warped, time), meant))
          .isLessThan(WarpedTrajectory.MAX_ERROR);
    }
  }

  @Test
  void aLoadThatSagsTooFarIsRefusedWithAClearanceThatDoes() {
    String[] advised = new String[1];
    assertThatThrownBy(() -> checkWeights(task(0.005, "controller: {}", 1.5)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("cell.yaml:7", "1.5 kg", "feedforward")
        .satisfies(e -> advised[0] = e.getMessage().replaceAll(".*'clearance: ([0-9.]+)'.*", "$1"));
    Task wider = task(Double.parseDouble(advised[0]), "controller: {}", 1.5);
    checkWeights(wider);
    assertThat(plan(wider).duration()).isLessThan(10);
  }

  @Test
  void aLoadThatAJointCannotBearIsRefused() {
    assertThatThrownBy(() -> checkWeights(task(0.005, "", 20)))
        .hasMessageContaining("too much for the limit of 87 of 'panda_joint2'");
  }

  @Test
  void aControllerNeedsMasses() {
    String scene =
        """
        robot: {urdf: ../cover_ros/src/test/resources/planar/arm.urdf}
        controller: {}
        clearance: 0.01
        tasks: {t: {from: a, to: a}}
        """;
    assertThatThrownBy(() -> TestScenes.parse(scene))
        .hasMessageContainingAll("cell.yaml:2", "has no mass", "<inertial>");
  }

  private static Task task(double clearance, String controller, double mass) {
    return TestScenes.parse(CELL.formatted(clearance, controller, mass)).tasks().getFirst();
  }

  private static Terminal terminal(List<NamedPose> poses) {
    return new Terminal(poses.getFirst().name(), ((NamedPose.Joints) poses.getFirst()).q());
  }

  private static void checkWeights(Task task) {
    WeightCheck.require(
        task, new Terminals(List.of(terminal(task.from())), List.of(terminal(task.to()))));
  }

  private static Trajectory plan(Task task) {
    int[] checks = {0};
    return SingleQueryPlanner.plan(
            World.of(task, 0.005),
            List.of(terminal(task.from()).q()),
            List.of(terminal(task.to()).q()),
            1,
            () -> checks[0]++ > 20_000)
        .orElseThrow()
        .trajectory();
  }

  /** As the arm's own controller does it: by differences, each millisecond. */
  private static void assertWithinLimits(Arm arm, Trajectory motion) {
    assertThat(LimitChecker.violation(arm.robot(), motion)).isEmpty();
    InverseDynamics model = new InverseDynamics(arm.robot(), arm.dynamics().orElseThrow());
    TrajectorySampler state = new TrajectorySampler(motion);
    double[] before = null;
    double use = 0;
    for (double time = 0; time < motion.duration() + 2 * TICK; time += TICK) {
      double[] torques = new double[7];
      state.read(time);
      model.place(state.position);
      model.inertialTorques(state.velocity, state.acceleration, torques);
      model.addWeight(torques);
      for (int j = 0; before != null && j < 7; j++) {
        use = Math.max(use, Math.abs(torques[j]) / (j < 4 ? 87 : 12));
        use = Math.max(use, Math.abs(torques[j] - before[j]) / TICK / 1000);
      }
      before = Arrays.copyOf(torques, 7);
    }
    assertThat(use).isLessThan(1);
  }
}
