package dev.cover.internal.builder;

import dev.cover.internal.partition.Bits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The paths of a growing roadmap, and the survey's arrangements that they cover from each start.
 */
final class Library {
  final RoadmapGraph graph = new RoadmapGraph();

  private final Problem problem;
  private final List<Candidate> paths = new ArrayList<>();
  private final List<long[]> covered;

  Library(Problem problem) {
    this.problem = problem;
    covered = problem.starts.stream().map(_ -> Bits.none(problem.survey.arrangements)).toList();
  }

  void add(Candidate path) {
    paths.add(path);
    graph.add(path);
    Bits.addAll(covered.get(path.start()), path.free());
  }

  /** In the order of their arrival. */
  List<Candidate> paths() {
    return paths;
  }

  /** Quickest first. */
  List<Candidate> from(int start) {
    return paths.stream()
        .filter(p -> p.start() == start)
        .sorted(Comparator.comparingDouble(Candidate::duration))
        .toList();
  }

  /** The arrangements that are attainable from a start and have no path from it. */
  long[] uncovered(int start) {
    return Bits.minus(problem.attainable(start), covered.get(start));
  }

  /** How many of those a path would cover. */
  int gain(Candidate path) {
    return Bits.count(Bits.common(path.free(), uncovered(path.start())));
  }

  /** The share of what is attainable from a start that is uncovered. */
  double shortfall(int start) {
    return Bits.count(uncovered(start)) / Math.max(1.0, Bits.count(problem.attainable(start)));
  }

  /** The estimated coverage from any start. */
  double coverage() {
    return Bits.count(covered.stream().reduce(Bits::union).orElseThrow())
        / (double) problem.survey.arrangements;
  }

  /** The same after each path was added. */
  double[] growth() {
    long[] sofar = Bits.none(problem.survey.arrangements);
    double[] growth = new double[paths.size()];
    for (int i = 0; i < growth.length; i++) {
      Bits.addAll(sofar, paths.get(i).free());
      growth[i] = Bits.count(sofar) / (double) problem.survey.arrangements;
    }
    return growth;
  }
}
