package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.Status;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.TestScenes;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;
import org.apache.commons.numbers.quaternion.Quaternion;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Puts an obstacle at a true pose, and reports it with an error as large as its tolerance. */
class SnappedReportsTest {
  private static final double TOLERANCE = 0.02;
  private static final Curve PATH = Curve.line(Builds.LEFT, Builds.RIGHT);
  private static final String ROD = "box: {size: [0.3, 0.02, 0.02]}";
  private static final String OFF_ORIGIN =
      """
      mesh: {vertices: [[-0.3, 0, 0], [-0.2, 0.03, 0], [-0.2, -0.03, 0], [-0.3, 0, 0.08]], \
      faces: [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]}\
      """;

  private final SplittableRandom random = new SplittableRandom(5);

  static Stream<String> obstacles() {
    return Stream.of(
        OFF_ORIGIN + ", region: {x: 0.75, y: [0.35, 0.7], z: 0.25}",
        OFF_ORIGIN + ", region: {x: [0.9, 1.1], y: 0, z: 0.25, yaw: [-0.1, 0.3]}",
        ROD + ", region: {x: [0.65, 0.9], y: 0.1, z: 0.3, yaw: [0.7, 1.2]}",
        ROD + ", region: {x: 0.55, y: 0, z: [0.05, 0.25], yaw: [-3.1416, 3.1416]}",
        ROD + ", region: {x: 0.76, y: 0, z: 0.3, yaw: [-2, 1.1]}",
        "box: {size: [0.2, 0.2, 0.3]}, region: {x: [0.7, 0.9], y: 0, z: 0.3, yaw: [0.3, 1.8]}");
  }

  @ParameterizedTest
  @MethodSource("obstacles")
  void anAnswerHoldsForEveryTruePoseWithinTheToleranceOfTheReport(String entry) {
    Scene scene =
        TestScenes.parse(
            Builds.TABLE + "movable: {part: {" + entry + ", tolerance: " + TOLERANCE + "}}");
    Movable part = scene.movable().getFirst();
    var roadmap =
        RoadmapBuilder.verify(
            scene, Builds.straight(scene), BuildOptions.defaults(), BuildListener.SILENT);
    PathQuery query = new PathLookup(scene, roadmap.pathTasks().getFirst()).newQuery();
    World cell = World.of(scene.tasks().getFirst(), scene.clearance());
    int tooNear = 0;
    int roomy = 0;
    int answered = 0;
    for (int trial = 0; trial < 300; trial++) {
      double[] truth = trial % 2 == 0 ? anywhere(part) : barelyTooNear(cell, part, scene);
      boolean isFree = keeps(cell, part, truth, scene.clearance());
      boolean isRoomy = keeps(cell, part, truth, scene.clearance() + 3 * TOLERANCE);
      for (int i = 0; i < 60; i++) {
        ObstaclePoseSlot slot = query.question().obstacle(0);
        report(slot, truth, isRoomy ? 0.3 * TOLERANCE : TOLERANCE);
        boolean isSolved = query.solve() == Status.SOLVED;
        assertThat(isSolved && !isFree).as("trial %d, report %d", trial, i).isFalse();
        assertThat(query.isFree(0)).isEqualTo(isSolved);
        if (slot.isAccepted()) {
          var snapped = slot.snappedPose();
          assertThat(shift(part, Poses.upright(truth), Poses.upright(snapped.xyzYaw())))
              .isLessThan(snapped.enclosing(0).clearance() + 1e-8);
          tooNear += isFree ? 0 : 1;
          roomy += isRoomy ? 1 : 0;
          answered += isRoomy && isSolved ? 1 : 0;
        }
      }
    }
    assertThat(tooNear).isGreaterThan(500);
    assertThat(roomy).isGreaterThan(500);
    assertThat((double) answered / roomy).isGreaterThan(0.98);
  }

  private double[] anywhere(Movable part) {
    return IntStream.range(0, 4).mapToDouble(c -> within(part, c)).toArray();
  }

  /** Only a true pose at the very border shows an answer that is a little too bold. */
  private double[] barelyTooNear(World cell, Movable part, Scene scene) {
    double[][] ends = new double[2][];
    while (ends[0] == null || ends[1] == null) {
      double[] pose = anywhere(part);
      ends[keeps(cell, part, pose, scene.clearance()) ? 1 : 0] = pose;
    }
    for (int halving = 0; halving < 12; halving++) {
      double[] pose = new double[4];
      Curve.line(ends[0], ends[1]).at(0.5, pose);
      ends[keeps(cell, part, pose, scene.clearance()) ? 1 : 0] = pose;
    }
    return ends[0];
  }

  private double within(Movable part, int coordinate) {
    var range = part.region().range(coordinate);
    return range.low() + range.width() * Math.clamp(random.nextDouble(-0.05, 1.05), 0, 1);
  }

  private static boolean keeps(World cell, Movable part, double[] pose, double gap) {
    PlacedObstacle placed = new PlacedObstacle("part", part.shape(), Poses.upright(pose), gap);
    return new CollisionChecker(cell.with(List.of(placed))).isFree(PATH);
  }

  /** Draws an error in some of the six freedoms, and scales it until a point moves so far. */
  private void report(ObstaclePoseSlot slot, double[] truth, double error) {
    Vector3D shift = someAxes().multiply(0.01);
    Vector3D turn = someAxes().multiply(0.05).add(Vector3D.of(0, 0, 1e-4));
    double scale = 1;
    while (true) {
      QuaternionRotation rotation =
          QuaternionRotation.fromAxisAngle(turn, scale * turn.norm())
              .multiply(QuaternionRotation.fromAxisAngle(Vector3D.Unit.PLUS_Z, truth[3]));
      Vector3D at = Vector3D.of(truth[0], truth[1], truth[2]).add(scale, shift);
      var X_WS = rotation.toMatrix().translate(at);
      double moved =
          corners(slot.obstacle().shape())
              .mapToDouble(p -> X_WS.apply(p).distance(Poses.upright(truth).apply(p)))
              .max()
              .orElseThrow();
      if (moved <= error && moved > 0.98 * error) {
        Quaternion q = rotation.getQuaternion();
        slot.set(at.getX(), at.getY(), at.getZ(), q.getX(), q.getY(), q.getZ(), q.getW());
        return;
      }
      scale *= 0.99 * error / moved;
    }
  }

  private Vector3D someAxes() {
    return Vector3D.of(random.doubles(3).map(u -> u < 0.4 ? 0 : random.nextGaussian()).toArray());
  }

  /** How far any corner at one pose is from the nearest corner at another. */
  private static double shift(Movable part, AffineTransformMatrix3D a, AffineTransformMatrix3D b) {
    List<Vector3D> others = corners(part.shape()).map(b).toList();
    return corners(part.shape())
        .map(a)
        .mapToDouble(p -> others.stream().mapToDouble(p::distance).min().orElseThrow())
        .max()
        .orElseThrow();
  }

  private static double side(int corner, int axis) {
    return (corner >> axis & 1) - 0.5;
  }

  private static Stream<Vector3D> corners(Shape shape) {
    if (shape instanceof Shape.Box(double x, double y, double z)) {
      return IntStream.range(0, 8)
          .mapToObj(c -> Vector3D.of(side(c, 0) * x, side(c, 1) * y, side(c, 2) * z));
    }
    double[] v = ((Shape.Mesh) shape).vertices();
    return IntStream.range(0, v.length / 3)
        .mapToObj(i -> Vector3D.of(v[3 * i], v[3 * i + 1], v[3 * i + 2]));
  }
}
