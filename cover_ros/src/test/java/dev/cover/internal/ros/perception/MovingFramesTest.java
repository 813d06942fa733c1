package dev.cover.internal.ros.perception;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.ros.outcome.RefusedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A camera that moves, and whose transforms are late or lost. Times are in milliseconds. */
class MovingFramesTest {
  private static final long MILLIS = 1_000_000;

  private Transforms transforms;
  private Perception perception;
  private long now;

  private record Delivery(long arrives, Runnable action) {}

  @BeforeEach
  void begin() {
    transforms = new Transforms();
    perception = new Perception(transforms, () -> now * MILLIS);
    perception.expect("base", List.of("ball", "tagged"), Map.of("tagged", "tag"));
    now = 0;
  }

  private static Pose at(double x) {
    return new Pose(x, 0, 0, 0, 0, 0, 1);
  }

  /** Nothing arrives before it was measured. */
  private Stamp stamp(long time) {
    now = Math.max(now, time);
    return new Stamp(time * MILLIS, now * MILLIS);
  }

  private void moveCamera(double x, long time) {
    transforms.add("base", "camera", at(x), stamp(time), false);
  }

  private void see(String name, Pose pose, long time) {
    if (name.equals("tagged")) {
      transforms.add("camera", "tag", pose, stamp(time), false);
    } else {
      perception.add(new ObstacleObservation(name, "camera", pose, stamp(time)));
    }
  }

  private double x(String name) throws RefusedException {
    return perception.latest(name).X_FS().x();
  }

  private void assertNoTransform(String name) {
    assertThatThrownBy(() -> x(name)).hasMessageContainingAll("no transform", name);
  }

  /** The obstacle stands at x = 0, and each sighting carries its time as its y. */
  @ParameterizedTest
  @ValueSource(strings = {"ball", "tagged"})
  void whatIsBelievedIsTrueAndRecentWhateverIsLateOrLost(String name) {
    int believed = 0;
    int asked = 0;
    for (int seed = 0; seed < 200; seed++) {
      begin();
      Random random = new Random(seed);
      long outage = random.nextInt(1000, 4000);
      long recovery = outage + random.nextInt(2500);
      List<Delivery> deliveries = new ArrayList<>();
      for (long t = 1000; t < 6000; t += 1 + random.nextInt(60)) {
        long time = t;
        double x = Math.sin(time / 1000.0);
        long arrives = time + random.nextInt(100);
        if (random.nextBoolean()) {
          deliveries.add(
              new Delivery(arrives, () -> see(name, new Pose(-x, time, 0, 0, 0, 0, 1), time)));
        } else if (time < outage || time > recovery) {
          deliveries.add(new Delivery(arrives, () -> moveCamera(x, time)));
        }
      }
      deliveries.sort(Comparator.comparingLong(Delivery::arrives));
      for (Delivery next : deliveries) {
        now = next.arrives;
        next.action.run();
        asked++;
        try {
          Pose pose = perception.latest(name).X_FS();
          // The chord of half a second of this sine is within 1/32 of it.
          assertThat(pose.x()).as("seed %d", seed).isCloseTo(0, within(1 / 32.0));
          assertThat(now - pose.y()).as("seed %d", seed).isLessThan(1500);
          believed++;
        } catch (RefusedException refusal) {
          assertThat(refusal.reason()).contains(name);
        }
      }
    }
    assertThat(believed).isGreaterThan(asked * 2 / 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ball", "tagged"})
  void oneSampleAnswersOnlyForItsOwnTimeHoweverOftenItComes(String name) throws RefusedException {
    for (long offset : new long[] {-900, -1, 0, 1, 900}) {
      begin();
      moveCamera(1, 1000);
      moveCamera(1, 1000);
      see(name, at(10), 1000 + offset);
      if (offset == 0) {
        assertThat(x(name)).isEqualTo(11);
      } else {
        assertNoTransform(name);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ball", "tagged"})
  void aStillLinkHoldsUntilItsNextSampleIsOverdue(String name) throws RefusedException {
    moveCamera(1, 1000);
    moveCamera(1, 2000);
    see(name, at(10), 3900);
    assertThat(x(name)).isEqualTo(11);
    see(name, at(20), 4100);
    now = 4601;
    assertNoTransform(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ball", "tagged"})
  void aPoseStandsInForANewerOneForHalfASecond(String name) throws RefusedException {
    moveCamera(0, 1000);
    moveCamera(1, 1100);
    see(name, at(10), 1100);
    assertThat(x(name)).isEqualTo(11);
    for (long time = 1200; time <= 1700; time++) {
      see(name, at(20), time);
      assertThat(x(name)).isEqualTo(11);
    }
    now = 1701;
    assertNoTransform(name);
    moveCamera(2, 1700);
    assertThat(x(name)).isEqualTo(22);
  }

  @Test
  void absenceDoesNotStandInForAPose() {
    moveCamera(0, 1000);
    moveCamera(1, 1100);
    see("ball", null, 1100);
    see("ball", at(10), 1150);
    assertNoTransform("ball");
  }

  @Test
  void lateAbsenceDoesNotEraseAPoseThatAwaitsItsTransform() throws RefusedException {
    moveCamera(0, 1000);
    see("ball", at(10), 1100);
    see("ball", null, 1050);
    moveCamera(2, 1200);
    assertThat(x("ball")).isEqualTo(11);
  }

  @Test
  void aPoseWithoutAStampStaysWhereTheCameraWasAtItsReceipt() throws RefusedException {
    moveCamera(0, 1000);
    perception.add(new ObstacleObservation("ball", "camera", at(10), new Stamp(0, 1100 * MILLIS)));
    moveCamera(2, 1200);
    moveCamera(9, 1300);
    assertThat(x("ball")).isEqualTo(11);
  }

  @Test
  void aGivenPoseWithoutAStampNeedsARecentTransform() throws RefusedException {
    moveCamera(0, 1000);
    moveCamera(1, 1100);
    ObstacleObservation soon =
        new ObstacleObservation("ball", "camera", at(10), new Stamp(0, 1600 * MILLIS));
    assertThat(perception.locate(soon).X_FS().x()).isEqualTo(11);
    ObstacleObservation later =
        new ObstacleObservation("ball", "camera", at(10), new Stamp(0, 1601 * MILLIS));
    assertThatThrownBy(() -> perception.locate(later)).hasMessageContaining("no transform");
  }

  @Test
  void anOlderTransformDoesNotMakeAStampFromTheFutureFresh() throws RefusedException {
    moveCamera(1, 1000);
    moveCamera(1, 5000);
    perception.add(
        new ObstacleObservation("ball", "camera", at(10), new Stamp(9000 * MILLIS, 5100 * MILLIS)));
    assertThat(perception.latest("ball").stamp().isFresh(5100 * MILLIS, 2)).isFalse();
  }
}
