package dev.cover.internal.query;

import dev.cover.internal.partition.Bits;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * A task's starts, or its goals. A reverse query is a forward one with the two exchanged.
 *
 * @param firstBit the first terminal's bit in a signature; the others follow it
 * @param masks for each terminal, its own bit and the bits of the paths that end at it
 */
record Ends(List<Terminal> terminals, int firstBit, long[][] masks) {
  static Ends startsOf(TaskRoadmap task) {
    return of(task, task.starts(), task.startBit(0), StoredPath::start);
  }

  static Ends goalsOf(TaskRoadmap task) {
    return of(task, task.goals(), task.goalBit(0), StoredPath::goal);
  }

  private static Ends of(
      TaskRoadmap task, List<Terminal> terminals, int firstBit, ToIntFunction<StoredPath> end) {
    long[][] masks = new long[terminals.size()][task.words()];
    for (int path = 0; path < task.paths().size(); path++) {
      Bits.add(masks[end.applyAsInt(task.paths().get(path))], path);
    }
    for (int terminal = 0; terminal < masks.length; terminal++) {
      Bits.add(masks[terminal], firstBit + terminal);
    }
    return new Ends(terminals, firstBit, masks);
  }

  /** Sets the bit of every terminal, and of no path. */
  void addTerminalsTo(long[] set) {
    for (int terminal = 0; terminal < masks.length; terminal++) {
      Bits.add(set, firstBit + terminal);
    }
  }

  /** Whether every terminal that is allowed is also blocked. */
  boolean areAllBlocked(long[] allowed, long[] blocked) {
    return Bits.firstFree(allowed, blocked, firstBit, firstBit + masks.length) < 0;
  }

  /** A new list of the terminals whose bits are set. */
  List<Terminal> in(long[] set) {
    return Arrays.stream(numbersIn(set)).mapToObj(terminals::get).toList();
  }

  int[] numbersIn(long[] set) {
    return IntStream.range(0, masks.length)
        .filter(terminal -> Bits.has(set, firstBit + terminal))
        .toArray();
  }

  /** A new list of the poses' names, each once. */
  List<String> names() {
    return terminals.stream().map(Terminal::name).distinct().toList();
  }
}
