package dev.cover.internal.partition;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Kinematics;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The volume that the arm sweeps along one edge, as the poses of its frames at evenly spaced
 * instants. Level l cuts the edge into 2^l spans; over a span, a part stays within the level's
 * chord error of the hull of its two end poses. Immutable.
 */
public final class SweptVolume {
  /**
   * Tuning: the chord error that the finest level aims for, in metres. The proofs pay whatever it
   * really is. A quarter of it would double the poses that are stored.
   */
  static final double FINEST_CHORD_ERROR = 4e-5;

  /**
   * Tuning: nor does the finest level let a joint turn further than this per span, in radians,
   * because the hull of two poses overshoots a part that turns.
   */
  private static final double FINEST_STEP = 0.02;

  /** Tuning: bounds an edge's memory. An edge that needs more keeps a larger chord error. */
  private static final int MAX_LEVELS = 12;

  final ArmShape shape;
  final int finest;

  /** Whether the edge is one configuration. */
  final boolean stands;

  /** Every frame at every instant. */
  final double[] poses;

  private final int stride;
  private final double[][] chordErrors;
  private final double[][] loosenesses;

  public SweptVolume(ArmShape shape, Curve edge) {
    this.shape = shape;
    stands = edge.degree() == 0;
    int joints = edge.start().length;
    double[] rates = new double[joints];
    double[] changes = new double[joints];
    ArmShape.derivatives(edge, rates, changes);
    double[] bends = new double[shape.parts()];
    Arrays.setAll(bends, part -> shape.bend(part, 0, rates, changes));
    finest = levelsFor(Arrays.stream(bends).max().orElse(0), Arrays.stream(rates).max().orElse(0));
    Kinematics kinematics = new Kinematics(shape.arm().robot());
    stride = kinematics.bufferSize();
    poses = new double[((1 << finest) + 1) * stride];
    double[] q = new double[joints];
    double[] X_WF = new double[stride];
    for (int instant = 0; instant <= 1 << finest; instant++) {
      edge.at(Math.scalb((double) instant, -finest), q);
      kinematics.frames(q, X_WF);
      System.arraycopy(X_WF, 0, poses, instant * stride, stride);
    }

    chordErrors = new double[bends.length][finest + 1];
    loosenesses = new double[bends.length][finest + 1];
    for (int part = 0; part < bends.length; part++) {
      chordErrors[part][finest] = Margins.chordError(bends[part], Math.scalb(1.0, -finest));
      for (int level = finest - 1; level >= 0; level--) {
        measure(part, level);
      }
    }
  }

  /** Each part that avoids obstacles, over the whole edge. */
  List<SweptSegment> segments() {
    return IntStream.range(0, shape.parts())
        .filter(shape::avoidsBodies)
        .mapToObj(part -> new SweptSegment(this, part, 0, 0))
        .toList();
  }

  /** Where a part's pose at an instant is stored. */
  int at(int part, int instant) {
    return instant * stride + Rigid.SIZE * shape.frame(part);
  }

  double chordError(int part, int level) {
    return chordErrors[part][level];
  }

  /** About how far a span's hull and chord error overshoot what the part really sweeps. */
  double looseness(int part, int level) {
    return loosenesses[part][level];
  }

  private static int levelsFor(double bend, double rate) {
    int levels = 0;
    for (double span = 1; levels < MAX_LEVELS; span /= 2, levels++) {
      if (Margins.chordError(bend, span) <= FINEST_CHORD_ERROR && rate * span <= FINEST_STEP) {
        break;
      }
    }
    return levels;
  }

  /**
   * Derives a level's chord error from that of the next finer one, which is tighter than the bound
   * on the bend would give.
   *
   * <p>A point p stays within the finer error of the chord of the half span that it is in. That
   * chord meets the whole span's chord at one end, and they part linearly, so they are furthest
   * apart at the middle: by |p(middle) - (p(first) + p(last)) / 2|. This is S p, where the matrix S
   * ({@code stray}) is the same combination of the three poses. Within radius r of the core's
   * centre c, it is at most |S c| plus r times the Frobenius norm of the 3 × 3 block of S.
   */
  private void measure(int part, int level) {
    Convex core = shape.core(part);
    int length = 1 << (finest - level);
    double[] stray = new double[Rigid.SIZE];
    double maxStray = 0;
    double maxTurn = 0;
    for (int first = 0; first < 1 << finest; first += length) {
      int from = at(part, first);
      int middle = at(part, first + length / 2);
      int to = at(part, first + length);
      double twist = 0;
      double turn = 0;
      for (int i = 0; i < Rigid.SIZE; i++) {
        stray[i] = poses[middle + i] - (poses[from + i] + poses[to + i]) / 2;
        if (i % 4 != 3) {
          twist += stray[i] * stray[i];
          turn += (poses[to + i] - poses[from + i]) * (poses[to + i] - poses[from + i]);
        }
      }
      double centre =
          Convex.norm(
              core.centreAt(stray, 0, 0), core.centreAt(stray, 0, 1), core.centreAt(stray, 0, 2));
      maxStray = Math.max(maxStray, centre + Math.sqrt(twist) * core.radius());
      maxTurn = Math.max(maxTurn, turn);
    }
    chordErrors[part][level] = chordErrors[part][level + 1] + maxStray;
    loosenesses[part][level] = chordErrors[part][level] + Math.sqrt(maxTurn) * core.radius() / 5;
  }
}
