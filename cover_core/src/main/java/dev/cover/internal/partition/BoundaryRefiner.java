package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Works out a bit's boundary anew for a smaller cell. An envelope has creases where one link's part
 * of it meets another's, so a boundary may take a few cuts, each for the segments that lie behind
 * it. One instance serves one thread.
 */
final class BoundaryRefiner {
  /** Tuning: in a cell with a larger radius (metres), planes fit too poorly to be worth finding. */
  private static final double LARGEST_CUT = 0.07;

  /**
   * Tuning: more cuts for one boundary follow its creases better, and cost plane tests in a lookup.
   */
  private static final int MAX_CUTS = 3;

  /**
   * Tuning: a segment gets another cut if it would push this one out by this fraction of the cell's
   * radius. Less gives tighter cuts, and more of them.
   */
  private static final double CREASE = 1.0 / 16;

  /**
   * Tuning: a borrowed cut may be pushed out by this fraction of the cell's radius. More saves
   * time, and gives looser cuts.
   */
  private static final double BORROWING_LOSS = 0.01;

  /** Tuning: poses that must all block before a sliver is thought not worth refining. */
  private static final int TRIALS = 4;

  final EnvelopeTester envelope;
  private final ClosestApproach approach;
  private final FreeSidePlaneFitter freeSideFitter;
  private final BlockedSidePlaneFitter blockedSideFitter;
  private final List<CutPlane> outer = new ArrayList<>();
  private final List<CutPlane> inner = new ArrayList<>();
  private final List<OuterCut> proofs = new ArrayList<>();

  /** The cuts of one boundary, made for one cell. */
  record Cuts(List<OuterCut> outer, List<CutPlane> inner) {}

  BoundaryRefiner(ObstacleModel obstacle, double slack) {
    envelope = new EnvelopeTester(obstacle, slack);
    approach = new ClosestApproach(envelope.poses);
    freeSideFitter = new FreeSidePlaneFitter(envelope.poses);
    blockedSideFitter = new BlockedSidePlaneFitter(envelope);
  }

  /**
   * The boundary in the cell last given to {@link EnvelopeTester#setCell}; null if all of the cell
   * must block. The old outer cuts were proved for a cell that holds this one, so either set is
   * safe, as long as it is kept whole.
   */
  @Nullable EnvelopeBoundary refine(EnvelopeBoundary old) {
    return refine(old, List.of());
  }

  /**
   * The same for a path, which may borrow cuts.
   *
   * @param ends what {@link #lastCuts} gave for its start and its goal, in this very cell
   */
  @Nullable EnvelopeBoundary refine(EnvelopeBoundary old, List<Cuts> ends) {
    Cell cell = envelope.poses.cell;
    if (old.outer().isEmpty() && envelope.mustBlock(old.segments())) {
      return null;
    }
    SweptSegment[] segments = envelope.narrow(old.segments());
    outer.clear();
    inner.clear();
    proofs.clear();
    if (segments.length > 0
        && envelope.poses.radius <= LARGEST_CUT
        && ends.stream().noneMatch(end -> borrow(end, segments))
        && cutOrBlock(segments, old.mainCut(cell))) {
      return null;
    }
    boolean freesMore =
        !outer.isEmpty() && CutPlane.freeFraction(outer, cell) >= old.freeFraction(cell) - 0.1;
    boolean blocksMore =
        !inner.isEmpty()
            && CutPlane.freeFraction(inner, cell) <= CutPlane.freeFraction(old.inner(), cell) + 0.1;
    return new EnvelopeBoundary(
        old.bit(),
        segments,
        freesMore ? List.copyOf(outer) : old.outer(),
        blocksMore ? List.copyOf(inner) : old.inner(),
        cell.depth,
        false);
  }

  /** The cuts that the last refinement made. */
  Cuts lastCuts() {
    return new Cuts(List.copyOf(proofs), List.copyOf(inner));
  }

  /** Tries a few poses that a boundary leaves undecided, and tells whether all of them block. */
  boolean undecidedSeemsBlocked(EnvelopeBoundary boundary) {
    Cell cell = envelope.poses.cell;
    int tried = 0;
    boolean blocked = true;
    for (int draw = 0; draw < 6 * TRIALS && tried < TRIALS && blocked; draw++) {
      Cell pose = cell.point(Arrays.hashCode(cell.centre) + 31L * boundary.bit() + 1009L * draw);
      if (!boundary.freesAll(pose, 0) && !boundary.blocksAll(pose)) {
        envelope.setCell(pose);
        blocked = envelope.seemsToBlock(boundary.segments());
        tried++;
      }
    }
    if (tried > 0) {
      envelope.setCell(cell);
    }
    return blocked && tried == TRIALS;
  }

  /**
   * Takes the cuts of a start or goal, if they answer for every segment with little change. Much of
   * a path's envelope is that of its ends, and this finds so without measuring a distance.
   */
  private boolean borrow(Cuts end, SweptSegment[] segments) {
    double allowance = BORROWING_LOSS * envelope.poses.radius + SweptVolume.FINEST_CHORD_ERROR;
    double[] lowered = new double[end.outer.size()];
    for (SweptSegment segment : segments) {
      double excess = Double.POSITIVE_INFINITY;
      int cut = -1;
      while (excess > allowance) {
        if (++cut == lowered.length) {
          return false;
        }
        excess = freeSideFitter.excess(end.outer.get(cut), segment, allowance);
      }
      lowered[cut] = Math.max(lowered[cut], excess);
    }
    for (int cut = 0; cut < lowered.length; cut++) {
      outer.add(end.outer.get(cut).plane().shifted(-lowered[cut]));
    }
    // What blocks an end blocks its paths.
    inner.addAll(end.inner);
    return true;
  }

  private void addOuter(OuterCut cut) {
    proofs.add(cut);
    outer.add(cut.plane());
  }

  /** Finds outer cuts that answer for every segment, or none; true if the whole cell must block. */
  private boolean cutOrBlock(SweptSegment[] segments, @Nullable CutPlane hint) {
    Cell cell = envelope.poses.cell;
    double[] normal = new double[3];
    SweptSegment[] left = segments;
    for (int round = 1; left.length > 0; round++) {
      boolean apart = approach.find(left, hint);
      SweptSegment segment = Objects.requireNonNull(approach.segment);
      if (!apart) {
        if (round > 1) {
          addOuter(freeSideFitter.cut(left, normal));
        }
        return envelope.mustBlock(segment, approach.instant) || envelope.mustBlock(left);
      }
      System.arraycopy(approach.normal, 0, normal, 0, 3);
      double allowance =
          round == MAX_CUTS ? Double.POSITIVE_INFINITY : CREASE * envelope.poses.radius;
      FreeSidePlaneFitter.Parting parting = freeSideFitter.part(left, segment, normal, allowance);
      OuterCut proof = freeSideFitter.cut(parting.behind(), normal);
      CutPlane freeing = proof.plane();
      left = parting.ahead();
      boolean redundant =
          freeing.freesAll(cell)
              || outer.stream().anyMatch(cut -> cut.excessOver(freeing, cell) <= 0);
      if (redundant && !outer.isEmpty()) {
        continue;
      }
      addOuter(proof);
      CutPlane blocking =
          redundant ? null : blockedSideFitter.cut(segment, approach.instant, normal, freeing);
      if (blocking == null
          ? !redundant && envelope.mustBlock(segment, approach.instant)
          : blocking.blocksAll(cell)) {
        return true;
      }
      if (blocking != null) {
        inner.add(blocking);
      }
    }
    return false;
  }
}
