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

  @Override
  public void sinCos(double[] angles, double[] sines, double[] cosines) {
    for (int i = 0; i < angles.length; i++) {
      Angles.sinCos(angles[i], sines, cosines, i);
    }
  }

  @Override
  public void turn(
      double[][] X_WP, double[] X_PF, double[] sines, double[] cosines, double[][] X_WF) {
    for (int i = 0; i < sines.length; i++) {
      for (int row = 0; row < 12; row += 4) {
        double a = X_WP[row][i];
        double b = X_WP[row + 1][i];
        double c = X_WP[row + 2][i];
        double x = a * X_PF[0] + b * X_PF[4] + c * X_PF[8];
        double y = a * X_PF[1] + b * X_PF[5] + c * X_PF[9];
        X_WF[row][i] = x * cosines[i] + y * sines[i];
        X_WF[row + 1][i] = y * cosines[i] - x * sines[i];
        X_WF[row + 2][i] = a * X_PF[2] + b * X_PF[6] + c * X_PF[10];
        X_WF[row + 3][i] = a * X_PF[3] + b * X_PF[7] + c * X_PF[11] + X_WP[row + 3][i];
      }
    }
  }
}
