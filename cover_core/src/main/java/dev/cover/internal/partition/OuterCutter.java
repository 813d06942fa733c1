package dev.cover.internal.partition;

import dev.cover.internal.geometry.Body;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a cell so that every placement on the free side is proved clear of the arm. The plane lies
 * along a separating direction, pushed out past every piece that is near the cell, so it errs only
 * to second order in the cell's size. One instance serves one thread.
 */
final class OuterCutter {
  private final Stance stance;
  private final Body body = new Body();
  private final double[] xyz = new double[3];
  private final double[] origin = new double[3];
  private final double[][] turned = new double[2][3];
  private final double[] offsets = new double[2];
  private final double[] corners = new double[16];

  /**
   * During {@link #furthest}: the greatest value reached, and a bound on what was not looked at.
   */
  private double reached;

  private double bound;

  OuterCutter(Stance stance) {
    this.stance = stance;
  }

  /** Pieces sorted by a plane. */
  record Parting(Piece[] behind, Piece[] ahead) {}

  /**
   * Sorts out the pieces that reach further along a direction than one of them, by an allowance.
   */
  Parting part(Piece[] pieces, Piece leader, double[] normal, double allowance) {
    if (pieces.length == 1 || Double.isInfinite(allowance)) {
      return new Parting(pieces, new Piece[0]);
    }
    double[] ends = ends(pieces, normal);
    double limit =
        allowance
            + Math.max(extent(leader, leader.first, normal), extent(leader, leader.last(), normal));
    // The leader may be the half of a piece, and that piece goes with it.
    List<Piece> behind = new ArrayList<>();
    List<Piece> ahead = new ArrayList<>();
    for (int i = 0; i < pieces.length; i++) {
      boolean isBehind = pieces[i].holds(leader) || Math.max(ends[2 * i], ends[2 * i + 1]) <= limit;
      (isBehind ? behind : ahead).add(pieces[i]);
    }
    return new Parting(behind.toArray(Piece[]::new), ahead.toArray(Piece[]::new));
  }

  /**
   * Any unit direction gives a sound cut; the one from the arm to the obstacle gives a good one.
   */
  Cut cut(Piece[] pieces, double[] normal) {
    double arm = furthest(pieces, normal);
    for (int yaw = 0; yaw < 2; yaw++) {
      System.arraycopy(normal, 0, turned[yaw], 0, 3);
      offsets[yaw] = nearSide(normal, yaw) - arm;
    }
    Cut fixed = fit();
    double face = nearSide(normal, Stance.MIDDLE_YAW);
    double kink = face - arm - (offsets[0] + offsets[1]) / 2;
    if (!stance.turns() || kink < 2 * stance.yawChordError) {
      return fixed;
    }
    // The direction is square to one of the obstacle's faces, so it should turn with that face.
    for (int yaw = 0; yaw < 2; yaw++) {
      stance.turn(normal, Stance.MIDDLE_YAW, yaw, turned[yaw]);
      offsets[yaw] = face - furthest(pieces, turned[yaw]);
    }
    Cut turning = fit();
    return turning.middle(stance.cell) > fixed.middle(stance.cell) ? turning : fixed;
  }

  /**
   * Between the two yaws the direction is blended linearly, which leaves it no longer than 1. The
   * separation along it is then at least the multilinear blend of its corner values, less the sag.
   */
  private Cut fit() {
    double needed = stance.obstacle.outerReach() + stance.yawChordError;
    for (int corner = 0; corner < 1 << stance.cell.centre.length; corner++) {
      stance.corner(corner, xyz);
      int yaw = corner >> stance.translationDims();
      double[] n = turned[yaw];
      corners[corner] = n[0] * xyz[0] + n[1] * xyz[1] + n[2] * xyz[2] + offsets[yaw] - needed;
    }
    return Cut.below(stance.cell, corners);
  }

  /** The least extent of the obstacle's core along a direction, from its own origin. */
  private double nearSide(double[] n, int yaw) {
    stance.place(stance.obstacle.core, origin, yaw, body);
    return -body.support(-n[0], -n[1], -n[2]);
  }

  /** No point of any piece lies further along a direction than this. */
  private double furthest(Piece[] pieces, double[] n) {
    reached = Double.NEGATIVE_INFINITY;
    bound = Double.NEGATIVE_INFINITY;
    double[] ends = ends(pieces, n);
    for (int i = 0; i < pieces.length; i++) {
      search(pieces[i], pieces[i].level, pieces[i].first, ends[2 * i], ends[2 * i + 1], n);
    }
    return bound;
  }

  /** Each piece's extent at its first instant and at its last. */
  private double[] ends(Piece[] pieces, double[] n) {
    double[] ends = new double[2 * pieces.length];
    for (int i = 0; i < pieces.length; i++) {
      Piece piece = pieces[i];
      ends[2 * i] =
          i > 0 && piece.follows(pieces[i - 1]) ? ends[2 * i - 1] : extent(piece, piece.first, n);
      ends[2 * i + 1] = piece.sweep.stands ? ends[2 * i] : extent(piece, piece.last(), n);
    }
    return ends;
  }

  private void search(
      Piece piece, int level, int first, double atFirst, double atLast, double[] n) {
    double most = Math.max(atFirst, atLast) + piece.sweep.chordError(piece.part, level);
    if (level == piece.sweep.finest || most <= reached + stance.radius / 400) {
      bound = Math.max(bound, most);
      return;
    }
    int middle = first + (1 << (piece.sweep.finest - level - 1));
    double atMiddle = extent(piece, middle, n);
    search(piece, level + 1, first, atFirst, atMiddle, n);
    search(piece, level + 1, middle, atMiddle, atLast, n);
  }

  private double extent(Piece piece, int instant, double[] n) {
    piece.placeAt(instant, body);
    double extent = body.support(n[0], n[1], n[2]) + piece.core().outerRounding();
    reached = Math.max(reached, extent);
    return extent;
  }
}
