package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.audit.SampledMotion;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.Toys;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CollisionCheckerTest {
  private static final Arm PANDA = Toys.panda();
  private static final double[] STRETCHED = {0, 1.2, 0, -0.3, 0, 1.6, 0.8};

  private final SplittableRandom random = new SplittableRandom(5);

  @Test
  void aPeaBesideAnArcIsFreeOnlyBeyondItsClearanceAndTolerance() {
    Arm crane = Toys.crane(new Shape.Sphere(0.002));
    Movable pea =
        new Movable("pea", new Shape.Sphere(0.003), Toys.region(0, 0, 0, 0, 0, 0, 0, 0), 0.001);
    double touching = 0.002 + 0.003 + 0.001 + Toys.CLEARANCE;
    for (int trial = 0; trial < 300; trial++) {
      double turn = random.nextDouble(0.01, 4);
      double angle = turn * random.nextDouble();
      Curve arc = Curve.line(new double[] {0, 0, 1}, new double[] {turn, 0, 1});
      int side = trial % 2 == 0 ? 1 : -1;
      for (double spare : new double[] {-1e-3, Margins.ROUNDING / 2, 1e-4}) {
        double radius = 1 + side * (touching + spare);
        double[] pose = {radius * Math.cos(angle), radius * Math.sin(angle), 0, 0};
        World world = world(crane).with(List.of(PlacedObstacle.of(pea, pose, Toys.CLEARANCE)));
        assertThat(new CollisionChecker(world).isFree(arc))
            .as("trial %d, %s m", trial, spare)
            .isEqualTo(spare > Margins.ROUNDING);
      }
    }
  }

  @Test
  void aPeaThatOnlyTheBulgeOfABlendReachesIsHit() {
    double[] rest = {0, 0, 0};
    Curve outAndBack = new Curve(new double[][] {rest, {0.06, 0, 0}, rest});
    FixedBody pea = body(new Shape.Sphere(0.001), Vector3D.of(0.03, 0, 0));
    assertThat(
            new CollisionChecker(world(Toys.gantry(new Shape.Sphere(0.001)), pea))
                .isFree(outAndBack))
        .isFalse();
  }

  @Test
  void aThinPlateOrRodAnywhereAcrossAStretchedArmsSwingIsHit() {
    Curve swing = Curve.line(turned(-1.5), turned(1.5));
    assertThat(new CollisionChecker(world(PANDA)).isFree(swing)).isTrue();
    for (int trial = 0; trial < 100; trial++) {
      double angle = random.nextDouble(-1, 1);
      Vector3D at =
          new Kinematics(PANDA.robot()).toolPose(turned(angle)).apply(Vector3D.of(0, 0, -0.07));
      Shape thin =
          trial % 2 == 0 ? new Shape.Box(0.1, 0.001, 0.1) : new Shape.Cylinder(0.0005, 0.1);
      CollisionChecker checker = new CollisionChecker(world(PANDA, body(thin, at)));
      assertThat(checker.isFree(swing.start()) && checker.isFree(swing.end())).isTrue();
      assertThat(checker.isFree(swing)).as("at %s rad", angle).isFalse();
    }
  }

  @Test
  void aPeaInsideALinkIsHit() {
    CollisionChecker checker =
        new CollisionChecker(world(PANDA, body(new Shape.Sphere(0.002), Vector3D.of(0, 0, 0.25))));
    assertThat(checker.contact(Toys.home()).orElseThrow().describe())
        .isEqualTo("panda_link1 touches thing");
  }

  @Test
  void anArmInsideACrateIsHitWhetherTheCrateIsABoxOrAShellOfTriangles() {
    Shape.Box box = new Shape.Box(4, 4, 4);
    Shape.Mesh hull =
        ConvexHull.of(
            new Shape.Mesh(
                Convex.of(box, Poses.IDENTITY).boxCorners(),
                new int[] {0, 1, 2, 3, 4, 5, 5, 6, 7},
                false));
    for (Shape crate :
        List.of(box, hull, new Shape.Mesh(hull.vertices(), hull.triangles(), false))) {
      assertThat(new CollisionChecker(world(PANDA, body(crate, Vector3D.ZERO))).isFree(Toys.home()))
          .isFalse();
      assertThat(
              new CollisionChecker(world(PANDA, body(crate, Vector3D.of(4, 0, 0))))
                  .isFree(Toys.home()))
          .isTrue();
    }
  }

  @Test
  void theVerdictOnACurveIsThatOfADenseReplay() {
    int[] verdicts = new int[2];
    for (int trial = 0; trial < 150; trial++) {
      Curve curve = Toys.curve(PANDA.robot(), trial % 2 == 0 ? 1 : 4, 0.4, random);
      Vector3D near =
          new Kinematics(PANDA.robot())
              .toolPose(Toys.at(curve, 0.5))
              .apply(Vector3D.of(random.doubles(3, -0.3, 0.3).toArray()));
      FixedBody body = body(Toys.shape(trial / 2 % 4, 0.2, random), near);
      SampledMotion motion = new SampledMotion(PANDA, Toys.along(curve, 1000));
      boolean free = motion.selfSlack() > 0 && motion.slack(body, Toys.CLEARANCE) > 0;
      assertThat(new CollisionChecker(world(PANDA, body)).isFree(curve))
          .as("trial %d", trial)
          .isEqualTo(free);
      verdicts[free ? 1 : 0]++;
    }
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(30);
  }

  @Test
  void twoLinksThatPassEachOtherKeepTheirClearance() {
    Arm crane = Toys.crane(new Shape.Sphere(0.01));
    Curve past = Curve.line(new double[] {0.3, -0.7, 1}, new double[] {2, 0.4, 1});
    for (double gap : new double[] {0.0199, 0.0201}) {
      Arm.Part post =
          new Arm.Part(
              "post", 1, Poses.fromXyzRpy(1.02 + gap, 0, 0, 0, 0, 0), new Shape.Sphere(0.01));
      Arm arm =
          new Arm(
              crane.robot(),
              List.of(crane.parts().getFirst(), post),
              List.of(new Arm.Pair(0, 1, 0.02)),
              Map.of());
      assertThat(new CollisionChecker(world(arm)).isFree(past)).isEqualTo(gap > 0.02);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
  void whatIsNotFiniteIsNeverFree(double angle) {
    CollisionChecker checker = new CollisionChecker(world(PANDA));
    assertThat(checker.isFree(turned(angle))).isFalse();
    assertThat(checker.isFree(Curve.line(turned(0), turned(angle)))).isFalse();
  }

  private static double[] turned(double angle) {
    double[] q = STRETCHED.clone();
    q[0] = angle;
    return q;
  }

  private static FixedBody body(Shape shape, Vector3D at) {
    return new FixedBody("thing", shape, AffineTransformMatrix3D.createTranslation(at), List.of());
  }

  private static World world(Arm arm, FixedBody... fixed) {
    return World.of(new Task("task", List.of(), List.of(), arm, List.of(fixed)), Toys.CLEARANCE);
  }
}
