package dev.cover.internal.report;

import dev.cover.internal.partition.PoseTree;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;

/** The part of a tree that the page can reach, in the form that {@code lookup.js} reads. */
final class PageTree {
  private static final double ROUNDING = 1e-9;

  private final PoseTree tree;
  private final SliceLevels levels;

  /** Depth first: 0 for an inner node, or else one more than the leaf's number of cuts. */
  private final ByteArrayOutputStream nodes = new ByteArrayOutputStream();

  private final List<Integer> leafSignatures = new ArrayList<>();
  private final List<Integer> cuts = new ArrayList<>();
  private final List<Integer> cutSignatures = new ArrayList<>();

  /** The page's number for each signature of the tree that it uses. */
  private final Map<Integer, Integer> numbers = new LinkedHashMap<>();

  private final double[] low = {0, 0, 0, 0};
  private final double[] high = {1, 1, 1, 1};

  PageTree(PoseTree tree, SliceLevels levels) {
    this.tree = tree;
    this.levels = levels;
    visit(tree.nodes()[0], 0);
  }

  /** Its bytes before compression. */
  int size() {
    int words = leafSignatures.size() + cuts.size() * (tree.space().dimensions() + 2);
    return Integer.BYTES * words + Long.BYTES * numbers.size() * tree.words() + nodes.size();
  }

  Json json() {
    ByteBuffer bytes = ByteBuffer.allocate(size()).order(ByteOrder.LITTLE_ENDIAN);
    for (int signature : numbers.keySet()) {
      for (int w = 0; w < tree.words(); w++) {
        bytes.putLong(tree.signatures()[signature * tree.words() + w]);
      }
    }
    leafSignatures.forEach(bytes::putInt);
    cutSignatures.forEach(bytes::putInt);
    int width = tree.space().dimensions() + 1;
    for (int cut : cuts) {
      for (int c = 0; c < width; c++) {
        bytes.putFloat(tree.cuts()[cut * width + c]);
      }
    }
    bytes.put(nodes.toByteArray());
    return new Json()
        .put("schedule", Arrays.stream(tree.splitDimensions()).boxed().toList())
        .put("signatures", numbers.size())
        .put("leaves", leafSignatures.size())
        .put("cuts", cuts.size())
        .put("bytes", Base64.getEncoder().encodeToString(deflate(bytes.array())));
  }

  private void visit(int node, int depth) {
    if (node < 0) {
      int first = tree.leafCuts()[~node];
      int last = tree.leafCuts()[~node + 1];
      nodes.write(1 + last - first);
      leafSignatures.add(number(tree.leafSignatures()[~node]));
      for (int cut = first; cut < last; cut++) {
        cuts.add(cut);
        cutSignatures.add(number(tree.cutSignatures()[cut]));
      }
      return;
    }
    nodes.write(0);
    int c = tree.space().coordinates()[tree.splitDimensions()[depth]];
    double[] borders = {low[c], (low[c] + high[c]) / 2, high[c]};
    for (int half = 0; half < 2; half++) {
      low[c] = borders[half];
      high[c] = borders[half + 1];
      if (holdsStop(c)) {
        visit(tree.nodes()[node + half], depth + 1);
      } else {
        nodes.write(1); // a leaf that no lookup of the page's reaches
        leafSignatures.add(0);
      }
    }
    low[c] = borders[0];
    high[c] = borders[2];
  }

  private boolean holdsStop(int c) {
    for (double stop : levels.along(c)) {
      double unit = (stop - tree.space().low()[c]) / tree.space().width()[c];
      if (unit >= low[c] - ROUNDING && unit <= high[c] + ROUNDING) {
        return true;
      }
    }
    return levels.along(c).length == 0;
  }

  private int number(int signature) {
    int next = numbers.size();
    return numbers.computeIfAbsent(signature, _ -> next);
  }

  private static byte[] deflate(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
