package dev.cover.internal.robot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.scene.Toys;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.junit.jupiter.api.Test;

class KinematicsTest {
  private final SplittableRandom random = new SplittableRandom(3);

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
