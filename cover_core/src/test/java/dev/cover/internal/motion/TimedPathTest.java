package dev.cover.internal.motion;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.audit.SampledMotion;
import dev.cover.internal.audit.Spline;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.planning.TimedPath;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.Toys;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimedPathTest {
  private static final Arm GANTRY = Toys.gantry(new Shape.Sphere(0.01));

  /** A quintic from rest to rest peaks at these multiples of distance over time's powers. */
  private static final double[] PEAKS = {1, 15 / 8.0, 10 / Math.sqrt(3), 60};

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aLimitIsProvedJustAboveTheQuinticsPeakAndNeverBelow(int order) {
    double[][] rest = {{0}, {0}};
    Trajectory step = new Trajectory(new double[] {0, 1}, new double[][] {{0}, {1}}, rest, rest);
    for (double fraction : new double[] {0.9999, 1.0001}) {
      double[] limits = {100, 100, 100, 100};
      limits[order] = fraction * PEAKS[order];
      Joint joint = new Joint("j", -1, limits[0], limits[1], limits[2], limits[3]);
      Robot robot =
          new Robot(
              "one", "base", "tool", List.of(joint), List.of(), Poses.IDENTITY, Linkage.PLAIN);
      assertThat(LimitChecker.violation(robot, step).isEmpty()).isEqualTo(fraction > 1);
      assertThat(new Spline(step).fault(robot, new double[] {0}, new double[] {1}).isEmpty())
          .isEqualTo(fraction > 1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-4, 1e-3, 0.01, 0.1})
  void aBlendOfAnyWidthIsTakenSlowlyEnough(double blend) {
    List<double[]> corner =
        List.of(new double[] {-0.5, 0, 0}, new double[3], new double[] {0, 0.5, 0});
    assertThat(
            TimedPath.of(
                new ArmShape(GANTRY),
                new BlendedPath(GANTRY.robot(), corner, new double[] {0, blend, 0})))
        .isPresent();
  }

  @Test
  void aPathThatLeavesAJointsRangeIsNoMotion() {
    assertThat(
            TimedPath.of(
                new ArmShape(GANTRY),
                BlendedPath.stopping(
                    GANTRY.robot(), List.of(new double[3], new double[] {1.001, 0, 0}))))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 1e-3, 0.02})
  void aSharpCornerBetweenTwoGrazingObstaclesIsTakenWithoutStopping(double spare) {
    List<double[]> corner =
        List.of(new double[] {-0.5, 0, 0}, new double[3], new double[] {0, 0.5, 0});
    double gap = 0.01 + Toys.CLEARANCE + spare;
    List<FixedBody> bodies =
        List.of(block(-0.1 - gap, 0.1 + gap), block(0.1 + gap, 0), block(0, -0.1 - gap));
    Task task =
        Toys.task(GANTRY, corner.getFirst(), corner.getLast(), bodies.toArray(FixedBody[]::new));
    BlendedPath path =
        BlendedPath.smooth(new CollisionChecker(World.of(task, Toys.CLEARANCE)), corner)
            .orElseThrow();

    assertThat(path.blends()[1]).isPositive();
    SampledMotion motion =
        new SampledMotion(GANTRY, new Spline(path.trajectory(JerkLimit.NONE)).configurations());
    assertThat(bodies).allMatch(body -> motion.slack(body, Toys.CLEARANCE) > 0);
  }

  @Test
  void aMotionPlannedFromScratchPassesAThinWallAtItsClearance() {
    double[] from = {-1, 0.6, 0, -1.6, 0, 2.2, 0.8};
    double[] to = {1, 0.6, 0, -1.6, 0, 2.2, 0.8};
    FixedBody wall =
        new FixedBody(
            "wall",
            new Shape.Box(0.6, 0.001, 1.2),
            Poses.fromXyzRpy(0.65, 0, 0, 0, 0, 0),
            List.of());
    Arm panda = Toys.panda();
    World world = World.of(Toys.task(panda, from, to, wall), Toys.CLEARANCE);
    assertThat(new CollisionChecker(world).isFree(Curve.line(from, to))).isFalse();
    for (int seed = 0; seed < 12; seed++) {
      Spline spline =
          new Spline(
              SingleQueryPlanner.plan(world, List.of(from), List.of(to), seed, () -> false)
                  .orElseThrow()
                  .trajectory());
      SampledMotion motion = new SampledMotion(panda, spline.configurations());
      assertThat(spline.fault(panda.robot(), from, to)).isEmpty();
      assertThat(Math.min(motion.selfSlack(), motion.slack(wall, Toys.CLEARANCE)))
          .as("seed %d", seed)
          .isPositive();
    }
  }

  private static FixedBody block(double x, double y) {
    return new FixedBody(
        "block", new Shape.Box(0.2, 0.2, 0.2), Poses.fromXyzRpy(x, y, 0, 0, 0, 0), List.of());
  }
}
