package dev.cover.internal.partition;

import dev.cover.internal.geometry.Body;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a cell so that every placement on the free side is proved clear of some segments. The plane
 * is square to a separating direction, and pushed out past each of those segments, so it errs only
 * to second order in the cell's size. One instance serves one thread.
 */
final class FreeSidePlaneFitter {
  private final CellPoses poses;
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

  FreeSidePlaneFitter(CellPoses poses) {
    this.poses = poses;
  }

  /** Segments sorted by a plane. */
  record Parting(SweptSegment[] behind, SweptSegment[] ahead) {}

  /**
   * Sorts out the segments that reach further along a direction than one of them, by an allowance.
   */
  Parting part(SweptSegment[] segments, SweptSegment leader, double[] normal, double allowance) {
    if (segments.length == 1 || Double.isInfinite(allowance)) {
      return new Parting(segments, new SweptSegment[0]);
    }
    double[] ends = ends(segments, normal);
    double limit =
        allowance
            + Math.max(extent(leader, leader.first, normal), extent(leader, leader.last(), normal));
    // The leader may be the half of a segment, and that segment goes with it.
    List<SweptSegment> behind = new ArrayList<>();
    List<SweptSegment> ahead = new ArrayList<>();
    for (int i = 0; i < segments.length; i++) {
      boolean isBehind =
          segments[i].holds(leader) || Math.max(ends[2 * i], ends[2 * i + 1]) <= limit;
      (isBehind ? behind : ahead).add(segments[i]);
    }
    return new Parting(behind.toArray(SweptSegment[]::new), ahead.toArray(SweptSegment[]::new));
  }

  /**
   * Any unit direction gives a sound cut; the one from the arm to the obstacle gives a good one.
   */
  OuterCut cut(SweptSegment[] segments, double[] normal) {
    double arm = furthest(segments, normal);
    for (int yaw = 0; yaw < 2; yaw++) {
      System.arraycopy(normal, 0, turned[yaw], 0, 3);
      offsets[yaw] = nearSide(normal, yaw) - arm;
    }
    OuterCut fixed = new OuterCut(fit(), new double[][] {normal.clone()}, new double[] {arm});
    double face = nearSide(normal, CellPoses.MIDDLE_YAW);
    double kink = face - arm - (offsets[0] + offsets[1]) / 2;
    if (!poses.turns() || kink < 2 * poses.yawChordError) {
      return fixed;
    }
    // The direction is square to one of the obstacle's faces, so it should turn with that face.
    double[] extents = new double[2];
    for (int yaw = 0; yaw < 2; yaw++) {
      poses.turn(normal, CellPoses.MIDDLE_YAW, yaw, turned[yaw]);
      extents[yaw] = furthest(segments, turned[yaw]);
      offsets[yaw] = face - extents[yaw];
    }
    CutPlane turning = fit();
    return turning.middle(poses.cell) > fixed.plane().middle(poses.cell)
        ? new OuterCut(turning, new double[][] {turned[0].clone(), turned[1].clone()}, extents)
        : fixed;
  }

  /**
   * How far a cut that was made for something else must be lowered to hold for a segment; infinite
   * if that is more than {@code allowance}.
   */
  double excess(OuterCut cut, SweptSegment segment, double allowance) {
    double excess = 0;
    for (int i = 0; i < cut.extents().length; i++) {
      double[] n = cut.directions()[i];
      reached = cut.extents()[i];
      bound = reached;
      double atLast = extent(segment, segment.last(), n);
      double atFirst = extent(segment, segment.first, n);
      if (reached > cut.extents()[i] + allowance) {
        return Double.POSITIVE_INFINITY;
      }
      search(segment, segment.level, segment.first, atFirst, atLast, n);
      excess = Math.max(excess, bound - cut.extents()[i]);
    }
    return excess <= allowance ? excess : Double.POSITIVE_INFINITY;
  }

  /**
   * Fits a cut under a lower bound on the gap, at position x and a fraction t of the cell's yaw.
   *
   * <p>Let n0 and n1 be the unit directions at the two yaws, and n = (1 - t) n0 + t n1. It is no
   * longer than 1, so a positive separation along it is at most the true distance. Along n, the arm
   * reaches no further than the same blend of its extents along n0 and n1. The obstacle begins no
   * nearer than n·x, plus the blend of its near sides, less the yaw's chord error. For a fixed
   * direction that is because each of its points keeps that near its chord. For a direction that
   * turns with the obstacle it is the same argument, made in the obstacle's frame.
   *
   * <p>So the separation is at least n·x + (1 - t) offsets[0] + t offsets[1], less the chord error.
   * This is linear in each coordinate of x and in t, so it equals the blend of its corner values.
   */
  private CutPlane fit() {
    double needed = poses.obstacle.outerReach() + poses.yawChordError;
    for (int corner = 0; corner < 1 << poses.cell.centre.length; corner++) {
      poses.corner(corner, xyz);
      int yaw = corner >> poses.translationDims();
      double[] n = turned[yaw];
      corners[corner] = n[0] * xyz[0] + n[1] * xyz[1] + n[2] * xyz[2] + offsets[yaw] - needed;
    }
    return CutPlane.below(poses.cell, corners);
  }

  /** The least extent of the obstacle's core along a direction, from its own origin. */
  private double nearSide(double[] n, int yaw) {
    poses.place(poses.obstacle.core, origin, yaw, body);
    return -body.support(-n[0], -n[1], -n[2]);
  }

  /** No point of any segment lies further along a direction than this. */
  private double furthest(SweptSegment[] segments, double[] n) {
    reached = Double.NEGATIVE_INFINITY;
    bound = Double.NEGATIVE_INFINITY;
    double[] ends = ends(segments, n);
    for (int i = 0; i < segments.length; i++) {
      search(segments[i], segments[i].level, segments[i].first, ends[2 * i], ends[2 * i + 1], n);
    }
    return bound;
  }

  /** Each segment's extent at its first instant and at its last. */
  private double[] ends(SweptSegment[] segments, double[] n) {
    double[] ends = new double[2 * segments.length];
    for (int i = 0; i < segments.length; i++) {
      SweptSegment segment = segments[i];
      ends[2 * i] =
          i > 0 && segment.follows(segments[i - 1])
              ? ends[2 * i - 1]
              : extent(segment, segment.first, n);
      ends[2 * i + 1] =
          segment.sweptVolume.stands ? ends[2 * i] : extent(segment, segment.last(), n);
    }
    return ends;
  }

  /**
   * Over a span, a part reaches no further than at one of its ends, plus the chord error. Halving
   * only tightens that bound, so it may stop anywhere.
   */
  private void search(
      SweptSegment segment, int level, int first, double atFirst, double atLast, double[] n) {
    double most = Math.max(atFirst, atLast) + segment.sweptVolume.chordError(segment.part, level);
    if (level == segment.sweptVolume.finest || most <= reached + poses.radius / 400) {
      bound = Math.max(bound, most);
      return;
    }
    int middle = first + (1 << (segment.sweptVolume.finest - level - 1));
    double atMiddle = extent(segment, middle, n);
    search(segment, level + 1, first, atFirst, atMiddle, n);
    search(segment, level + 1, middle, atMiddle, atLast, n);
  }

  private double extent(SweptSegment segment, int instant, double[] n) {
    segment.placeAt(instant, body);
    double extent = body.support(n[0], n[1], n[2]) + segment.core().outerRounding();
    reached = Math.max(reached, extent);
    return extent;
  }
}
