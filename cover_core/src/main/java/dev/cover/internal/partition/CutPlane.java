package dev.cover.internal.partition;

import java.util.List;

/**
 * A plane through an obstacle's unit cube. Its value is in metres, roughly, and is negative on the
 * blocked side. The numbers are the very floats that a lookup will use.
 *
 * @param coefficients one for each dimension, then the offset
 */
record CutPlane(float[] coefficients) {
  /**
   * Proof: pays for rounding to floats, as a fraction of the coefficients' total size. A float errs
   * by at most 6e-8 of its value and no coordinate exceeds 1, so the slopes together err by at most
   * 6e-8 of that size, and the offset by as much again.
   */
  private static final double FLOAT_ERROR = 2e-7;

  /** Proof: pays for the arithmetic of scaling a cut, whose terms stay under 2^40. */
  private static final double WHOLE_ERROR = 1e-3;

  /** The steepest slope of a {@linkplain #whole whole} cut that a file holds in one byte. */
  private static final int ONE_BYTE = 63;

  /** The same for two bytes, with room for the value at the centre. */
  private static final int TWO_BYTES = 2047;

  /** A cut whose value is nowhere in the cell above the multilinear blend of the corner values. */
  static CutPlane below(Cell cell, double[] corners) {
    return fit(cell, corners, -1);
  }

  /** The same, but nowhere below. */
  static CutPlane above(Cell cell, double[] corners) {
    return fit(cell, corners, 1);
  }

  /**
   * Takes the mean slopes, and moves the plane until it is on the given side of every corner. The
   * blend less a plane is multilinear, so its extremes are at corners, and the corners decide for
   * the whole cell.
   */
  private static CutPlane fit(Cell cell, double[] corners, int side) {
    int dimensions = cell.centre.length;
    int count = 1 << dimensions;
    double[] slopes = new double[dimensions];
    for (int corner = 0; corner < count; corner++) {
      for (int d = 0; d < dimensions; d++) {
        slopes[d] += ((corner >> d & 1) == 0 ? -corners[corner] : corners[corner]) / count;
      }
    }
    double excess = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < count; corner++) {
      double rest = corners[corner];
      for (int d = 0; d < dimensions; d++) {
        rest -= (corner >> d & 1) == 0 ? -slopes[d] : slopes[d];
      }
      excess = Math.max(excess, side * rest);
    }
    float[] coefficients = new float[dimensions + 1];
    double offset = side * excess;
    double size = Math.abs(offset);
    for (int d = 0; d < dimensions; d++) {
      double coefficient = slopes[d] / cell.half[d];
      coefficients[d] = (float) coefficient;
      offset -= coefficient * cell.centre[d];
      size += Math.abs(coefficient);
    }
    coefficients[dimensions] = (float) (offset + side * FLOAT_ERROR * size);
    return new CutPlane(coefficients);
  }

  /** The value at the cell's centre. */
  double middle(Cell cell) {
    double value = coefficients[cell.centre.length];
    for (int d = 0; d < cell.centre.length; d++) {
      value += coefficients[d] * cell.centre[d];
    }
    return value;
  }

  /** The most that the value differs from that within the cell. */
  double spread(Cell cell) {
    double spread = 0;
    for (int d = 0; d < cell.half.length; d++) {
      spread += Math.abs(coefficients[d]) * cell.half[d];
    }
    return spread;
  }

  boolean freesAll(Cell cell) {
    return middle(cell) > spread(cell);
  }

  boolean blocksAll(Cell cell) {
    return middle(cell) < -spread(cell);
  }

  /** Roughly the fraction of the cell on the free side. */
  double freeFraction(Cell cell) {
    double t = Math.clamp(0.5 + middle(cell) / (2 * spread(cell) + 1e-300), 0, 1);
    return t * t * (3 - 2 * t);
  }

  /** Roughly the fraction that is on the free side of them all. */
  static double freeFraction(List<CutPlane> cuts, Cell cell) {
    double least = 1;
    double product = 1;
    for (int i = 0; i < cuts.size(); i++) {
      double fraction = cuts.get(i).freeFraction(cell);
      least = Math.min(least, fraction);
      product *= fraction;
    }
    // Between parallel cuts and independent ones.
    return (least + product) / 2;
  }

  /** Which face of the cell the free side is nearest: two numbers for each dimension. */
  int facing(Cell cell) {
    int steepest = 0;
    for (int d = 1; d < cell.half.length; d++) {
      if (Math.abs(coefficients[d]) * cell.half[d]
          > Math.abs(coefficients[steepest]) * cell.half[steepest]) {
        steepest = d;
      }
    }
    return 2 * steepest + (coefficients[steepest] > 0 ? 1 : 0);
  }

  /** The most by which this cut's value exceeds another's within a cell. */
  double excessOver(CutPlane other, Cell cell) {
    double excess = middle(cell) - other.middle(cell);
    for (int d = 0; d < cell.half.length; d++) {
      excess += Math.abs((double) coefficients[d] - other.coefficients[d]) * cell.half[d];
    }
    return excess;
  }

  /**
   * A cut whose coefficients are whole numbers when the cell is the cube [-1, 1]^d, which a file
   * holds in a byte or two each. Its value is no longer in metres. Within the cell it is nowhere
   * above a multiple of this one's if {@code side} is -1, and nowhere below if it is 1.
   *
   * @param allowance the fraction of the cell that may be given up for the sake of single bytes
   */
  CutPlane whole(Cell cell, int side, double allowance) {
    int dimensions = cell.half.length;
    double[] slopes = new double[dimensions];
    double steepest = 0;
    for (int d = 0; d < dimensions; d++) {
      slopes[d] = coefficients[d] * cell.half[d];
      steepest = Math.max(steepest, Math.abs(slopes[d]));
    }
    if (steepest == 0) {
      return this;
    }
    double middle = middle(cell);
    double scale = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int rise = ONE_BYTE / 2; rise <= ONE_BYTE; rise++) {
      double trial = rise / steepest;
      double lost =
          Math.abs(wholeMiddle(slopes, middle, trial, side) - trial * middle) / (2 * rise);
      if (lost < least) {
        least = lost;
        scale = trial;
      }
    }
    scale = least <= allowance ? scale : TWO_BYTES / steepest;
    float[] whole = new float[dimensions + 1];
    double offset = wholeMiddle(slopes, middle, scale, side);
    for (int d = 0; d < dimensions; d++) {
      // A half width is a power of two, so none of this rounds.
      whole[d] = (float) (Math.rint(scale * slopes[d]) / cell.half[d]);
      offset -= whole[d] * cell.centre[d];
    }
    float nearest = (float) offset;
    boolean isShort = side * (nearest - offset) < 0;
    whole[dimensions] = isShort ? Math.nextAfter(nearest, side * Double.MAX_VALUE) : nearest;
    return new CutPlane(whole);
  }

  /** The value at the centre that makes up, at every corner, for rounding the scaled slopes. */
  private static double wholeMiddle(double[] slopes, double middle, double scale, int side) {
    double error = WHOLE_ERROR;
    for (double slope : slopes) {
      error += Math.abs(Math.rint(scale * slope) - scale * slope);
    }
    return side * Math.ceil(side * scale * middle + error);
  }

  /** This cut with its value changed by at least the given amount. */
  CutPlane shifted(double by) {
    float[] moved = coefficients.clone();
    float offset = (float) (moved[moved.length - 1] + by);
    moved[moved.length - 1] =
        by > 0 ? Math.nextUp(offset) : by < 0 ? Math.nextDown(offset) : offset;
    return new CutPlane(moved);
  }
}
