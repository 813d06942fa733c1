package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.TestScenes;
import org.junit.jupiter.api.Test;

class DeviationTest {
  @Test
  void anArmWithAnyJointWholeTurnsOffIsNotWhereItShouldBe() {
    Scene scene = TestScenes.parse(TestScenes.CELL);
    Deviation deviation = new Deviation(scene.tasks().getFirst().arm());
    double[] home = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};
    assertThat(deviation.between(home, home)).isZero();
    for (int joint = 0; joint < home.length; joint++) {
      for (int turns : new int[] {-2, -1, 1, 2}) {
        double[] wound = home.clone();
        wound[joint] += turns * 2 * Math.PI;
        assertThat(deviation.between(wound, home)).isGreaterThan(10 * scene.clearance());
      }
    }
  }
}
