package dev.cover.internal.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.partition.SignatureHistogram;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * Stores a tree's leaves as a run of small whole numbers, and loses nothing. A base is stored as
 * the bits in which it differs from the one before. A cut is stored as its plane when the leaf is
 * the cube [-1, 1]^d, where the builder has made its coefficients whole.
 */
final class LeafCodec {
  /** Keeps a small file from unfolding into more than 1 GiB of signatures. */
  private static final long MAX_WORDS = 1 << 27;

  private LeafCodec() {}

  /** Empty if some cut is not whole, as in a tree that was read from format 1. */
  static Optional<ByteString> encode(PoseTree tree) {
    Writer writer = new Writer(tree);
    try {
      writer.walk(tree.nodes()[0], 0);
      writer.out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return writer.isExact ? Optional.of(writer.bytes.toByteString()) : Optional.empty();
  }

  /** Fills in a tree whose nodes are checked, and whose leaves are numbered depth first. */
  static PoseTree decode(
      ByteString stored, PoseSpace space, int[] schedule, int[] nodes, int[] leafCuts, int words) {
    int leaves = leafCuts.length - 1;
    ProtoFields.require(
        leaves + leafCuts[leaves] * (space.dimensions() + 2L) <= stored.size(),
        "a tree's leaves are incomplete");
    Reader reader = new Reader(stored, space.dimensions(), schedule, nodes, leafCuts, words);
    try {
      reader.walk(nodes[0], 0);
      ProtoFields.require(reader.in.isAtEnd(), "a tree has leaves that belong nowhere");
    } catch (IOException e) {
      throw new ProtoFields.ImpossibleException("a tree's leaves are incomplete");
    }
    return new PoseTree(
        space,
        schedule,
        nodes,
        reader.leafSignatures,
        leafCuts,
        reader.cuts,
        reader.cutSignatures,
        words,
        reader.signatures.flat());
  }

  /** Visits the leaves depth first, and knows the cell of each. */
  private abstract static class Walk {
    final int dimensions;

    /** The cell's own coordinate d is {@code scales[d] * u[d] - shifts[d]}. Both are whole. */
    final double[] scales = {2, 2, 2, 2};

    final double[] shifts = {1, 1, 1, 1};
    private final int[] schedule;
    private final int[] nodes;

    Walk(int dimensions, int[] schedule, int[] nodes) {
      this.dimensions = dimensions;
      this.schedule = schedule;
      this.nodes = nodes;
    }

    abstract void visit(int leaf) throws IOException;

    final void walk(int node, int depth) throws IOException {
      if (node < 0) {
        visit(~node);
        return;
      }
      int d = schedule[depth];
      double shift = shifts[d];
      scales[d] *= 2;
      shifts[d] = 2 * shift - 1;
      walk(nodes[node], depth + 1);
      shifts[d] = 2 * shift + 1;
      walk(nodes[node + 1], depth + 1);
      scales[d] /= 2;
      shifts[d] = shift;
    }
  }

  private static final class Writer extends Walk {
    final ByteString.Output bytes = ByteString.newOutput();
    final CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    boolean isExact = true;
    private final PoseTree tree;
    private long[] lastBase;

    Writer(PoseTree tree) {
      super(tree.space().dimensions(), tree.splitDimensions(), tree.nodes());
      this.tree = tree;
      lastBase = new long[tree.words()];
    }

    @Override
    void visit(int leaf) throws IOException {
      long[] base = tree.signature(tree.leafSignatures()[leaf]);
      writeBits(Bits.union(Bits.minus(base, lastBase), Bits.minus(lastBase, base)));
      lastBase = base;
      for (int cut = tree.leafCuts()[leaf]; cut < tree.leafCuts()[leaf + 1]; cut++) {
        int at = cut * (dimensions + 1);
        double offset = tree.cuts()[at + dimensions];
        isExact &= offset == Math.rint(offset);
        for (int d = 0; d < dimensions; d++) {
          double slope = tree.cuts()[at + d] / scales[d];
          writeWhole(slope);
          offset += slope * shifts[d];
        }
        writeWhole(offset);
        writeBits(tree.signature(tree.cutSignatures()[cut]));
      }
    }

    /** Up to 2^24 a whole number is a float, and its products with the shifts add up exactly. */
    private void writeWhole(double value) throws IOException {
      isExact &= value == Math.rint(value) && Math.abs(value) <= 0x1p24;
      out.writeSInt32NoTag((int) value);
    }

    private void writeBits(long[] set) throws IOException {
      int[] bits = Bits.members(set);
      if (bits.length == 0) {
        out.writeUInt32NoTag(0);
      }
      for (int i = 0; i < bits.length; i++) {
        int step = bits[i] - (i == 0 ? -1 : bits[i - 1]);
        out.writeUInt32NoTag(2 * step + (i + 1 < bits.length ? 1 : 0));
      }
    }
  }

  private static final class Reader extends Walk {
    final CodedInputStream in;
    final SignatureHistogram signatures;
    final int[] leafSignatures;
    final int[] cutSignatures;
    final float[] cuts;
    private final int[] leafCuts;
    private final long[] base;
    private final long[] added;

    Reader(
        ByteString stored, int dimensions, int[] schedule, int[] nodes, int[] leafCuts, int words) {
      super(dimensions, schedule, nodes);
      this.leafCuts = leafCuts;
      in = stored.newCodedInput();
      signatures = new SignatureHistogram(words);
      leafSignatures = new int[leafCuts.length - 1];
      cutSignatures = new int[leafCuts[leafSignatures.length]];
      cuts = new float[cutSignatures.length * (dimensions + 1)];
      base = new long[words];
      added = new long[words];
    }

    @Override
    void visit(int leaf) throws IOException {
      leafSignatures[leaf] = flipBits(base);
      for (int cut = leafCuts[leaf]; cut < leafCuts[leaf + 1]; cut++) {
        int at = cut * (dimensions + 1);
        double shift = 0;
        for (int d = 0; d < dimensions; d++) {
          int slope = in.readSInt32();
          cuts[at + d] = (float) (slope * scales[d]);
          shift += slope * shifts[d];
        }
        cuts[at + dimensions] = (float) (in.readSInt32() - shift);
        Arrays.fill(added, 0);
        cutSignatures[cut] = flipBits(added);
      }
    }

    /** Flips the listed bits of a signature, and returns the number of the result. */
    private int flipBits(long[] signature) throws IOException {
      int bit = -1;
      for (int code = 1; (code & 1) != 0; ) {
        code = in.readUInt32();
        if (code != 0) {
          bit = ProtoFields.index(bit + (code >>> 1), signature.length * Long.SIZE, "bit");
          signature[bit >> 6] ^= 1L << bit;
        }
      }
      ProtoFields.require(
          (long) signatures.size() * signature.length < MAX_WORDS,
          "a tree has too many signatures");
      return signatures.add(signature, 0);
    }
  }
}
