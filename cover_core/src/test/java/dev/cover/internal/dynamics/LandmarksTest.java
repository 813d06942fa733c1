package dev.cover.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.TestScenes;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LandmarksTest {
  private static final double SMALL = 1e-5;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{cylinder: {radius: 0.03, height: 0.18}, rpy: [0, 1.5708, 0]}",
        "{box: {size: [0.2, 0.04, 0.1]}, xyz: [0, 0, 0.03]}",
        "{box: {size: [0.03, 0.03, 0.03]}}"
      })
  void theyStrayNearlyAsFarAsAnyCornerOfTheArmAndItsLoad(String holding) {
    String scene =
        """
        robot: panda
        clearance: 0.005
        controller: {}
        poses:
          home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        tasks:
          carry: {from: home, to: home, holding: %s}
        """
            .formatted(holding);
    ArmShape shape = new ArmShape(TestScenes.parse(scene).tasks().getFirst().arm());
    Plant plant = Plant.of(shape);
    InverseDynamics model = new InverseDynamics(plant.robot(), plant.dynamics().orElseThrow());
    SplittableRandom random = new SplittableRandom(1);
    double least = 1;
    for (int trial = 0; trial < 300; trial++) {
      double[] q = JointSpace.sample(plant.robot(), random);
      // The wrist's joints are the softest.
      double[] error = new double[q.length];
      Arrays.setAll(error, j -> random.nextDouble(-SMALL, SMALL) * (j < 4 ? 1 : 4));
      model.place(q);
      double[] shifts = new double[plant.landmarks().size()];
      new Compliance(plant.landmarks(), plant.controller().orElseThrow(), model)
          .addShifts(error, 1, shifts);
      least = Math.min(least, Landmarks.furthest(shifts) / furthestCorner(shape, q, error));
    }
    // The retimer's headroom pays for the rest.
    assertThat(least).isGreaterThan(0.85);
  }

  private static double furthestCorner(ArmShape shape, double[] q, double[] error) {
    double[] moved = new double[q.length];
    Arrays.setAll(moved, j -> q[j] + error[j]);
    Kinematics kinematics = new Kinematics(shape.arm().robot());
    double[] before = new double[kinematics.bufferSize()];
    double[] after = new double[before.length];
    kinematics.frames(q, before);
    kinematics.frames(moved, after);
    double furthest = 0;
    for (int part = 0; part < shape.parts(); part++) {
      double[] p = shape.core(part).boxCorners();
      int frame = Rigid.SIZE * shape.frame(part);
      double[] shifts = new double[p.length];
      for (int i = 0; i < p.length; i++) {
        int at = i - i % 3;
        shifts[i] =
            Rigid.apply(after, frame, i % 3, p[at], p[at + 1], p[at + 2])
                - Rigid.apply(before, frame, i % 3, p[at], p[at + 1], p[at + 2]);
      }
      furthest = Math.max(furthest, Landmarks.furthest(shifts));
    }
    return furthest;
  }
}
