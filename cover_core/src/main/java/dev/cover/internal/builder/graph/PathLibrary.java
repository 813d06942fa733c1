package dev.cover.internal.builder.graph;

import dev.cover.internal.partition.Bits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The paths of a growing roadmap, and the sample's arrangements that they cover from each start.
 */
public final class PathLibrary {
  public final RoadmapGraph graph = new RoadmapGraph();

  private final TaskContext context;
  private final List<CandidatePath> paths = new ArrayList<>();
  private final List<long[]> covered;

  public PathLibrary(TaskContext context) {
    this.context = context;
    covered = context.starts.stream().map(_ -> Bits.none(context.sample.arrangements)).toList();
  }

  public void add(CandidatePath path) {
    paths.add(path);
    graph.add(path);
    Bits.addAll(covered.get(path.start()), path.free());
  }

  /** In the order of their arrival. */
  public List<CandidatePath> paths() {
    return paths;
  }

  /** Quickest first. */
  public List<CandidatePath> from(int start) {
    return paths.stream()
        .filter(p -> p.start() == start)
        .sorted(Comparator.comparingDouble(CandidatePath::duration))
        .toList();
  }

  /** The arrangements that are attainable from a start and have no path from it. */
  public long[] uncovered(int start) {
    return Bits.minus(context.attainable(start), covered.get(start));
  }

  /** How many of those a path would cover. */
  public int gain(CandidatePath path) {
    return Bits.count(Bits.common(path.free(), uncovered(path.start())));
  }

  /** The fraction of what is attainable from a start that is uncovered. */
  public double shortfall(int start) {
    return Bits.count(uncovered(start)) / Math.max(1.0, Bits.count(context.attainable(start)));
  }

  /** The estimated coverage from any start. */
  public double coverage() {
    return Bits.count(covered.stream().reduce(Bits::union).orElseThrow())
        / (double) context.sample.arrangements;
  }

  /** The same after each path was added. */
  public double[] growth() {
    long[] sofar = Bits.none(context.sample.arrangements);
    double[] growth = new double[paths.size()];
    for (int i = 0; i < growth.length; i++) {
      Bits.addAll(sofar, paths.get(i).free());
      growth[i] = Bits.count(sofar) / (double) context.sample.arrangements;
    }
    return growth;
  }
}
