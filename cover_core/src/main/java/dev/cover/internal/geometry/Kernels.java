package dev.cover.internal.geometry;

/**
 * The innermost loops. The scalar and vector twins do the same operations in the same order, with
 * no fused multiply-add, so they agree to the bit and a roadmap does not depend on which one ran.
 */
public interface Kernels {
  /** Every batch is padded to a multiple of this. */
  int BLOCK = 16;

  /** The floats that describe one box: centre, three axes, three half sizes, padding. */
  int BOX_FIELDS = 16;

  /** The twin that this JVM runs. */
  Kernels ACTIVE = KernelChoice.choose();

  /**
   * The first of the points that lie furthest along a direction. The points are centred, so if none
   * lies ahead of the origin they are all level, and the answer is 0.
   *
   * @param xyz {@code count} x values, then as many y and z
   */
  int furthest(float[] xyz, int count, float dx, float dy, float dz);

  /**
   * One bit for each of a block of padded boxes, set if a sphere reaches it.
   *
   * @param boxes from {@code offset}, one block for each of the {@link #BOX_FIELDS}
   */
  int reached(float[] boxes, int offset, float x, float y, float z, float radius);
}
