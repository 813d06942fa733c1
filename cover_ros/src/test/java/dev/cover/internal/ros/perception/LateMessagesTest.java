package dev.cover.internal.ros.perception;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.internal.ros.outcome.RefusedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Messages that arrive out of order, twice, or with false stamps. Times are in milliseconds. */
class LateMessagesTest {
  private static final long MILLIS = 1_000_000;
  private static final long EPOCH = 1_700_000_000_000L;
  private static final double MAX_AGE = 2;
  private static final double REFUSED = -1;
  private static final double ABSENT = -2;
  private static final double PROBLEM = -3;

  private Transforms transforms;
  private Perception perception;
  private JointStates joints;

  enum Source {
    BASE_FRAME,
    FIXED_CAMERA,
    TF_FRAME,
    JOINT
  }

  private record Delivery(int measured, int arrives) {}

  @BeforeEach
  void begin() {
    transforms = new Transforms();
    transforms.add("base", "camera", Pose.IDENTITY, Stamp.TIMELESS, true);
    perception = new Perception(transforms);
    perception.expect("base", List.of("ball", "tagged"), Map.of("tagged", "tag"));
    joints = new JointStates();
    joints.expect(List.of("elbow", "wrist"));
  }

  private static long nanos(long time) {
    return (EPOCH + time) * MILLIS;
  }

  private static Stamp stamp(long given, long received) {
    return new Stamp(nanos(given), nanos(received));
  }

  private static Stamp unstamped(long received) {
    return new Stamp(0, nanos(received));
  }

  private void send(Source source, double x, Stamp stamp) {
    Pose pose = x == ABSENT ? null : new Pose(x, 0, 0, 0, 0, 0, 1);
    String problem = x == PROBLEM ? "is reported twice" : "";
    switch (source) {
      case BASE_FRAME ->
          perception.add(new ObstacleObservation("ball", "", pose, stamp, problem, List.of()));
      case FIXED_CAMERA ->
          perception.add(
              new ObstacleObservation("ball", "camera", pose, stamp, problem, List.of()));
      case TF_FRAME -> transforms.add("camera", "tag", pose, stamp, false);
      case JOINT -> joints.add(List.of("elbow"), _ -> x, stamp);
    }
  }

  private double believed(Source source, long now) {
    try {
      if (source == Source.JOINT) {
        return joints.positions(List.of("elbow"), nanos(now), MAX_AGE)[0];
      }
      ObstacleObservation observation =
          perception.latest(source == Source.TF_FRAME ? "tagged" : "ball");
      if (!observation.stamp().isFresh(nanos(now), MAX_AGE)) {
        return REFUSED;
      }
      if (!observation.error().isEmpty()) {
        return PROBLEM;
      }
      return observation.X_FS() == null ? ABSENT : observation.X_FS().x();
    } catch (RefusedException refusal) {
      return REFUSED;
    }
  }

  /** Measurements of about two seconds, of which each is lost, delivered, or delivered twice. */
  private static List<Delivery> shuffled(Random random, int maxDelay) {
    List<Delivery> deliveries = new ArrayList<>();
    for (int time = 1; time < 2000; time += 1 + random.nextInt(80)) {
      for (int copies = random.nextInt(3); copies > 0; copies--) {
        deliveries.add(new Delivery(time, time + random.nextInt(maxDelay)));
      }
    }
    deliveries.sort(Comparator.comparingLong(Delivery::arrives));
    return deliveries;
  }

  @ParameterizedTest
  @EnumSource
  void theNewestMeasurementCountsInAnyOrderOfArrival(Source source) {
    for (int seed = 0; seed < 100; seed++) {
      begin();
      Random random = new Random(seed);
      long skew = random.nextInt(-50, 51);
      int newest = 0;
      for (Delivery next : shuffled(random, 1900)) {
        send(source, next.measured, stamp(next.measured + skew, next.arrives));
        newest = Math.max(newest, next.measured);
        assertThat(believed(source, next.arrives)).as("seed %d", seed).isEqualTo(newest);
      }
    }
  }

  @Test
  void posesAbsenceAndProblemsFromAllTopicsShareOneOrder() {
    for (int seed = 0; seed < 300; seed++) {
      begin();
      Random random = new Random(seed);
      int newest = 0;
      double expected = REFUSED;
      for (Delivery next : shuffled(random, 1900)) {
        double said = new double[] {next.measured, ABSENT, PROBLEM}[random.nextInt(3)];
        Source source = random.nextBoolean() ? Source.BASE_FRAME : Source.FIXED_CAMERA;
        send(source, said, stamp(next.measured, next.arrives));
        boolean winsTie = said == PROBLEM || expected == ABSENT;
        if (next.measured > newest || (next.measured == newest && winsTie)) {
          newest = next.measured;
          expected = said;
        }
        if (random.nextBoolean()) {
          assertThat(believed(source, next.arrives)).as("seed %d", seed).isEqualTo(expected);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSenderWhoseClockRunsAheadIsNeverBelievedOutOfOrder(Source source) {
    for (int seed = 0; seed < 100; seed++) {
      begin();
      Random random = new Random(seed);
      long skew = random.nextInt(50, 1900);
      int newest = 0;
      for (Delivery next : shuffled(random, 500)) {
        send(source, next.measured, stamp(next.measured + skew, next.arrives));
        double believed = believed(source, next.arrives);
        if (next.measured > newest) {
          newest = next.measured;
          assertThat(believed).as("seed %d", seed).isEqualTo(newest);
        } else {
          assertThat(believed).as("seed %d", seed).isIn((double) newest, REFUSED);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFalseStampFromTheFutureHidesNoObstacleAndIsOverInASecond(Source source) {
    for (long lead = 100; lead < 1e11; lead *= 3) {
      begin();
      send(source, 7, stamp(lead, 0));
      for (int now = 40; now < 3000; now += 40) {
        send(source, now, stamp(now - 10, now));
        if (now > 1000) {
          assertThat(believed(source, now)).as("lead %d", lead).isEqualTo(now);
        } else if (source != Source.JOINT) {
          assertThat(believed(source, now)).as("lead %d", lead).isIn((double) now, REFUSED);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSenderWhoseClockRestartsIsRefusedUntilItIsSetRight(Source source) {
    for (long behind : new long[] {11_000, 600_000, EPOCH - 1}) {
      begin();
      send(source, 7, stamp(0, 0));
      for (int now = 100; now < 3000; now += 100) {
        send(source, now, stamp(now - behind, now));
        if (source != Source.JOINT || now > 2000) {
          assertThat(believed(source, now)).as("%d behind", behind).isEqualTo(REFUSED);
        }
      }
      send(source, 8, stamp(3000, 3010));
      send(source, 9, stamp(2990, 3020));
      assertThat(believed(source, 3020)).isEqualTo(8);
    }
  }

  @ParameterizedTest
  @EnumSource
  void nothingIsLockedOutWhenTheNodesOwnClockIsSetBack(Source source) {
    send(source, 7, stamp(60_000, 60_000));
    send(source, 8, stamp(0, 10));
    assertThat(believed(source, 10)).isEqualTo(8);
  }

  @ParameterizedTest
  @EnumSource
  void aMessageWithoutAStampIsAsNewAsItsReceipt(Source source) {
    send(source, 1, stamp(0, 10));
    send(source, 2, unstamped(20));
    send(source, 3, unstamped(20));
    send(source, 4, stamp(15, 30));
    assertThat(believed(source, 30)).isEqualTo(3);
    send(source, 5, stamp(25, 40));
    assertThat(believed(source, 40)).isEqualTo(5);
  }

  @Test
  void absenceWithoutAStampDoesNotHideASlowDetectorsPose() {
    send(Source.BASE_FRAME, ABSENT, unstamped(100));
    send(Source.FIXED_CAMERA, 1, stamp(50, 150));
    assertThatThrownBy(() -> perception.latest("ball")).hasMessageContainingAll("ball", "0.050 s");
    send(Source.FIXED_CAMERA, 2, stamp(150, 250));
    assertThat(believed(Source.FIXED_CAMERA, 250)).isEqualTo(2);
  }

  @Test
  void twoDetectionsInOneMessageAreAsNewAsTheNewer() {
    send(Source.BASE_FRAME, ABSENT, stamp(100, 100));
    ObstacleObservation late = new ObstacleObservation("ball", "", Pose.IDENTITY, stamp(50, 200));
    ObstacleObservation recent =
        new ObstacleObservation("ball", "", Pose.IDENTITY, stamp(150, 200));
    ObstacleObservation.gather(List.of(late, recent), _ -> false).forEach(perception::add);
    assertThat(believed(Source.BASE_FRAME, 200)).isEqualTo(PROBLEM);
  }

  @Test
  void aLateTransformDoesNotGiveAFrameBackToItsOldParent() {
    send(Source.TF_FRAME, 1, stamp(100, 100));
    transforms.add("base", "tag", Pose.IDENTITY, stamp(50, 110), false);
    assertThat(believed(Source.TF_FRAME, 110)).isEqualTo(1);
  }

  @Test
  void jointsAreOrderedOneByOneAndMeasuredWithTheOldest() throws RefusedException {
    joints.add(List.of("elbow"), _ -> 1, stamp(130, 100));
    joints.add(List.of("wrist", "elbow"), _ -> 2, stamp(50, 110));
    JointStates.Sample both = joints.sample(List.of("elbow", "wrist"), nanos(120), MAX_AGE);
    assertThat(both.q()).containsExactly(1, 2);
    assertThat(both.measured()).isEqualTo(nanos(50));
    assertThat(joints.sample(List.of("elbow"), nanos(120), MAX_AGE).measured())
        .isEqualTo(nanos(100));
  }

  @Test
  void aGivenPoseYieldsToAnyPoseOrDoubtButNotToLateAbsence() {
    long asked = nanos(100);
    send(Source.BASE_FRAME, 1, stamp(10, 20));
    send(Source.BASE_FRAME, ABSENT, stamp(80, 110));
    assertThat(perception.heardSince("ball", asked)).isFalse();
    for (double said : new double[] {1, PROBLEM}) {
      send(Source.FIXED_CAMERA, said, stamp(90, 120));
      assertThat(perception.heardSince("ball", asked)).isTrue();
    }
    send(Source.BASE_FRAME, ABSENT, stamp(130, 140));
    assertThat(perception.heardSince("ball", asked)).isTrue();
    assertThat(perception.heardSince("ball", nanos(150))).isFalse();
    send(Source.BASE_FRAME, 1, stamp(-60_000, 160));
    assertThat(perception.heardSince("ball", nanos(150))).isTrue();
  }

  @Test
  void aGivenPoseYieldsToATagThatIsSightedThoughItCannotBeLocated() {
    long asked = nanos(100);
    assertThat(perception.heardSince("tagged", asked)).isFalse();
    transforms.add("lens", "tag", Pose.IDENTITY, stamp(110, 110), false);
    assertThat(perception.heardSince("tagged", asked)).isTrue();
    transforms.add("base", "lens", Pose.IDENTITY, stamp(50, 120), false);
    assertThat(perception.heardSince("tagged", asked)).isTrue();
    transforms.add("base", "lens", Pose.IDENTITY, stamp(200, 200), false);
    assertThat(perception.heardSince("tagged", nanos(150))).isFalse();
  }
}
