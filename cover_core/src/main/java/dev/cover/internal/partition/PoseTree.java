package dev.cover.internal.partition;

import java.util.Arrays;

/**
 * One obstacle's BSP tree over the unit cube of its {@link PoseSpace}, in flat arrays.
 *
 * <p>A node at depth k halves its cell along dimension {@code splitDimensions[k]}. A leaf is a box
 * with a base signature and a few oblique cuts. Each cut runs through the whole box, so one list
 * stands for the subtree that they would form. The signature of a point u is the base, OR the
 * signature of each cut with {@code c[0] u[0] + ... + c[d-1] u[d-1] + c[d] < 0}, in doubles. Cells
 * are closed, and the proofs' margin for arithmetic covers 1 nm beyond them, so a point on a face
 * may go either way.
 *
 * @param splitDimensions at most {@link #MAX_DEPTH}; no dimension more than {@link #MAX_HALVINGS}
 *     times
 * @param nodes the root first. An inner node holds the index of its low child, which is above its
 *     own, and the high child follows that one. A leaf holds the complement of its number
 * @param leafSignatures each leaf's base, as a signature number
 * @param leafCuts each leaf's first cut, and at the end the number of cuts
 * @param cuts the d + 1 coefficients of each cut
 * @param cutSignatures each cut's signature number
 * @param words the length of one signature
 * @param signatures all of them in a row; bit b is bit {@code b % 64} of word {@code b / 64}
 */
public record PoseTree(
    PoseSpace space,
    int[] splitDimensions,
    int[] nodes,
    int[] leafSignatures,
    int[] leafCuts,
    float[] cuts,
    int[] cutSignatures,
    int words,
    long[] signatures) {

  /** Part of the file format: bounds the steps of a descent. */
  public static final int MAX_DEPTH = 48;

  /** Part of the file format: bounds how finely a lookup must resolve one coordinate. */
  public static final int MAX_HALVINGS = 24;

  /** Part of the file format: bounds the plane tests of a lookup. */
  public static final int MAX_CUTS_PER_LEAF = 24;

  /** A copy of the signature with a number. */
  public long[] signature(int number) {
    return Arrays.copyOfRange(signatures, number * words, (number + 1) * words);
  }

  /** The signature at a point of the cube. This is the plain reference; it allocates. */
  public long[] signatureAt(double[] unit) {
    int dimensions = space.dimensions();
    double[] within = unit.clone();
    int node = nodes[0];
    for (int depth = 0; node >= 0; depth++) {
      int d = splitDimensions[depth];
      int side = within[d] < 0.5 ? 0 : 1;
      within[d] = 2 * within[d] - side;
      node = nodes[node + side];
    }
    int leaf = ~node;
    long[] signature = signature(leafSignatures[leaf]);
    for (int cut = leafCuts[leaf]; cut < leafCuts[leaf + 1]; cut++) {
      double side = cuts[cut * (dimensions + 1) + dimensions];
      for (int d = 0; d < dimensions; d++) {
        side += cuts[cut * (dimensions + 1) + d] * unit[d];
      }
      for (int w = 0; side < 0 && w < words; w++) {
        signature[w] |= signatures[cutSignatures[cut] * words + w];
      }
    }
    return signature;
  }
}
