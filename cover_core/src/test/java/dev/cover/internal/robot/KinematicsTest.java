package dev.cover.internal.robot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.Toys;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KinematicsTest {
  private final SplittableRandom random = new SplittableRandom(3);

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 17, 65})
  void aBatchGivesTheFramesOfEachConfiguration(int count) {
    for (Arm arm : List.of(Toys.panda(), Toys.crane(new Shape.Sphere(0.1)))) {
      Kinematics kinematics = new Kinematics(arm.robot());
      double[][] batch =
          Stream.generate(() -> JointSpace.sample(arm.robot(), random))
              .limit(count)
              .toArray(double[][]::new);
      double[] all = kinematics.framesOfAll(batch);
      double[] one = new double[kinematics.bufferSize()];
      for (int i = 0; i < count; i++) {
        kinematics.frames(batch[i], one);
        assertThat(Arrays.copyOfRange(all, i * one.length, (i + 1) * one.length))
            .containsExactly(one, within(1e-14));
      }
    }
  }

  @Test
  void anInverseSolutionIsAtThePoseAndWithinTheLimits() {
    Robot robot = Toys.panda().robot();
    Kinematics kinematics = new Kinematics(robot);
    InverseKinematics solver = new InverseKinematics(robot);
    int solved = 0;
    for (int trial = 0; trial < 300; trial++) {
      AffineTransformMatrix3D X_WT = kinematics.toolPose(JointSpace.sample(robot, random));
      Optional<double[]> q = solver.solve(X_WT, JointSpace.sample(robot, random));
      if (q.isPresent()) {
        solved++;
        assertThat(kinematics.toolPose(q.get()).toArray())
            .containsExactly(X_WT.toArray(), within(1e-8));
        assertThat(JointRanges.violation(robot, q.get())).isEmpty();
      }
    }
    assertThat(solved).isGreaterThan(60);
    assertThat(solver.solve(Poses.fromXyzRpy(2, 0, 0.5, 0, 0, 0), Toys.home())).isEmpty();
  }
}
