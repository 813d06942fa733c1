package dev.cover.internal.geometry;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. Vectors never cross a call, so that none is boxed. */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final float[] LANES = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

  static int bits() {
    return FLOATS.vectorBitSize();
  }

  static boolean suitProcessor() {
    return FLOATS.length() >= 4 && BLOCK % FLOATS.length() == 0;
  }

  @Override
  public int furthest(float[] xyz, int count, float dx, float dy, float dz) {
    FloatVector most = FloatVector.zero(FLOATS);
    FloatVector index = FloatVector.fromArray(FLOATS, LANES, 0);
    FloatVector best = index;
    for (int i = 0; i < count; i += FLOATS.length()) {
      FloatVector along =
          FloatVector.fromArray(FLOATS, xyz, i)
              .mul(dx)
              .add(FloatVector.fromArray(FLOATS, xyz, count + i).mul(dy))
              .add(FloatVector.fromArray(FLOATS, xyz, 2 * count + i).mul(dz));
      VectorMask<Float> further = along.compare(VectorOperators.GT, most);
      most = most.blend(along, further);
      best = best.blend(index, further);
      index = index.add(FLOATS.length());
    }
    // The values are not negative, so they order as their bits do. Integer
    // reductions are much the quicker, since they need not look for NaN.
    float top = Float.intBitsToFloat(most.reinterpretAsInts().reduceLanes(VectorOperators.MAX));
    FloatVector tied = best.blend(Float.MAX_VALUE, most.compare(VectorOperators.LT, top));
    return (int) Float.intBitsToFloat(tied.reinterpretAsInts().reduceLanes(VectorOperators.MIN));
  }

  @Override
  public int reached(float[] boxes, int offset, float x, float y, float z, float radius) {
    int mask = 0;
    for (int lane = 0; lane < BLOCK; lane += FLOATS.length()) {
      int at = offset + lane;
      FloatVector dx = FloatVector.fromArray(FLOATS, boxes, at).sub(x);
      FloatVector dy = FloatVector.fromArray(FLOATS, boxes, at + BLOCK).sub(y);
      FloatVector dz = FloatVector.fromArray(FLOATS, boxes, at + 2 * BLOCK).sub(z);
      FloatVector square = FloatVector.zero(FLOATS);
      for (int axis = 0; axis < 3; axis++) {
        int row = at + (3 + 3 * axis) * BLOCK;
        FloatVector outside =
            FloatVector.fromArray(FLOATS, boxes, row)
                .mul(dx)
                .add(FloatVector.fromArray(FLOATS, boxes, row + BLOCK).mul(dy))
                .add(FloatVector.fromArray(FLOATS, boxes, row + 2 * BLOCK).mul(dz))
                .abs()
                .sub(FloatVector.fromArray(FLOATS, boxes, at + (12 + axis) * BLOCK));
        FloatVector twice = outside.add(outside.abs());
        square = square.add(twice.mul(twice));
      }
      FloatVector reach = FloatVector.fromArray(FLOATS, boxes, at + 15 * BLOCK).add(radius).mul(2);
      mask |= (int) square.compare(VectorOperators.LE, reach.mul(reach)).toLong() << lane;
    }
    return mask;
  }
}
