package dev.cover.internal.ros.perception;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.ros.outcome.RefusedException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PerceptionTest {
  private static final long MILLIS = 1_000_000;

  private final Transforms transforms = new Transforms();
  private final Perception perception = new Perception(transforms, () -> 1300 * MILLIS);

  @BeforeEach
  void expectABall() {
    perception.expect("base", List.of("ball"), Map.of());
  }

  private static Pose at(double x) {
    return new Pose(x, 0, 0, 0, 0, 0, 1);
  }

  private static Stamp stamp(long millis) {
    return new Stamp(millis * MILLIS, millis * MILLIS);
  }

  private void moveCamera(double x, long millis) {
    assertThat(transforms.add("base", "camera", at(x), stamp(millis), false)).isTrue();
  }

  private void see(double x, long millis) {
    perception.add(new ObstacleObservation("ball", "camera", at(x), stamp(millis)));
  }

  private double ballX() throws RefusedException {
    return perception.latest("ball").X_FS().x();
  }

  @Test
  void aMovingCameraIsTakenWhereItWasAtTheStamp() throws RefusedException {
    for (int millis = 1000; millis <= 4000; millis++) {
      moveCamera(millis / 1000.0, millis);
    }
    see(10, 1502);
    assertThat(ballX()).isCloseTo(11.502, within(1e-9));
  }

  @Test
  void aPoseWaitsForTheTransformOfAMovingCamera() throws RefusedException {
    moveCamera(0, 1000);
    moveCamera(1, 1100);
    see(10, 1150);
    assertThatThrownBy(this::ballX).hasMessageContaining("no transform of 'camera'");
    see(20, 1250);
    moveCamera(2, 1200);
    assertThat(ballX()).isCloseTo(11.5, within(1e-9));
    moveCamera(3, 1300);
    assertThat(ballX()).isCloseTo(22.5, within(1e-9));
  }

  @Test
  void aPoseIsNoYoungerThanItsTransform() throws RefusedException {
    moveCamera(1, 1000);
    moveCamera(1, 2000);
    see(10, 3500);
    assertThat(perception.latest("ball").stamp().age(3500 * MILLIS)).isEqualTo(1.5);
  }

  @Test
  void anUnknownFrameOverrulesAnEarlierGoodPose() {
    perception.add(new ObstacleObservation("ball", "/base", at(1), stamp(1)));
    see(10, 2);
    assertThatThrownBy(this::ballX).hasMessageContainingAll("ball", "'camera'", "'base'");
  }

  @Test
  void aLoopOfFramesIsRefused() {
    transforms.add("lens", "camera", at(1), stamp(1), true);
    transforms.add("camera", "lens", at(1), stamp(1), true);
    see(10, 2);
    assertThatThrownBy(this::ballX).hasMessageContaining("loop");
  }

  @Test
  void transformsThatTf2RefusesAreRefused() {
    assertThat(transforms.add("a", "/a", at(1), stamp(1), true)).isFalse();
    assertThat(transforms.add("", "a", at(1), stamp(1), true)).isFalse();
    assertThat(transforms.add("a", "b", at(Double.NaN), stamp(1), true)).isFalse();
    assertThat(transforms.add("a", "b", new Pose(0, 0, 0, 0, 0, 0, 0), stamp(1), true)).isFalse();
  }

  @Test
  void endlessNewFramesPushOutOnlyOldMovingOnes() throws RefusedException {
    transforms.add("base", "camera", at(1), stamp(1), true);
    for (int i = 0; i < 1500; i++) {
      assertThat(transforms.add("camera", "tag" + i, at(1), stamp(2 + i), false)).isTrue();
    }
    see(10, 2);
    assertThat(ballX()).isEqualTo(11);
  }

  @Test
  void posesSurviveANewRoadmapOnlyIfItHasTheSameBase() throws RefusedException {
    perception.add(new ObstacleObservation("ball", "", at(1), stamp(1)));
    perception.expect("base", List.of("ball", "cup"), Map.of());
    assertThat(ballX()).isEqualTo(1);
    perception.expect("plinth", List.of("ball"), Map.of());
    assertThatThrownBy(this::ballX).hasMessageContaining("no pose of ball");
  }

  @Test
  void aStampFromTheFutureNeverBecomesFresh() {
    Stamp early = new Stamp(60_000 * MILLIS, 1000 * MILLIS);
    assertThat(early.isFresh(1000 * MILLIS, 2)).isFalse();
    assertThat(early.isFresh(60_000 * MILLIS, 2)).isFalse();
  }
}
