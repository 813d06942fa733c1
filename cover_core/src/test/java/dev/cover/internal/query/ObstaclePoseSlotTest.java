package dev.cover.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.geometry.Symmetry;
import dev.cover.internal.query.ObstaclePoseSlot.State;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;
import org.apache.commons.numbers.quaternion.Quaternion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObstaclePoseSlotTest {
  private static final Shape BALL = new Shape.Sphere(0.05);
  private static final Shape CAN = new Shape.Cylinder(0.04, 0.3);
  private static final Shape CARTON = new Shape.Box(0.4, 0.1, 0.2);
  private static final Shape WEDGE =
      new Shape.Mesh(
          new double[] {0, 0, 0, 0.3, 0, 0, 0, 0.1, 0, 0, 0, 0.1},
          new int[] {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3},
          true);

  @ParameterizedTest
  @CsvSource({
    "0, 0.8000009, 0.1, PLACED",
    "0, 0.8000011, 0.1, OUTSIDE",
    "0.01, 0.806, 0.108, PLACED",
    "0.01, 0.807, 0.108, OUTSIDE",
    "0.01, 1e300, 0.1, OUTSIDE"
  })
  void aPositionSnapsWithinTheToleranceAndAMicrometre(
      double tolerance, double x, double z, State state) {
    ObstaclePoseSlot ball = slot(BALL, 0, 0, tolerance);
    ball.set(x, 0.2, z);
    assertThat(ball.state()).isEqualTo(state);
    assertThat(ball.snapped()).containsExactly(0.8, 0.2, 0.1, 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void aNumberThatIsNotFiniteIsRefusedWhereverItStands(double bad) {
    for (Shape shape : List.of(BALL, CAN, CARTON, WEDGE)) {
      ObstaclePoseSlot slot = slot(shape, -1, 1, 0.01);
      for (int i = 0; i < 7; i++) {
        double[] p = {0.5, 0, 0.1, 0, 0, 0, 1};
        p[i] = bad;
        slot.set(p[0], p[1], p[2], p[3], p[4], p[5], p[6]);
        assertThat(slot.state()).isEqualTo(State.NOT_FINITE);
        slot.set(p[0], p[1], p[2], p[3]);
        assertThat(slot.isAccepted()).isEqualTo(i > 3);
      }
      slot.set(bad, 0, 0.1);
      assertThat(slot.error()).contains("thing", "not finite", Double.toString(bad));
    }
  }

  @Test
  void onlyAnObstacleThatCanTurnNeedsAYaw() {
    ObstaclePoseSlot turning = slot(CARTON, -1, 1, 0);
    turning.set(0.5, 0, 0.1);
    assertThat(turning.error()).contains("thing", "yaw");
    for (ObstaclePoseSlot still : List.of(slot(CARTON, 0.7, 0.7, 0), slot(CAN, 0.7, 2, 0))) {
      still.set(0.5, 0, 0.1);
      assertThat(still.state()).isEqualTo(State.PLACED);
      assertThat(still.snapped()[3]).isEqualTo(0.7);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-100_001, -3, -2, -1, 0, 1, 2, 5000})
  void aBoxRepeatsEachHalfTurnAndAMeshEachWholeOne(int halfTurns) {
    ObstaclePoseSlot box = slot(CARTON, 3, 3.5, 0);
    ObstaclePoseSlot mesh = slot(WEDGE, 3, 3.5, 0);
    box.set(0.5, 0, 0.1, 3.3 + halfTurns * Math.PI);
    mesh.set(0.5, 0, 0.1, 3.3 + halfTurns * Math.PI);
    assertThat(box.state()).isEqualTo(State.PLACED);
    assertThat(box.snapped()[3]).isCloseTo(3.3, within(1e-9));
    assertThat(box.unit[2]).isCloseTo(0.6, within(1e-9));
    assertThat(mesh.isAccepted()).isEqualTo(halfTurns % 2 == 0);
  }

  @Test
  void aQuarterTurnMattersUnlessTheBoxIsSquare() {
    ObstaclePoseSlot oblong = slot(CARTON, 0, 0, 0.01);
    ObstaclePoseSlot square = slot(new Shape.Box(0.1, 0.1, 0.2), 0, 0, 0);
    oblong.set(0.5, 0, 0.1, 0, 0, Math.sqrt(0.5), Math.sqrt(0.5));
    square.set(0.5, 0, 0.1, Math.PI / 2);
    assertThat(oblong.state()).isEqualTo(State.OUTSIDE);
    assertThat(square.state()).isEqualTo(State.PLACED);
  }

  @Test
  void aYawSnapsToTheNearerEndWhileTheCornersStayWithinTheTolerance() {
    double most = 2 * Math.asin(0.01 / 2 / Math.hypot(0.2, 0.05));
    ObstaclePoseSlot box = slot(CARTON, -0.5, 0.5, 0.01);
    for (int side : new int[] {-1, 1}) {
      box.set(0.5, 0, 0.1, side * (0.5 + 0.999 * most));
      assertThat(box.state()).isEqualTo(State.PLACED);
      assertThat(box.snapped()[3]).isEqualTo(side * 0.5);
      box.set(0.5, 0, 0.1, side * (0.5 + 1.001 * most));
      assertThat(box.state()).isEqualTo(State.OUTSIDE);
    }
  }

  @Test
  void symmetryCountsForFullPoses() {
    ObstaclePoseSlot ball = slot(BALL, 0, 0, 0);
    ball.set(0.5, 0, 0.1, 0.5, 0.5, 0.5, 0.5);
    assertThat(ball.state()).isEqualTo(State.PLACED);
    for (Shape shape : List.of(CAN, CARTON, WEDGE)) {
      ObstaclePoseSlot upsideDown = slot(shape, -1, 1, 0);
      upsideDown.set(0.5, 0, 0.1, Math.cos(0.2), Math.sin(0.2), 0, 0);
      assertThat(upsideDown.isAccepted()).isEqualTo(!shape.equals(WEDGE));
    }
  }

  @Test
  void aQuaternionOfZerosIsRefused() {
    ObstaclePoseSlot box = slot(CARTON, -1, 1, 0);
    box.set(0.5, 0, 0.1, 0, 0, 0, 0);
    assertThat(box.error()).contains("thing", "quaternion");
  }

  @Test
  void millimetresAreRecognised() {
    ObstaclePoseSlot ball = slot(BALL, 0, 0, 0);
    ball.set(500, 0, 100);
    assertThat(ball.error()).contains("x 0.3 to 0.8", "not millimetres");
  }

  /** The distance is measured again, on many points, with Commons Geometry's rotations. */
  @Test
  void aTiltedPoseIsAcceptedJustIfNoPointMovesFurtherThanTheTolerance() {
    SplittableRandom random = new SplittableRandom(3);
    int accepted = 0;
    for (int i = 0; i < 3000; i++) {
      Shape shape = List.of(CAN, CARTON, WEDGE).get(i % 3);
      Vector3D axis = Vector3D.of(random.nextGaussian(), random.nextGaussian(), 0);
      QuaternionRotation spin = about(Vector3D.Unit.PLUS_Z, random.nextDouble(-0.55, 0.55));
      QuaternionRotation turn = about(axis, random.nextDouble(0.08)).multiply(spin);
      Vector3D at = Vector3D.of(random.nextDouble(0.79, 0.806), 0, random.nextDouble(0.096, 0.104));
      ObstaclePoseSlot slot = slot(shape, -0.5, 0.5, 0.01);
      Quaternion q = turn.getQuaternion();
      slot.set(at.getX(), at.getY(), at.getZ(), q.getX(), q.getY(), q.getZ(), q.getW());
      double[] snapped = slot.snapped();
      QuaternionRotation level = shape.equals(CAN) ? spin : about(Vector3D.Unit.PLUS_Z, snapped[3]);
      Vector3D origin = Vector3D.of(Math.min(at.getX(), 0.8), 0, 0.1);
      double moved =
          points(shape)
              .mapToDouble(p -> turn.apply(p).add(at).distance(level.apply(p).add(origin)))
              .max()
              .orElseThrow();
      if (Math.abs(moved - 0.01) > 1e-5) {
        assertThat(slot.isAccepted()).as("case %d", i).isEqualTo(moved < 0.01);
      }
      accepted += slot.isAccepted() ? 1 : 0;
    }
    assertThat(accepted).isBetween(500, 2500);
  }

  private static QuaternionRotation about(Vector3D axis, double angle) {
    return QuaternionRotation.fromAxisAngle(axis, angle);
  }

  private static Stream<Vector3D> points(Shape shape) {
    if (shape.equals(CAN)) {
      return IntStream.range(0, 400)
          .mapToObj(i -> Vector3D.of(0.04 * Math.cos(i), 0.04 * Math.sin(i), 0.3 * (i % 2) - 0.15));
    }
    double[] corners = Symmetry.corners(shape);
    return IntStream.range(0, corners.length / 3)
        .mapToObj(i -> Vector3D.of(Arrays.copyOfRange(corners, 3 * i, 3 * i + 3)));
  }

  private static ObstaclePoseSlot slot(
      Shape shape, double lowYaw, double highYaw, double tolerance) {
    Region region =
        new Region(
            new Region.Range(0.3, 0.8),
            new Region.Range(-0.5, 0.5),
            new Region.Range(0.1, 0.1),
            new Region.Range(lowYaw, highYaw));
    return new ObstaclePoseSlot(new Movable("thing", shape, region, tolerance));
  }
}
