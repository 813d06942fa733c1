package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.TestScenes;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeewayTest {
  private static final double CLEARANCE = 0.03;
  private static final double[] HOME = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};

  @ParameterizedTest
  @CsvSource({"0, null", "0.005, null", "0.002, '{box: {size: [0.3, 0.04, 0.04]}}'"})
  void anArmThatIsNearDoesNotTouchItselfOnItsWayToThePath(double selfClearance, String held) {
    Task task = task(selfClearance, held);
    CollisionChecker proved = new CollisionChecker(World.of(task, CLEARANCE));
    CollisionChecker touching = new CollisionChecker(World.of(task(0, held), 0));
    Leeway leeway = new Leeway(task.arm(), CLEARANCE);
    Random random = new Random(3);
    int near = 0;
    int touchingWithinClearance = 0;
    for (int border = 0; border < 40; border++) {
      double[] onPath = nearlyTouching(proved, task.arm(), random);
      for (int trial = 0; trial < 50; trial++) {
        double[] q = onPath.clone();
        double size = 0.04 * Math.pow(random.nextDouble(), 2);
        for (int j = 0; j < q.length; j++) {
          q[j] += size * random.nextGaussian();
        }
        boolean isFree = touching.isFree(Curve.line(q, onPath));
        if (leeway.isNear(q, onPath, 0)) {
          near++;
          assertThat(isFree).isTrue();
        } else if (!isFree && leeway.deviation().between(q, onPath) < CLEARANCE) {
          touchingWithinClearance++;
          assertThat(leeway.linksAtRisk(q, onPath, 0, 0).orElseThrow()).contains("mm from panda_");
        }
      }
      assertThat(leeway.isNear(onPath, onPath, 0)).isTrue();
      assertThat(leeway.isNear(onPath, onPath, selfClearance + 0.015)).isFalse();
    }
    assertThat(near).isGreaterThan(50);
    assertThat(touchingWithinClearance).isGreaterThan(20);
  }

  @Test
  void linksThatAreFarApartLeaveTheWholeClearance() {
    Leeway leeway = new Leeway(task(0, "null").arm(), CLEARANCE);
    for (int joint = 0; joint < 5; joint++) {
      double[] q = HOME.clone();
      while (leeway.deviation().between(q, HOME) < CLEARANCE) {
        assertThat(leeway.isNear(q, HOME, 0)).isTrue();
        q[joint] += 0.002;
      }
      assertThat(leeway.isNear(q, HOME, 0)).isFalse();
      assertThat(leeway.linksAtRisk(q, HOME, 0, 0)).isEmpty();
    }
    assertThat(leeway.isNear(HOME, HOME, 0.005)).isTrue();
    assertThat(leeway.isNear(HOME, HOME, Double.NaN)).isFalse();
  }

  /** A free configuration a little short of one that is not. */
  private static double[] nearlyTouching(CollisionChecker checker, Arm arm, Random random) {
    double[] blocked;
    do {
      blocked =
          arm.robot().joints().stream()
              .mapToDouble(joint -> random.nextDouble(joint.lower(), joint.upper()))
              .toArray();
    } while (checker.isFree(blocked));
    Curve line = Curve.line(HOME, blocked);
    double[] q = blocked.clone();
    for (double s = 1; !checker.isFree(q); s -= 0.001) {
      line.at(s, q);
    }
    return q;
  }

  private static Task task(double selfClearance, String held) {
    return TestScenes.parse(
            """
            robot: panda
            clearance: 0.03
            self_clearance: %s
            poses: {a: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}}
            tasks: {go: {from: [a], to: [a], holding: %s}}
            """
                .formatted(selfClearance, held))
        .tasks()
        .getFirst();
  }
}
