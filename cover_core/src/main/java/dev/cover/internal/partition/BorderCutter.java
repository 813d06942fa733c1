package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Works out a bit's border anew for a smaller cell. An envelope has creases where one link's part
 * of it meets another's, so a border may take a few cuts, each for the pieces that lie behind it.
 * One instance serves one thread.
 */
final class BorderCutter {
  /** In a cell with a larger radius (metres), planes are too poor a fit to be worth finding. */
  private static final double LARGEST_CUT = 0.045;

  private static final int MAX_CUTS = 3;

  /** A piece gets another cut if it would push this one out by this share of the cell's radius. */
  private static final double CREASE = 1.0 / 16;

  private static final int TRIALS = 4;

  final Envelope envelope;
  private final Nearest nearest;
  private final OuterCutter freeSideFitter;
  private final InnerCutter blockedSideFitter;
  private final List<Cut> outer = new ArrayList<>();
  private final List<Cut> inner = new ArrayList<>();

  BorderCutter(ObstacleModel obstacle, double slack) {
    envelope = new Envelope(obstacle, slack);
    nearest = new Nearest(envelope.stance);
    freeSideFitter = new OuterCutter(envelope.stance);
    blockedSideFitter = new InnerCutter(envelope);
  }

  /** The border in the cell that the envelope has entered; null if all of the cell must block. */
  @Nullable Border refine(Border old) {
    Cell cell = envelope.stance.cell;
    if (old.outer().isEmpty() && envelope.mustBlock(old.pieces())) {
      return null;
    }
    Piece[] pieces = envelope.narrow(old.pieces());
    outer.clear();
    inner.clear();
    if (pieces.length > 0
        && envelope.stance.radius <= LARGEST_CUT
        && cutOrBlock(pieces, old.mainCut(cell))) {
      return null;
    }
    boolean freesMore =
        !outer.isEmpty() && Cut.freeFraction(outer, cell) >= old.freeFraction(cell) - 0.1;
    boolean blocksMore =
        !inner.isEmpty()
            && Cut.freeFraction(inner, cell) <= Cut.freeFraction(old.inner(), cell) + 0.1;
    return new Border(
        old.bit(),
        pieces,
        freesMore ? List.copyOf(outer) : old.outer(),
        blocksMore ? List.copyOf(inner) : old.inner(),
        cell.depth,
        false);
  }

  /** Tries a few poses that a border leaves in doubt, and tells whether all of them block. */
  boolean undecidedSeemsBlocked(Border boundary) {
    Cell cell = envelope.stance.cell;
    int tried = 0;
    boolean blocked = true;
    for (int draw = 0; draw < 6 * TRIALS && tried < TRIALS && blocked; draw++) {
      Cell pose = cell.point(Arrays.hashCode(cell.centre) + 31L * boundary.bit() + 1009L * draw);
      if (!boundary.freesAll(pose, 0) && !boundary.blocksAll(pose)) {
        envelope.setCell(pose);
        blocked = envelope.seemsToBlock(boundary.pieces());
        tried++;
      }
    }
    if (tried > 0) {
      envelope.setCell(cell);
    }
    return blocked && tried == TRIALS;
  }

  /** Finds outer cuts that answer for every piece, or none; true if the whole cell must block. */
  private boolean cutOrBlock(Piece[] pieces, @Nullable Cut hint) {
    Cell cell = envelope.stance.cell;
    double[] normal = new double[3];
    Piece[] left = pieces;
    for (int round = 1; left.length > 0; round++) {
      boolean apart = nearest.find(left, hint);
      Piece piece = Objects.requireNonNull(nearest.piece);
      if (!apart) {
        if (round > 1) {
          outer.add(freeSideFitter.cut(left, normal));
        }
        return envelope.mustBlock(piece, nearest.instant) || envelope.mustBlock(left);
      }
      System.arraycopy(nearest.normal, 0, normal, 0, 3);
      double allowance =
          round == MAX_CUTS ? Double.POSITIVE_INFINITY : CREASE * envelope.stance.radius;
      OuterCutter.Parting parting = freeSideFitter.part(left, piece, normal, allowance);
      Cut freeing = freeSideFitter.cut(parting.behind(), normal);
      left = parting.ahead();
      boolean redundant =
          freeing.freesAll(cell)
              || outer.stream().anyMatch(cut -> cut.excessOver(freeing, cell) <= 0);
      if (redundant && !outer.isEmpty()) {
        continue;
      }
      outer.add(freeing);
      Cut blocking = redundant ? null : blockedSideFitter.cut(piece, nearest.instant, freeing);
      if (blocking == null
          ? !redundant && envelope.mustBlock(piece, nearest.instant)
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
