package dev.cover.internal.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gives what {@link Kernels#furthest} gives for one hull, to the bit, from a few of its vertices.
 * Directions are projected onto an octahedron, whose faces are cut into cells. A cell lists every
 * vertex that can be the furthest along one of its directions. Immutable.
 */
final class SupportTable {
  /** What {@link #furthest} returns where it cannot tell, as at a face with many corners. */
  static final int UNKNOWN = -1;

  /** With more, most cells have too many candidates. A number must also fit in 15 bits. */
  static final int MAX_VERTICES = 1024;

  /** Tuning: cells along each side of the octahedron's shadow. More take more of the cache. */
  private static final int SIDE = 64;

  private static final int CANDIDATES = 4;

  /**
   * Proof: a vertex is left out only if another is ahead of it by this fraction of the hull's
   * radius at every corner of the cell, and so throughout it. That is ten times what floats can
   * misjudge in the two dot products and in the choice of the cell.
   */
  private static final double LEAD = 1e-4;

  /** Outside this range of lengths, floats lose more than {@link #LEAD} allows. */
  private static final float SHORTEST = 1e-10f;

  private static final float LONGEST = 1e10f;

  /** Four numbers for each vertex: x, y, z and padding. */
  private final float[] points;

  /** By hemisphere, row and column: the candidates' numbers, or a negative number if too many. */
  private final long[] cells = new long[2 * SIDE * SIDE];

  private final double lead;

  /**
   * @param xyz as for {@link Kernels#furthest}
   * @param count the vertices, without the padding
   */
  SupportTable(float[] xyz, int count) {
    int padded = xyz.length / 3;
    points = new float[4 * count];
    double radius = 0;
    for (int i = 0; i < count; i++) {
      for (int c = 0; c < 3; c++) {
        points[4 * i + c] = xyz[c * padded + i];
      }
      radius = Math.max(radius, Convex.norm(points[4 * i], points[4 * i + 1], points[4 * i + 2]));
    }
    lead = LEAD * radius + SHORTEST;
    Arrays.fill(cells, UNKNOWN);
    int[] all = IntStream.range(0, count).toArray();
    int half = SIDE / 2;
    for (int octant = 0; octant < 8; octant++) {
      fill(octant >> 2, half * (octant >> 1 & 1), half * (octant & 1), half, all);
    }
  }

  /** The number of the furthest vertex along a direction, or {@link #UNKNOWN}. */
  int furthest(float dx, float dy, float dz) {
    float length = Math.abs(dx) + Math.abs(dy) + Math.abs(dz);
    if (!(length > SHORTEST && length < LONGEST)) {
      return UNKNOWN;
    }
    // A hair under half the side, so that an axis itself falls in the last cell.
    float scale = (SIDE / 2 - 5e-5f) / length;
    int row = (int) (dx * scale + SIDE / 2);
    int column = (int) (dy * scale + SIDE / 2);
    long cell = cells[((Float.floatToRawIntBits(dz) >>> 31) * SIDE + row) * SIDE + column];
    if (cell < 0) {
      return UNKNOWN;
    }
    long best =
        Math.max(
            Math.max(rank(cell, dx, dy, dz), rank(cell >> 16, dx, dy, dz)),
            Math.max(rank(cell >> 32, dx, dy, dz), rank(cell >> 48, dx, dy, dz)));
    return best >> Integer.SIZE > 0 ? ~(int) best : UNKNOWN;
  }

  /** Orders vertices without a branch: positive floats order as their bits, and the first wins. */
  private long rank(long entry, float dx, float dy, float dz) {
    int vertex = (int) entry & 0xffff;
    int at = 4 * vertex;
    float along = points[at] * dx + points[at + 1] * dy + points[at + 2] * dz;
    return (long) Float.floatToRawIntBits(along) << Integer.SIZE | Integer.toUnsignedLong(~vertex);
  }

  /** Fills a square of cells within one octant, given all that can be furthest in it. */
  private void fill(int hemisphere, int row, int column, int side, int[] inherited) {
    double[][] corners = new double[4][];
    double highest = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < corners.length; corner++) {
      double x = 2.0 * (row + side * (corner >> 1)) / SIDE - 1;
      double y = 2.0 * (column + side * (corner & 1)) / SIDE - 1;
      double height = 1 - Math.abs(x) - Math.abs(y);
      highest = Math.max(highest, height);
      corners[corner] = new double[] {x, y, hemisphere == 0 ? height : -height};
    }
    if (highest < 0) {
      return;
    }
    int[] left = withoutBeaten(inherited, corners);
    if (left.length <= CANDIDATES) {
      long entry = 0;
      for (int i = 0; i < CANDIDATES; i++) {
        entry = entry << Short.SIZE | left[i % left.length];
      }
      for (int r = row; r < row + side; r++) {
        int first = (hemisphere * SIDE + r) * SIDE + column;
        Arrays.fill(cells, first, first + side, entry);
      }
    } else if (side > 1) {
      int half = side / 2;
      for (int part = 0; part < 4; part++) {
        fill(hemisphere, row + half * (part >> 1), column + half * (part & 1), half, left);
      }
    }
  }

  /** Leaves out each vertex that the leader at some corner is ahead of at all the corners. */
  private int[] withoutBeaten(int[] vertices, double[][] corners) {
    double[][] along = new double[corners.length][vertices.length];
    int[] leaders = new int[corners.length];
    for (int corner = 0; corner < corners.length; corner++) {
      double[] d = corners[corner];
      for (int i = 0; i < vertices.length; i++) {
        int at = 4 * vertices[i];
        along[corner][i] = points[at] * d[0] + points[at + 1] * d[1] + points[at + 2] * d[2];
        leaders[corner] = along[corner][i] > along[corner][leaders[corner]] ? i : leaders[corner];
      }
    }
    int[] left = new int[vertices.length];
    int count = 0;
    for (int i = 0; i < vertices.length; i++) {
      boolean isBeaten = false;
      for (int k = 0; k < leaders.length && !isBeaten; k++) {
        isBeaten = true;
        for (double[] atCorner : along) {
          isBeaten &= atCorner[leaders[k]] - atCorner[i] > lead;
        }
      }
      left[count] = vertices[i];
      count += isBeaten ? 0 : 1;
    }
    return Arrays.copyOf(left, count);
  }
}
