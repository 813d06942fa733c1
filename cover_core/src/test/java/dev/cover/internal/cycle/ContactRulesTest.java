package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContactRulesTest {
  private final Scene scene = Fetching.read(Fetching.SCENE);
  private final ContactRules rules = new ContactRules(scene, scene.tasks().getFirst());

  /** The arm with the brick, or its place in the hand, at a height above the floor. */
  private Curve above(double height) {
    AffineTransformMatrix3D X_WT =
        rules.job.grasps().getFirst().X_WT(new double[] {0.5, 0.1, 0.03 + height}, 0);
    double[] home = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};
    return Curve.point(new InverseKinematics(scene.robot()).solve(X_WT, home).orElseThrow());
  }

  private Obstacles at(PickAndPlace.Site site) {
    return rules.at(site, Poses.upright(new double[] {0.5, 0.1, 0.03, 0})).fixed(0);
  }

  private static ArmShape holding(ContactRules rules) {
    return rules.holding(rules.held(rules.job.grasps().getFirst(), 0, 0));
  }

  private static boolean isFree(ArmShape shape, Obstacles obstacles, Curve curve) {
    return new CollisionChecker(World.of(shape, Task.ANY_TILT, obstacles)).isFree(curve);
  }

  @ParameterizedTest
  @CsvSource({
    "-0.0015, false, false",
    "0, true, false",
    "0.0079, true, false",
    // Inverse kinematics may have missed the grasp by this much.
    "0.00801, true, false",
    "0.0081, true, true"
  })
  void theHeldObjectMayRestOnItsSupportOnlyOnAStretch(
      double height, boolean onStretch, boolean elsewhere) {
    ArmShape holding = holding(rules);
    assertThat(isFree(holding, at(rules.job.pick()), above(height))).isEqualTo(onStretch);
    assertThat(isFree(holding, rules.open.fixed(0), above(height))).isEqualTo(elsewhere);
    assertThat(isFree(holding, at(rules.job.place()), above(height))).isEqualTo(elsewhere);
  }

  @Test
  void theHandMayComeNearTheSupportButNotTouchIt() {
    assertThat(isFree(rules.empty, at(rules.job.pick()), above(-0.028))).isTrue();
    assertThat(isFree(rules.empty, rules.open.fixed(0), above(-0.028))).isFalse();
    assertThat(isFree(rules.empty, at(rules.job.pick()), above(-0.033))).isFalse();
  }

  @Test
  void closingFingersMeetWhatNeitherOpenNorClosedOnesDo() {
    Scene thin =
        Fetching.read(
            Fetching.SCENE
                .replace("0.08, 0.04, 0.06", "0.08, 0.004, 0.06")
                .replace("closed: 0.02", "closed: 0.002"));
    ContactRules narrow = new ContactRules(thin, thin.tasks().getFirst());
    Obstacles pin =
        Obstacles.of(
            List.of(
                new PlacedObstacle(
                    "pin",
                    new Shape.Sphere(0.001),
                    Poses.upright(new double[] {0.5, 0.13, 0.04, 0}),
                    0)));
    assertThat(isFree(narrow.empty, pin, above(0))).isTrue();
    assertThat(isFree(holding(narrow), pin, above(0))).isTrue();
    assertThat(isFree(narrow.closing(narrow.job.grasps().getFirst()), pin, above(0))).isFalse();
  }
}
