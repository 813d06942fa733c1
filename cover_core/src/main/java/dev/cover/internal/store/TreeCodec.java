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
    IntStream.Builder cutOrder = IntStream.builder();
    Deque<Integer> pending = new ArrayDeque<>(List.of(tree.nodes()[0]));
    while (!pending.isEmpty()) {
      int node = pending.pop();
      if (node >= 0) {
        nodes.write(INNER);
        pending.push(tree.nodes()[node + 1]);
        pending.push(tree.nodes()[node]);
      } else {
        int first = tree.leafCuts()[~node];
        int last = tree.leafCuts()[~node + 1];
        nodes.write(1 + last - first);
        stored.addLeafSignatures(tree.leafSignatures()[~node]);
        for (int cut = first; cut < last; cut++) {
          cutOrder.add(cut);
          stored.addCutSignatures(tree.cutSignatures()[cut]);
        }
      }
    }
    int width = tree.space().dimensions() + 1;
    ByteBuffer cuts = ProtoFields.buffer(stored.getCutSignaturesCount() * width * Float.BYTES);
    FloatBuffer coefficients = cuts.asFloatBuffer();
    cutOrder.build().forEachOrdered(cut -> coefficients.put(tree.cuts(), cut * width, width));
    ByteBuffer signatures = ProtoFields.buffer(tree.signatures().length * Long.BYTES);
    signatures.asLongBuffer().put(tree.signatures());
    return stored
        .setNodes(nodes.toByteString())
        .setCuts(ByteString.copyFrom(cuts))
        .setSignatures(ByteString.copyFrom(signatures))
        .build();
  }

  static PoseTree decode(Stored.Tree stored, PoseSpace space, int words) {
    int[] schedule = schedule(stored, space.dimensions());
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
    Linker linker = new Linker(stored.getNodes().toByteArray(), leafSignatures.length);
    linker.link(0, schedule.length);
    ProtoFields.require(
        linker.read == linker.nodes.length
            && linker.leafCuts[leafSignatures.length] == cutSignatures.length,
        "a tree has nodes or cuts that belong nowhere");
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

    Linker(byte[] stored, int leafCount) {
      ProtoFields.require(
          stored.length == 2L * leafCount - 1, "a tree's nodes and leaves do not match");
      this.stored = stored;
      nodes = new int[stored.length];
      leafCuts = new int[leafCount + 1];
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
