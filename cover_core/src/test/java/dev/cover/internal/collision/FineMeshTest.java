package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.Toys;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

/** The boxes around a mesh's patches change no verdict. The mesh is a torus, which is curved. */
class FineMeshTest {
  private static final double RING = 0.25;
  private static final double TUBE = 0.05;
  private static final int AROUND = 60;
  private static final Shape.Mesh TORUS = torus();

  private final SplittableRandom random = new SplittableRandom(1);

  private static Shape.Mesh torus() {
    double[] vertices = new double[3 * AROUND * AROUND];
    IntStream.Builder triangles = IntStream.builder();
    for (int i = 0; i < AROUND * AROUND; i++) {
      int u = i / AROUND;
      int v = i % AROUND;
      double radius = RING + TUBE * Math.cos(2 * Math.PI * v / AROUND);
      vertices[3 * i] = radius * Math.cos(2 * Math.PI * u / AROUND);
      vertices[3 * i + 1] = radius * Math.sin(2 * Math.PI * u / AROUND);
      vertices[3 * i + 2] = TUBE * Math.sin(2 * Math.PI * v / AROUND);
      triangles.add(i).add(vertex(u + 1, v)).add(vertex(u + 1, v + 1));
      triangles.add(i).add(vertex(u + 1, v + 1)).add(vertex(u, v + 1));
    }
    return new Shape.Mesh(vertices, triangles.build().toArray(), false);
  }

  private static int vertex(int u, int v) {
    return u % AROUND * AROUND + v % AROUND;
  }

  @Test
  void aCurveIsFreeExactlyIfItIsFreeOfEveryTriangle() {
    Arm arm = Toys.panda().withoutPairs();
    ArmShape shape = new ArmShape(arm);
    int[] verdicts = new int[2];
    for (int place = 0; place < 2; place++) {
      Vector3D at = new Kinematics(arm.robot()).toolPose(Toys.home()).apply(Vector3D.ZERO);
      double[] rpy = random.doubles(3, -3, 3).toArray();
      AffineTransformMatrix3D X_WS =
          Poses.fromXyzRpy(at.getX() + 0.1, at.getY(), at.getZ(), rpy[0], rpy[1], rpy[2]);
      FixedBody body = new FixedBody("ring", TORUS, X_WS, List.of());
      CollisionChecker patches = checker(shape, Obstacles.piecesOf(body, 0.01).toList());
      CollisionChecker triangles =
          checker(
              shape,
              Convex.piecesOf(TORUS, X_WS).stream()
                  .map(core -> new Obstacles.Piece("ring", core, 0.01, List.of()))
                  .toList());
      for (int trial = 0; trial < 250; trial++) {
        Curve curve = Toys.curve(arm.robot(), trial % 3 * 2, 0.2, random);
        boolean isFree = triangles.isFree(curve);
        assertThat(patches.isFree(curve)).as("place %d, trial %d", place, trial).isEqualTo(isFree);
        verdicts[isFree ? 1 : 0]++;
      }
    }
    assertThat(Math.min(verdicts[0], verdicts[1])).isGreaterThan(25);
  }

  @Test
  void itEnclosesItsTubeAndNotItsHole() {
    AffineTransformMatrix3D X_WS = Poses.fromXyzRpy(1, -2, 0.3, 0.4, 1.1, -2);
    Patch torus = Patch.of(TORUS, X_WS);
    for (int i = 0; i < 2000; i++) {
      Vector3D p =
          Vector3D.of(
              random.nextDouble(-0.32, 0.32),
              random.nextDouble(-0.32, 0.32),
              random.nextDouble(-0.06, 0.06));
      double depth = TUBE - Math.hypot(Math.hypot(p.getX(), p.getY()) - RING, p.getZ());
      if (Math.abs(depth) > 1e-3) {
        assertThat(torus.encloses(X_WS.apply(p))).as("%s", p).isEqualTo(depth > 0);
      }
    }
  }

  private static CollisionChecker checker(ArmShape shape, List<Obstacles.Piece> pieces) {
    return new CollisionChecker(World.of(shape, Task.ANY_TILT, new Obstacles(pieces)));
  }
}
