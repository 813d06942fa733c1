package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Toys;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

/** The bounds on how an arm moves, against the motion of its corners. */
class ArmShapeTest {
  private static final List<Arm> ARMS =
      List.of(Toys.panda(), Toys.crane(new Shape.Box(0.02, 0.05, 0.1)));

  private final SplittableRandom random = new SplittableRandom(4);

  @Test
  void noPointBendsMoreThanItsBoundAsSeenFromAnyEarlierFrame() {
    double step = 1e-3;
    for (int trial = 0; trial < 4000; trial++) {
      Arm arm = ARMS.get(trial % 8 == 0 ? 0 : 1);
      ArmShape shape = new ArmShape(arm);
      Curve curve =
          Toys.curve(arm.robot(), random.nextInt(1, 5), Math.pow(random.nextDouble(), 3), random);
      double[] rates = new double[curve.start().length];
      double[] changes = new double[rates.length];
      ArmShape.derivatives(curve, rates, changes);
      int part = random.nextInt(shape.parts());
      int seenFrom = random.nextInt(shape.frame(part) + 1);
      double s = random.nextDouble(step, 1 - step);
      List<Vector3D> points =
          DoubleStream.of(s - step, s, s + step)
              .mapToObj(at -> point(shape, part, seenFrom, Toys.at(curve, at)))
              .toList();
      double bend = points.get(0).add(-2, points.get(1)).add(points.get(2)).norm() / (step * step);
      assertThat(bend)
          .as("trial %d", trial)
          .isLessThan(shape.bend(part, seenFrom, rates, changes) + 1e-6);
    }
  }

  @Test
  void noPointIsDisplacedFurtherThanTheDeviation() {
    for (Arm arm : ARMS) {
      ArmShape shape = new ArmShape(arm);
      Deviation deviation = new Deviation(arm);
      for (int trial = 0; trial < 200; trial++) {
        Curve line = Toys.curve(arm.robot(), 1, 0.01, random);
        double most =
            IntStream.range(0, shape.parts())
                .mapToDouble(
                    part ->
                        point(shape, part, 0, line.start())
                            .distance(point(shape, part, 0, line.end())))
                .max()
                .orElseThrow();
        assertThat(deviation.between(line.start(), line.end())).isBetween(most - 1e-12, 4 * most);
      }
    }
  }

  private static Vector3D point(ArmShape shape, int part, int seenFrom, double[] q) {
    Kinematics kinematics = new Kinematics(shape.arm().robot());
    double[] X_WF = new double[kinematics.bufferSize()];
    kinematics.frames(q, X_WF);
    double[] X_AF = new double[Rigid.SIZE];
    Rigid.relative(X_WF, Rigid.SIZE * seenFrom, Rigid.SIZE * shape.frame(part), X_AF);
    double[] corner = new double[3];
    shape.core(part).support(1, 1, 1, corner);
    return AffineTransformMatrix3D.of(X_AF).apply(Vector3D.of(corner));
  }
}
