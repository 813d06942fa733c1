package dev.cover.internal.motion;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.audit.Spline;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.Toys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every path gets a timing that keeps the limits and lies on the edges that were certified. */
class TimeParameterizationTest {
  private static final Robot PANDA = Toys.panda().robot();

  private final SplittableRandom random = new SplittableRandom(6);

  @Test
  void randomPathsWithLegsOfEveryLength() {
    for (int trial = 0; trial < 120; trial++) {
      List<double[]> waypoints = new ArrayList<>(List.of(JointSpace.sample(PANDA, random)));
      for (int segments = random.nextInt(1, 6); segments > 0; segments--) {
        double fraction = 0.3 * Math.pow(10, -random.nextInt(2) * random.nextDouble(9));
        waypoints.add(
            JointSpace.between(waypoints.getLast(), JointSpace.sample(PANDA, random), fraction));
      }
      assertPlayable(PANDA, waypoints);
    }
  }

  @Test
  void robotsWithOtherLimits() {
    for (int trial = 0; trial < 60; trial++) {
      List<Joint> joints =
          PANDA.joints().stream()
              .map(
                  j ->
                      new Joint(
                          j.name(),
                          j.lower(),
                          j.upper(),
                          decades(0.5, 1.5),
                          decades(1, 2.5),
                          decades(2, 4)))
              .toList();
      Robot robot =
          new Robot("other", "base", "tool", joints, PANDA.chain(), PANDA.X_FT(), Linkage.PLAIN);
      assertPlayable(robot, List.of(Toys.curve(robot, 3, decades(0.002, 2), random).control()));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-12, 1e-9, 1e-6, 1e-3})
  void aReversalAndNearlyOne(double miss) {
    assertPlayable(PANDA, List.of(Toys.home(), moved(0, 0.5), moved(1, miss)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-13, 2e-12, 1e-9, 1e-6})
  void aStartAtTheGoalAndAWaypointThatIsRepeated(double apart) {
    assertPlayable(PANDA, List.of(Toys.home(), moved(0, apart)));
    assertPlayable(PANDA, List.of(moved(1, 0.4), Toys.home(), moved(0, apart), moved(2, 0.4)));
  }

  @Test
  void aPathFromStopToStop() {
    double[] lowest = PANDA.joints().stream().mapToDouble(Joint::lower).toArray();
    double[] highest = PANDA.joints().stream().mapToDouble(Joint::upper).toArray();
    assertPlayable(PANDA, List.of(lowest, highest, Toys.home(), lowest));
  }

  /** With stops at the corners, and with blends. */
  private static void assertPlayable(Robot robot, List<double[]> waypoints) {
    Task nothing =
        Toys.task(new Arm(robot, List.of(), List.of(), Map.of()), Toys.home(), Toys.home());
    BlendedPath blended =
        BlendedPath.smooth(new CollisionChecker(World.of(nothing, 0)), waypoints).orElseThrow();
    for (BlendedPath path : List.of(BlendedPath.stopping(robot, waypoints), blended)) {
      String input =
          robot.joints()
              + Arrays.deepToString(waypoints.toArray())
              + Arrays.toString(path.blends());
      Trajectory trajectory = path.trajectory(JerkLimit.NONE);
      assertThat(LimitChecker.violation(robot, trajectory)).as(input).isEmpty();
      Spline spline = new Spline(trajectory);
      assertThat(spline.fault(robot, waypoints.getFirst(), waypoints.getLast()))
          .as(input)
          .isEmpty();
      assertThat(strayOf(trajectory, path.edges())).as(input).isLessThan(1e-8);
    }
  }

  /** How far the control points of a piece are from the nearest edge, at most. */
  private static double strayOf(Trajectory trajectory, List<Curve> edges) {
    return IntStream.range(0, trajectory.times().length - 1)
        .mapToObj(trajectory::segment)
        .mapToDouble(
            piece -> edges.stream().mapToDouble(edge -> stray(piece, edge)).min().orElseThrow())
        .max()
        .orElseThrow();
  }

  /** A blend is run at a steady pace, and a line at any. */
  private static double stray(Curve piece, Curve edge) {
    double most = 0;
    for (int i = 0; i <= 16; i++) {
      double[] q = Toys.at(piece, i / 16.0);
      double s =
          edge.degree() == 1
              ? Math.min(
                  1,
                  JointSpace.distance(edge.start(), q)
                      / JointSpace.distance(edge.start(), edge.end()))
              : i / 16.0;
      most = Math.max(most, JointSpace.distance(q, Toys.at(edge, s)));
    }
    return most;
  }

  private double decades(double least, double count) {
    return least * Math.pow(10, random.nextDouble(count));
  }

  private static double[] moved(int joint, double by) {
    double[] q = Toys.home().clone();
    q[joint] += by;
    return q;
  }
}
