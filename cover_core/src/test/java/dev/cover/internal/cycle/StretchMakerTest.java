package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class StretchMakerTest {
  private final Scene scene = Fetching.read(Fetching.SCENE);
  private final Kinematics kinematics = new Kinematics(scene.robot());
  private final StretchMaker maker = new StretchMaker(scene.robot());

  /** Random postures include those near a singularity, where a line in joint space bends most. */
  @Test
  void aStretchKeepsToItsLineFromAnyPosture() {
    SplittableRandom random = new SplittableRandom(2);
    int made = 0;
    for (int i = 0; i < 300; i++) {
      double[] from = JointSpace.sample(scene.robot(), random);
      AffineTransformMatrix3D X_WT = kinematics.toolPose(from);
      Vector3D direction = Vector3D.of(random.doubles(3, -1, 1).toArray()).normalize();
      Stretch stretch =
          maker.make(from, X_WT, direction, 0.1, StretchMaker.RunOut.LONG).orElse(null);
      made += stretch == null ? 0 : 1;
      for (Curve curve : stretch == null ? List.<Curve>of() : stretch.near()) {
        for (double s = 0; s <= 1; s += 0.125) {
          double[] q = new double[from.length];
          curve.at(s, q);
          AffineTransformMatrix3D moved = X_WT.inverse().multiply(kinematics.toolPose(q));
          double[] m = moved.toArray();
          assertThat(X_WT.applyVector(moved.apply(Vector3D.ZERO)).reject(direction).norm())
              .isLessThan(1e-3);
          assertThat((m[0] + m[5] + m[10] - 1) / 2).isGreaterThan(Math.cos(0.01));
        }
      }
    }
    assertThat(made).isGreaterThan(100);
  }

  @Test
  void theEndOfAStretchMustBeFreeInTheOpen() {
    double[] home = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};
    AffineTransformMatrix3D X_WT = kinematics.toolPose(home);
    Stretch down =
        maker.make(home, X_WT, Vector3D.Unit.MINUS_Z, 0.05, StretchMaker.RunOut.LONG).orElseThrow();
    ArmShape arm = new ArmShape(scene.tasks().getFirst().arm());
    CollisionChecker free = new CollisionChecker(World.of(arm, Task.ANY_TILT));
    PlacedObstacle plate =
        new PlacedObstacle(
            "plate", new Shape.Box(0.2, 0.2, 0.001), X_WT.translate(0, 0, -0.06), 0.006);
    CollisionChecker abovePlate =
        free.in(World.of(arm, Task.ANY_TILT, Obstacles.of(List.of(plate))));

    assertThat(down.obstruction(free, free)).isEmpty();
    assertThat(down.obstruction(free, abovePlate)).contains("plate");
  }
}
