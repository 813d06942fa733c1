package dev.cover.internal.store;

import com.google.protobuf.ByteString;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.store.proto.Stored;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stores a tree depth first, a byte to a node. That form has no pointers, so no file can make a
 * lookup loop, and the bytes do not depend on how the builder numbered its nodes.
 */
final class TreeCodec {
  /** Part of the file format: marks a node that is not a leaf. */
  private static final int INNER = 0;

  private TreeCodec() {}

  static Stored.Tree encode(PoseTree tree) {
    Stored.Tree.Builder stored =
        Stored.Tree.newBuilder().addAllSplitDimensions(ProtoFields.list(tree.splitDimensions()));
    ByteString.Output nodes = ByteString.newOutput();
    IntStream.Builder leafOrder = IntStream.builder();
    Deque<Integer> pending = new ArrayDeque<>(List.of(tree.nodes()[0]));
    while (!pending.isEmpty()) {
      int node = pending.pop();
      if (node >= 0) {
        nodes.write(INNER);
        pending.push(tree.nodes()[node + 1]);
        pending.push(tree.nodes()[node]);
      } else {
        nodes.write(1 + tree.leafCuts()[~node + 1] - tree.leafCuts()[~node]);
        leafOrder.add(~node);
      }
    }
    LeafCodec.encode(tree)
        .ifPresentOrElse(stored::setLeaves, () -> encodeFloats(tree, leafOrder.build(), stored));
    return stored.setNodes(nodes.toByteString()).build();
  }

  static PoseTree decode(Stored.Tree stored, PoseSpace space, int words) {
    int[] schedule = schedule(stored, space.dimensions());
    Linker linker = new Linker(stored.getNodes().toByteArray());
    linker.link(0, schedule.length);
    ProtoFields.require(linker.read == linker.nodes.length, "a tree has nodes that belong nowhere");
    return stored.getLeaves().isEmpty()
        ? decodeFloats(stored, space, schedule, linker, words)
        : LeafCodec.decode(
            stored.getLeaves(), space, schedule, linker.nodes, linker.leafCuts, words);
  }

  /** The leaves in the form of format 1, which can hold any cut. */
  private static void encodeFloats(PoseTree tree, IntStream leaves, Stored.Tree.Builder stored) {
    int width = tree.space().dimensions() + 1;
    ByteBuffer cuts = ProtoFields.buffer(tree.cuts().length * Float.BYTES);
    FloatBuffer coefficients = cuts.asFloatBuffer();
    leaves.forEachOrdered(
        leaf -> {
          stored.addLeafSignatures(tree.leafSignatures()[leaf]);
          for (int cut = tree.leafCuts()[leaf]; cut < tree.leafCuts()[leaf + 1]; cut++) {
            coefficients.put(tree.cuts(), cut * width, width);
            stored.addCutSignatures(tree.cutSignatures()[cut]);
          }
        });
    ByteBuffer signatures = ProtoFields.buffer(tree.signatures().length * Long.BYTES);
    signatures.asLongBuffer().put(tree.signatures());
    stored.setCuts(ByteString.copyFrom(cuts)).setSignatures(ByteString.copyFrom(signatures));
  }

  private static PoseTree decodeFloats(
      Stored.Tree stored, PoseSpace space, int[] schedule, Linker linker, int words) {
    ProtoFields.require(
        stored.getSignatures().size() % (words * Long.BYTES) == 0,
        "a tree's signatures do not fit its paths");
    long[] signatures = new long[stored.getSignatures().size() / Long.BYTES];
    ProtoFields.view(stored.getSignatures()).asLongBuffer().get(signatures);
    int count = signatures.length / words;
    int[] leafSignatures = new int[stored.getLeafSignaturesCount()];
    for (int leaf = 0; leaf < leafSignatures.length; leaf++) {
      leafSignatures[leaf] = ProtoFields.index(stored.getLeafSignatures(leaf), count, "signature");
    }
    int[] cutSignatures = new int[stored.getCutSignaturesCount()];
    for (int cut = 0; cut < cutSignatures.length; cut++) {
      cutSignatures[cut] = ProtoFields.index(stored.getCutSignatures(cut), count, "signature");
    }
    ProtoFields.require(
        linker.leaves == leafSignatures.length
            && linker.leafCuts[linker.leaves] == cutSignatures.length,
        "a tree has leaves or cuts that belong nowhere");
    float[] cuts = cuts(stored.getCuts(), cutSignatures.length * (space.dimensions() + 1L));
    return new PoseTree(
        space,
        schedule,
        linker.nodes,
        leafSignatures,
        linker.leafCuts,
        cuts,
        cutSignatures,
        words,
        signatures);
  }

  private static int[] schedule(Stored.Tree stored, int dimensions) {
    int[] schedule = ProtoFields.indices(stored.getSplitDimensionsList(), dimensions, "dimension");
    ProtoFields.require(schedule.length <= PoseTree.MAX_DEPTH, "a tree is too deep");
    int[] halvings = new int[dimensions];
    for (int dimension : schedule) {
      ProtoFields.require(++halvings[dimension] <= PoseTree.MAX_HALVINGS, "a tree is too fine");
    }
    return schedule;
  }

  private static float[] cuts(ByteString stored, long coefficients) {
    ProtoFields.require(
        stored.size() == coefficients * Float.BYTES, "a tree's cuts are incomplete");
    float[] cuts = new float[(int) coefficients];
    ProtoFields.view(stored).asFloatBuffer().get(cuts);
    float probe = 0;
    for (float coefficient : cuts) {
      probe += coefficient * 0; // NaN from here on if any is NaN or infinite
    }
    ProtoFields.finite(probe);
    return cuts;
  }

  /** Gives the nodes their indices. */
  private static final class Linker {
    private final byte[] stored;
    private final int[] nodes;
    private final int[] leafCuts;
    private int read;
    private int placed = 1;
    private int leaves;

    Linker(byte[] stored) {
      ProtoFields.require(stored.length % 2 == 1, "a tree's nodes and leaves do not match");
      this.stored = stored;
      nodes = new int[stored.length];
      leafCuts = new int[stored.length / 2 + 2];
    }

    void link(int at, int levelsLeft) {
      int node = Byte.toUnsignedInt(stored[read++]);
      if (node == INNER) {
        ProtoFields.require(
            levelsLeft > 0 && placed < nodes.length, "a tree is too deep or unfinished");
        int low = placed;
        placed += 2;
        nodes[at] = low;
        link(low, levelsLeft - 1);
        link(low + 1, levelsLeft - 1);
      } else {
        ProtoFields.require(node - 1 <= PoseTree.MAX_CUTS_PER_LEAF, "a leaf has too many cuts");
        nodes[at] = ~leaves;
        leafCuts[leaves + 1] = leafCuts[leaves] + node - 1;
        leaves++;
      }
    }
  }
}
