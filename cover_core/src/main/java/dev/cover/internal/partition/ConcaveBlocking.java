package dev.cover.internal.partition;

import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Proves where a concave obstacle blocks a start or a goal. Its hull cannot, since the arm may be
 * in a pocket, so a proof rests on one real triangle. One instance serves one thread.
 *
 * <p>At each corner of a cell, a point of a part and a point of the triangle are some distance
 * apart. Both shapes are convex, so within the cell, the blends of those points are in them too,
 * and no further apart than the blend of the distances. Across yaw that errs as it does for {@link
 * BlockedSidePlaneFitter}.
 */
final class ConcaveBlocking {
  /** Tuning: patches tried for one part in one cell. Giving up only leaves the cell undecided. */
  private static final int MAX_TRIED = 200;

  /** Tuning: in a cell with a larger radius (metres), a cut is not worth finding. */
  private static final double LARGEST_CUT = 0.02;

  private final CellPoses poses;
  private final Patch surface;
  private final Gjk gjk = new Gjk();

  /** By corner of the cell: the part's frame in the obstacle's. */
  private final double[][] X_SF;

  // The search for the triangle whose furthest corner is nearest.
  private @Nullable Convex best;
  private double least;
  private int tried;

  ConcaveBlocking(EnvelopeTester envelope) {
    poses = envelope.poses;
    surface = Patch.of(poses.obstacle.movable().shape(), Poses.IDENTITY);
    X_SF = new double[1 << poses.obstacle.space.dimensions()][];
  }

  /**
   * The boundary of a start or goal in the present cell; null if all of the cell must block.
   *
   * @param ofHull what {@link BoundaryRefiner#refine} made of {@code old}
   */
  @Nullable EnvelopeBoundary correct(EnvelopeBoundary old, @Nullable EnvelopeBoundary ofHull) {
    Cell cell = poses.cell;
    List<SweptSegment> near = new ArrayList<>();
    List<CutPlane> inner = new ArrayList<>(old.inner());
    double play = Convex.norm(poses.half[0], poses.half[1], poses.half[2]);
    play += poses.obstacle.lever * poses.half[Region.YAW];
    for (SweptSegment part : ofHull == null ? old.segments() : ofHull.segments()) {
      double[] atMiddle = seenFrom(poses.middle, part);
      gjk.b.set(part.core(), atMiddle, 0);
      if (surface.encloses(part.core().pointAt(atMiddle, 0)) && isInsideThroughout(play)) {
        return null;
      }
      if (!surface.isApart(gjk, poses.obstacle.outerReach() + part.margin() + play)) {
        near.add(part);
        CutPlane cut = cut(part, poses.radius > LARGEST_CUT ? 0 : 2 * play);
        if (cut != null && cut.blocksAll(cell)) {
          return null;
        }
        if (cut != null) {
          inner.add(cut);
        }
      }
    }
    List<CutPlane> outer = ofHull == null ? old.outer() : ofHull.outer();
    // Of the cuts that face one way, the best makes the others all but useless.
    inner.removeIf(cut -> cut.freesAll(cell));
    inner.sort(Comparator.comparingDouble(cut -> cut.freeFraction(cell)));
    Set<Integer> facings = new HashSet<>();
    inner.removeIf(cut -> !facings.add(cut.facing(cell)));
    // Beside a pocket no path is free, so only the figure of what is attainable can gain.
    boolean isAtPocket = ofHull == null && !inner.isEmpty();
    return new EnvelopeBoundary(
        old.bit(),
        near.toArray(SweptSegment[]::new),
        outer,
        List.copyOf(inner),
        cell.depth,
        isAtPocket);
  }

  /** A part that is inside the solid stays there, unless the surface can reach it. */
  private boolean isInsideThroughout(double play) {
    return surface.isApart(gjk, play + Margins.ROUNDING);
  }

  /** Null if no triangle is found that is nowhere more than {@code excess} beyond its reach. */
  private @Nullable CutPlane cut(SweptSegment part, double excess) {
    double[] pose = poses.middle.clone();
    int yawBit = 1 << poses.translationDims();
    for (int corner = 0; corner < X_SF.length; corner++) {
      poses.corner(corner, pose);
      pose[Region.YAW] =
          poses.middle[Region.YAW] + (corner < yawBit ? -1 : 1) * poses.half[Region.YAW];
      X_SF[corner] = seenFrom(pose, part);
    }
    double reach = poses.obstacle.reach + part.core().rounding() - Margins.ROUNDING;
    best = null;
    least = reach + excess;
    tried = 0;
    search(surface, furthest(surface, part.core()), part.core());
    Convex triangle = best;
    if (triangle == null) {
      return null;
    }
    double[] distances = new double[X_SF.length];
    double[][] witnesses = new double[X_SF.length][2];
    double slide = 0;
    for (int corner = 0; corner < X_SF.length; corner++) {
      gjk.b.set(triangle);
      gjk.a.set(part.core(), X_SF[corner], 0);
      distances[corner] = gjk.distance(Double.POSITIVE_INFINITY);
      Arrays.setAll(witnesses[corner], gjk::witness);
      double[] low = witnesses[corner % yawBit];
      double[] high = witnesses[corner];
      slide = Math.max(slide, Convex.norm(high[0] - low[0], high[1] - low[1], 0));
    }
    double sure = reach - poses.yawChordError - slide * poses.half[Region.YAW] / 2;
    return CutPlane.above(poses.cell, Arrays.stream(distances).map(d -> d - sure).toArray());
  }

  /** No triangle of the patch has its furthest corner nearer than {@code bound}. */
  private void search(Patch patch, double bound, Convex part) {
    if (bound >= least || least < Margins.ROUNDING || tried++ > MAX_TRIED) {
      return;
    }
    if (patch.isLeaf()) {
      best = patch.bound();
      least = bound;
      return;
    }
    double[] bounds = {furthest(patch.half(0), part), furthest(patch.half(1), part)};
    int nearer = bounds[0] <= bounds[1] ? 0 : 1;
    search(patch.half(nearer), bounds[nearer], part);
    search(patch.half(1 - nearer), bounds[1 - nearer], part);
  }

  private double furthest(Patch patch, Convex part) {
    gjk.a.set(patch.bound());
    double most = 0;
    for (int corner = 0; corner < X_SF.length && most < least; corner++) {
      gjk.b.set(part, X_SF[corner], 0);
      most = Math.max(most, gjk.distance(least));
    }
    return most;
  }

  private static double[] seenFrom(double[] xyzYaw, SweptSegment part) {
    int at = part.sweptVolume.at(part.part, 0);
    double[] X_WF = Arrays.copyOfRange(part.sweptVolume.poses, at, at + Rigid.SIZE);
    double[] X_SF = new double[Rigid.SIZE];
    Rigid.compose(Poses.upright(xyzYaw).inverse().toArray(), 0, X_WF, X_SF);
    return X_SF;
  }
}
