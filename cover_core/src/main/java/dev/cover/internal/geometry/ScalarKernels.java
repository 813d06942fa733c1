package dev.cover.internal.geometry;

/** The kernels one element at a time: the fallback, and the reference for the vector twin. */
final class ScalarKernels implements Kernels {
  @Override
  public int furthest(float[] xyz, int count, float dx, float dy, float dz) {
    float most = 0;
    int best = 0;
    for (int i = 0; i < count; i++) {
      float along = xyz[i] * dx + xyz[count + i] * dy + xyz[2 * count + i] * dz;
      if (along > most) {
        most = along;
        best = i;
      }
    }
    return best;
  }

  @Override
  public int reached(float[] boxes, int offset, float x, float y, float z, float radius) {
    int mask = 0;
    for (int lane = 0; lane < BLOCK; lane++) {
      int at = offset + lane;
      float dx = boxes[at] - x;
      float dy = boxes[at + BLOCK] - y;
      float dz = boxes[at + 2 * BLOCK] - z;
      float square = 0;
      for (int axis = 0; axis < 3; axis++) {
        int row = at + (3 + 3 * axis) * BLOCK;
        float along = boxes[row] * dx + boxes[row + BLOCK] * dy + boxes[row + 2 * BLOCK] * dz;
        float outside = Math.abs(along) - boxes[at + (12 + axis) * BLOCK];
        float twice = outside + Math.abs(outside);
        square += twice * twice;
      }
      float reach = (boxes[at + 15 * BLOCK] + radius) * 2;
      if (square <= reach * reach) {
        mask |= 1 << lane;
      }
    }
    return mask;
  }
}
