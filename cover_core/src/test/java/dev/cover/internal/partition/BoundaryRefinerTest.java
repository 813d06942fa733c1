package dev.cover.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.audit.SampledMotion;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Toys;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Finds poses on the true envelope by bisection, and holds every cell around them, from the whole
 * region down, to what it says of them. Large cells lean hardest on the margins.
 */
class BoundaryRefinerTest {
  /** Verdicts must hold with this much less or more clearance. */
  private static final double SPARE = 0.9 * Margins.ROUNDING;

  /** A power of two, so that the replay has every instant that a proof of blocking may use. */
  private static final int STEPS = 1024;

  /** A kind of shape: a hull beside its axis, which can swing away from what it blocks. */
  private static final int OFF_AXIS = 4;

  private final SplittableRandom random = new SplittableRandom(8);
  private int provedFree;
  private int provedBlocked;

  @ParameterizedTest(name = "shape {0}")
  @ValueSource(ints = {0, 1, 2, 3, OFF_AXIS})
  void noCellOrCutMisjudgesAPose(int kind) {
    for (int trial = 0; trial < 240; trial++) {
      Arm arm =
          Toys.crane(Toys.shape(random.nextInt(4), random.nextBoolean() ? 0.01 : 0.15, random));
      Curve edge = Toys.curve(arm.robot(), List.of(0, 0, 1, 4).get(trial % 4), 0.05, random);
      Trial world = new Trial(arm, edge, obstacleNear(arm, edge, kind));
      for (int probe = 0; probe < 12; probe++) {
        world.probe(probe % 2 == 0);
      }
    }
    assertThat(Math.min(provedFree, provedBlocked)).isGreaterThan(1000);
  }

  @Test
  void aPoseThatBlocksByLessThanTheArithmeticIsNotProvedTo() {
    Arm arm = Toys.gantry(new Shape.Sphere(0.02));
    for (double depth : new double[] {SPARE, 3 * SPARE}) {
      double x = 0.02 + 0.01 + Toys.CLEARANCE - depth;
      Movable ball =
          new Movable("ball", new Shape.Sphere(0.01), Toys.region(x, x, 0, 0, 0, 0, 0, 0), 0);
      Trial trial = new Trial(arm, Curve.point(new double[3]), ball);
      trial.refiner.envelope.setCell(trial.model.region());
      assertThat(trial.refiner.envelope.mustBlock(trial.unknown.segments()))
          .isEqualTo(depth > Margins.ROUNDING);
    }
  }

  /** Along a line a cut has no slack, so one that is borrowed from the end must be moved out. */
  @ParameterizedTest
  @ValueSource(doubles = {2e-5, 1e-4, 3e-4, 1e-3})
  void aPathThatReachesJustBeyondItsEndBlocksThereToo(double beyond) {
    Arm arm = Toys.gantry(new Shape.Sphere(0.02));
    Curve edge = Curve.line(new double[] {beyond, 0, 0}, new double[3]);
    Movable ball =
        new Movable("ball", new Shape.Sphere(0.01), Toys.region(0.02, 0.1, 0, 0, 0, 0, 0, 0), 0);
    Trial world = new Trial(arm, edge, ball);
    for (int probe = 0; probe < 12; probe++) {
      world.probe(true);
    }
    assertThat(provedFree + provedBlocked).isPositive();
  }

  /** Its region has any of the four dimensions, or none. */
  private Movable obstacleNear(Arm arm, Curve edge, int kind) {
    double size = random.nextBoolean() ? 0.04 : 0.2;
    double[] tool =
        new Kinematics(arm.robot()).toolPose(Toys.at(edge, 0.5)).apply(Vector3D.ZERO).toArray();
    double[] ends = new double[8];
    for (int c = 0; c < 3; c++) {
      double middle = tool[c] + size * random.nextDouble(-0.5, 0.5) * (c == 2 ? 0.3 : 1);
      double half = random.nextBoolean() ? 0 : random.nextDouble(0.15);
      ends[2 * c] = middle - half;
      ends[2 * c + 1] = middle + half;
    }
    ends[6] = random.nextDouble(-3, 3);
    ends[7] = ends[6] + (random.nextInt(5) == 0 ? 0 : random.nextDouble(6));
    Shape shape = Toys.shape(kind, kind == OFF_AXIS ? size / 10 : size, random);
    if (kind == OFF_AXIS && shape instanceof Shape.Mesh hull) {
      Arrays.setAll(hull.vertices(), i -> hull.vertices()[i] + (i % 3 == 0 ? size / 2 : 0));
    }
    return new Movable("thing", shape, Toys.region(ends), random.nextInt(2) * 0.01);
  }

  private final class Trial {
    private final ObstacleModel model;
    private final SampledMotion motion;
    private final EnvelopeBoundary unknown;
    private final EnvelopeBoundary unknownEnd;
    private final BoundaryRefiner refiner;

    Trial(Arm arm, Curve edge, Movable obstacle) {
      model = new ObstacleModel(obstacle, Toys.CLEARANCE);
      motion = new SampledMotion(arm, Toys.along(edge, edge.degree() == 0 ? 0 : STEPS));
      unknown = EnvelopeBoundary.of(0, List.of(new SweptVolume(new ArmShape(arm), edge)));
      SweptVolume end = new SweptVolume(new ArmShape(arm), Curve.point(edge.end()));
      unknownEnd = EnvelopeBoundary.of(1, List.of(end));
      refiner = new BoundaryRefiner(model, 0);
    }

    /** Finds a pose that only just blocks, or is only just free. */
    void probe(boolean blocks) {
      double[] sure = null;
      double[] other = null;
      for (int draw = 0; draw < 24 && (sure == null || other == null); draw++) {
        double[] point = random.doubles(model.space.dimensions()).toArray();
        if (surely(blocks, point)) {
          sure = point;
        } else {
          other = point;
        }
      }
      for (int halving = 0; halving < 22 && sure != null && other != null; halving++) {
        double[] middle = JointSpace.between(sure, other, 0.5);
        if (surely(blocks, middle)) {
          sure = middle;
        } else {
          other = middle;
        }
      }
      if (sure != null) {
        descend(sure, blocks);
      }
    }

    private boolean surely(boolean blocks, double[] point) {
      return blocks ? slack(point, SPARE) < 0 : slack(point, -SPARE) > 0;
    }

    private void descend(double[] point, boolean blocks) {
      Cell cell = model.region();
      EnvelopeBoundary boundary = unknown;
      boolean mayBorrow = random.nextBoolean();
      while (true) {
        refiner.envelope.setCell(cell);
        boolean hasLender = mayBorrow && refiner.refine(unknownEnd) != null;
        boundary = refiner.refine(boundary, hasLender ? List.of(refiner.lastCuts()) : List.of());
        Cell alone = new Cell(cell.depth, point, new double[point.length]);
        boolean wrong =
            blocks
                ? boundary != null && boundary.freesAll(alone, 0)
                : boundary == null || boundary.blocksAll(alone);
        assertThat(wrong)
            .as(
                "%s at %s, depth %d, blocks: %s",
                model.movable(), Arrays.toString(point), cell.depth, blocks)
            .isFalse();
        checkCorner(cell, boundary);
        if (boundary == null || boundary.freesAll(cell, 0) || !model.canHalve(cell)) {
          return;
        }
        int d = model.splitDimensions[cell.depth];
        cell = model.half(cell, point[d] < cell.centre[d] ? 0 : 1);
      }
    }

    /** Far from the envelope a cut can be wrong too, and most likely on the cell's skin. */
    private void checkCorner(Cell cell, EnvelopeBoundary boundary) {
      double[] point = new double[cell.centre.length];
      Arrays.setAll(
          point, d -> cell.centre[d] + cell.half[d] * Math.clamp(random.nextDouble(-3, 3), -1, 1));
      Cell alone = new Cell(cell.depth, point, new double[point.length]);
      if (boundary == null || boundary.blocksAll(alone)) {
        provedBlocked++;
        assertThat(slack(point, 0))
            .as("%s at %s", model.movable(), Arrays.toString(point))
            .isNegative();
      } else if (boundary.freesAll(alone, 0)) {
        provedFree++;
        assertThat(slack(point, 0))
            .as("%s at %s", model.movable(), Arrays.toString(point))
            .isPositive();
      }
    }

    private double slack(double[] point, double moreClearance) {
      double[] pose = new double[4];
      model.space.toPose(point, pose);
      return motion.slack(model.movable(), pose, Toys.CLEARANCE + moreClearance);
    }
  }
}
