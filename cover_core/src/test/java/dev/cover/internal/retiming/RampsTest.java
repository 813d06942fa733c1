package dev.cover.internal.retiming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.collision.Deviation;
import dev.cover.internal.collision.World;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RampsTest {
  /** Well inside the micrometre that every certificate sets aside for rounding. */
  private static final double OFF_PATH = 3e-7;

  private static final double DELAY = 0.04;
  private static final List<Trajectory> TRAJECTORIES = new ArrayList<>();
  private static Robot robot;
  private static Plant plant;
  private static Deviation deviation;

  /** Curved paths at full speed, so that they ride the limits. */
  @BeforeAll
  static void plan() {
    Scene scene = SceneReader.read(Path.of("../config/scenes/shelf-high-50.yaml"));
    Task task = scene.tasks().getFirst();
    robot = scene.robot();
    plant = Plant.of(task.arm());
    deviation = new Deviation(task.arm());
    World world = World.of(task, scene.clearance());
    List<double[]> start = List.of(((NamedPose.Joints) task.from().getFirst()).q());
    for (NamedPose pose : task.to()) {
      List<double[]> goal = List.of(((NamedPose.Joints) pose).q());
      Trajectory planned =
          SingleQueryPlanner.plan(world, start, goal, 1, () -> false).orElseThrow().trajectory();
      TRAJECTORIES.add(planned);
      TRAJECTORIES.add(Trajectories.reversed(planned));
      TRAJECTORIES.add(Trajectories.slowed(planned, 0.25));
    }
  }

  @Test
  void aBrakeJoinsSmoothlyAndStopsSoonOnThePathWithinTheLimits() {
    SplittableRandom random = new SplittableRandom(1);
    for (Trajectory running : TRAJECTORIES) {
      for (int round = 0; round < 20; round++) {
        double time = random.nextDouble(running.duration());
        Trajectory stop = Brake.from(plant, new Timed(running), time, DELAY).trajectory();
        assertExecutableAndOnPath(stop, running, time);
        assertThat(stop.duration()).as("brake at %s", time).isLessThan(0.6);
        for (double since : new double[] {0, DELAY / 3, DELAY}) {
          TrajectorySampler expected = new TrajectorySampler(running);
          TrajectorySampler actual = new TrajectorySampler(stop);
          expected.read(time + since);
          actual.read(since);
          assertThat(actual.position).containsExactly(expected.position, within(1e-7));
          assertThat(actual.velocity).containsExactly(expected.velocity, within(1e-4));
          assertThat(actual.acceleration).containsExactly(expected.acceleration, within(0.2));
        }
      }
    }
  }

  /** Riding to the end is a stop too, so the test is that a brake ends well before it. */
  @Test
  void aStoredPathHasABrakeAtEveryMillisecond() {
    StoredRoadmap stored =
        RoadmapFile.read(Path.of("../cover_core/src/test/resources/format-1/cell.cover"));
    Map<Trajectory, Plant> paths = new LinkedHashMap<>();
    TRAJECTORIES.subList(0, 2).forEach(path -> paths.put(path, plant));
    stored
        .pathTasks()
        .forEach(
            task -> paths.put(task.paths().getLast().trajectory(), Plant.of(task.task().arm())));
    for (Trajectory running : paths.keySet()) {
      for (double time = 0; time < running.duration(); time += 0.001) {
        Brake brake = Brake.from(paths.get(running), new Timed(running), time, DELAY);

        assertThat(LimitChecker.violation(robot, brake.trajectory())).as("at %s", time).isEmpty();
        assertThat(brake.restingPlace() - time).as("at %s", time).isLessThan(0.45);
        assertThat(brake.restingPlace()).isLessThan(running.duration() + 1e-8);
        assertThat(brake.trajectory().duration())
            .as("a controller rejects a brake that is over when it arrives, as at %s", time)
            .isGreaterThanOrEqualTo(DELAY);
      }
    }
  }

  @Test
  void aResumedMotionRunsFromRestToTheEndOfThePath() {
    SplittableRandom random = new SplittableRandom(2);
    for (Trajectory whole : TRAJECTORIES) {
      double end = whole.duration();
      double[] edges = {1e-12, 1e-4, whole.times()[1], end - 1e-4, end - 1e-12, end};
      for (double time :
          DoubleStream.concat(Arrays.stream(edges), random.doubles(6, 0, end)).toArray()) {
        Trajectory rest = Ramps.resume(plant, new Timed(whole), time).orElseThrow().trajectory();
        assertExecutableAndOnPath(rest, whole, time);
        assertThat(rest.velocities()[0]).containsExactly(new double[7], within(0.0));
        assertThat(rest.positions()[0])
            .containsExactly(Trajectories.position(whole, time), within(1e-12));
        assertThat(Trajectories.position(rest, 1e9))
            .containsExactly(Trajectories.position(whole, end), within(1e-9));
      }
    }
  }

  @Test
  void lagAlongThePathIsNoDeviation() {
    Trajectory path = TRAJECTORIES.getFirst();
    double[] q = Trajectories.position(path, 0.4 * path.duration());
    assertThat(TrajectoryProjection.on(path, deviation, q).deviation()).isLessThan(1e-5);
    q[3] += 0.1;
    assertThat(TrajectoryProjection.on(path, deviation, q).deviation()).isGreaterThan(0.01);
  }

  @Test
  void aLeadInKeepsTheLimitsHoweverFarItGoes() {
    double[] to = TRAJECTORIES.getFirst().positions()[0];
    for (double offset : new double[] {1e-5, 0.002, 0.5}) {
      double[] from = Arrays.stream(to).map(value -> value + offset).toArray();
      double[][] rest = new double[2][7];
      double[] times = {0, Ramps.leadIn(robot, from, to, 1)};
      Trajectory glide = new Trajectory(times, new double[][] {from, to}, rest, rest);
      assertThat(LimitChecker.violation(robot, glide)).isEmpty();
    }
  }

  /** Between the points too, where only the controller's quintics decide the position. */
  private static void assertExecutableAndOnPath(Trajectory ramped, Trajectory path, double from) {
    assertThat(LimitChecker.violation(robot, ramped)).isEmpty();
    int last = ramped.times().length - 1;
    assertThat(ramped.velocities()[last]).containsExactly(new double[7], within(0.0));
    double place = from;
    for (int i = 0; i < last; i++) {
      double[] q = Trajectories.position(ramped, (ramped.times()[i] + ramped.times()[i + 1]) / 2);
      double low = place;
      double high = Math.min(path.duration(), from + ramped.times()[i + 1]);
      high = Math.min(high, place + ramped.times()[i + 1] - ramped.times()[Math.max(0, i - 1)]);
      for (int round = 0; round < 60; round++) {
        double third = (high - low) / 3;
        if (distance(q, path, low + third) < distance(q, path, high - third)) {
          high -= third;
        } else {
          low += third;
        }
      }
      place = low;
      assertThat(distance(q, path, place)).as("from %s, span %s", from, i).isLessThan(OFF_PATH);
    }
  }

  private static double distance(double[] q, Trajectory path, double time) {
    return deviation.between(q, Trajectories.position(path, time));
  }
}
