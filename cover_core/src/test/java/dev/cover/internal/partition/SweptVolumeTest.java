package dev.cover.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Toys;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class SweptVolumeTest {
  private final SplittableRandom random = new SplittableRandom(7);

  @Test
  void atEveryLevelAPieceHoldsItsPartAtEveryInstant() {
    List<Arm> arms =
        List.of(
            Toys.panda(),
            Toys.crane(new Shape.Sphere(0.01)),
            Toys.crane(new Shape.Box(0.3, 0.1, 0.02)));
    for (int trial = 0; trial < 300; trial++) {
      Arm arm = arms.get(trial % 3);
      Curve edge = Toys.curve(arm.robot(), trial % 2 == 0 ? 1 : 4, random.nextDouble(), random);
      SweptVolume sweptVolume = new SweptVolume(new ArmShape(arm), edge);
      Kinematics kinematics = new Kinematics(arm.robot());
      double[] X_WF = new double[kinematics.bufferSize()];
      for (int instant = 0; instant < 20; instant++) {
        double s = random.nextDouble();
        kinematics.frames(Toys.at(edge, s), X_WF);
        SweptSegment segment = sweptVolume.segments().get(random.nextInt(arm.parts().size()));
        assertHolds(segment, X_WF);
        while (!segment.isFinest()) {
          segment =
              Math.scalb(s, sweptVolume.finest) < segment.later().first
                  ? segment.earlier()
                  : segment.later();
          assertHolds(segment, X_WF);
        }
      }
    }
  }

  private void assertHolds(SweptSegment segment, double[] X_WF) {
    double[] corner = new double[3];
    segment
        .core()
        .support(random.nextGaussian(), random.nextGaussian(), random.nextGaussian(), corner);
    int at = Rigid.SIZE * segment.sweptVolume.shape.frame(segment.part);
    Vector3D point =
        AffineTransformMatrix3D.of(Arrays.copyOfRange(X_WF, at, at + Rigid.SIZE))
            .apply(Vector3D.of(corner));
    double rounding = segment.core().rounding();
    assertThat(point.distance(Vector3D.of(segment.x, segment.y, segment.z)) + rounding)
        .isLessThan(segment.radius + 1e-12);

    Gjk gjk = new Gjk();
    segment.place(gjk.a);
    gjk.b.set(Convex.hull(point.toArray(), Rigid.identity()));
    assertThat(gjk.apart(segment.margin() - rounding + 1e-12))
        .as("level %d", segment.level)
        .isFalse();
  }
}
