package dev.cover.internal.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.cycle.Fetching;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ParabolicRampsTest {
  private final Arm arm = Fetching.read(Fetching.SCENE).tasks().getFirst().arm();
  private final Robot robot = arm.robot();
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aWayThroughAnyStatesKeepsEveryLimitAndRestsAtItsEnds() {
    for (int trial = 0; trial < 300; trial++) {
      double size = Math.pow(10, random.nextDouble(-3, 0));
      List<JointState> states =
          List.of(state(size, 0), state(size, 0.95), state(size, 0.95), state(size, 0));
      HermiteSpline whole = new HermiteSpline(states.getFirst());
      for (int i = 1; i < states.size(); i++) {
        whole.then(
            new ParabolicRamps(robot, states.get(i - 1), states.get(i))
                .spline(random.nextBoolean())
                .orElseThrow());
      }

      Trajectory motion = whole.smoothed(robot, JerkLimit.of(arm));

      assertThat(LimitChecker.violation(robot, motion)).as("trial %d", trial).isEmpty();
      int last = motion.times().length - 1;
      assertThat(motion.positions()[0]).isEqualTo(states.getFirst().q());
      assertThat(motion.positions()[last]).isEqualTo(states.getLast().q());
      for (double[] rates :
          List.of(
              motion.velocities()[0],
              motion.accelerations()[0],
              motion.velocities()[last],
              motion.accelerations()[last])) {
        assertThat(rates).containsOnly(new double[] {0}, within(0.0));
      }
    }
  }

  @Test
  void fromRestToRestItTakesHardlyLongerThanTheSlowestJointsTrapezoid() {
    for (int trial = 0; trial < 100; trial++) {
      JointState from = state(1, 0);
      JointState to = state(1, 0);
      double least = 0;
      for (int j = 0; j < from.q().length; j++) {
        double distance = Math.abs(to.q()[j] - from.q()[j]);
        double acceleration = robot.joints().get(j).maxAcceleration();
        double peak =
            Math.min(robot.joints().get(j).maxVelocity(), Math.sqrt(distance * acceleration));
        least = Math.max(least, distance / peak + peak / acceleration);
      }

      int ticks = new ParabolicRamps(robot, from, to).spline(true).orElseThrow().ticks();

      assertThat(ticks * HermiteSpline.TICK).isBetween(least, 1.02 * least + 0.02);
    }
  }

  /** Near the middle of each joint's range, at up to a share of its top speed. */
  private JointState state(double spread, double speed) {
    return new JointState(
        robot.joints().stream()
            .mapToDouble(j -> (j.lower() + j.upper()) / 2 + spread * random.nextDouble(-0.7, 0.7))
            .toArray(),
        robot.joints().stream()
            .mapToDouble(j -> speed * j.maxVelocity() * random.nextDouble(-1, 1))
            .toArray());
  }
}
