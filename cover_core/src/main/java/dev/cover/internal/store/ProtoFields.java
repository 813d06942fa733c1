package dev.cover.internal.store;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Moves numbers into and out of the file's fields. What comes out is finite and in range. */
final class ProtoFields {
  /** The file holds something that no build could have written. */
  static final class ImpossibleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    ImpossibleException(String what) {
      super(what);
    }
  }

  /** A tolerance on input: how far the dot products of a rotation's axes may be from 0 and 1. */
  private static final double ROTATION_SLACK = 1e-6;

  private ProtoFields() {}

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new ImpossibleException(otherwise);
    }
  }

  static int index(int index, int count, String of) {
    if (index < 0 || index >= count) {
      throw new ImpossibleException("it refers to " + of + " " + index + " of " + count);
    }
    return index;
  }

  static int[] indices(List<Integer> list, int count, String of) {
    int[] indices = new int[list.size()];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = index(list.get(i), count, of);
    }
    return indices;
  }

  static double finite(double value) {
    require(Double.isFinite(value), "a number is not finite");
    return value;
  }

  static double length(double value) {
    require(finite(value) >= 0, "a size, clearance or tolerance is negative");
    return value;
  }

  static double[] doubles(List<Double> list) {
    double[] values = new double[list.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = finite(list.get(i));
    }
    return values;
  }

  static double[] doubles(List<Double> list, int count) {
    require(list.size() == count, "a pose, shape or region has the wrong number of values");
    return doubles(list);
  }

  static AffineTransformMatrix3D pose(List<Double> list) {
    double[] m = doubles(list, 12);
    for (int a = 0; a < 12; a += 4) {
      for (int b = a; b < 12; b += 4) {
        double dot = m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2];
        require(Math.abs(dot - (a == b ? 1 : 0)) < ROTATION_SLACK, "a pose is not rigid");
      }
    }
    return AffineTransformMatrix3D.of(m);
  }

  static double[][] rows(ByteString bytes, int width) {
    require(
        !bytes.isEmpty() && bytes.size() % (width * Double.BYTES) == 0,
        "a motion does not fit the arm's joints");
    double[] all = new double[bytes.size() / Double.BYTES];
    view(bytes).asDoubleBuffer().get(all);
    for (double value : all) {
      finite(value);
    }
    double[][] rows = new double[all.length / width][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = Arrays.copyOfRange(all, row * width, (row + 1) * width);
    }
    return rows;
  }

  static ByteBuffer view(ByteString bytes) {
    return bytes.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static ByteString bytes(double[][] rows) {
    ByteBuffer buffer = buffer(rows.length * rows[0].length * Double.BYTES);
    DoubleBuffer values = buffer.asDoubleBuffer();
    for (double[] row : rows) {
      values.put(row);
    }
    return ByteString.copyFrom(buffer);
  }

  static List<Double> list(double... values) {
    return Arrays.stream(values).boxed().toList();
  }

  static List<Integer> list(int[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
