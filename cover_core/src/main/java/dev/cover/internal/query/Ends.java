package dev.cover.internal.query;

import dev.cover.internal.partition.Bits;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.Terminal;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * A task's starts, or its goals. A reverse query is a forward one with the two exchanged.
 *
 * @param firstBit the first terminal's bit in a signature; the others follow it
 * @param masks for each terminal, its own bit and the bits of the paths that end at it
 */
record Ends(List<Terminal> terminals, int firstBit, long[][] masks) {
  static Ends startsOf(PathRoadmap task) {
    return of(task, task.starts(), task.startBit(0), StoredPath::start);
  }

  static Ends goalsOf(PathRoadmap task) {
    return of(task, task.goals(), task.goalBit(0), StoredPath::goal);
  }

  private static Ends of(
      PathRoadmap task, List<Terminal> terminals, int firstBit, ToIntFunction<StoredPath> end) {
    long[][] masks = new long[terminals.size()][task.words()];
    for (int path = 0; path < task.paths().size(); path++) {
      Bits.add(masks[end.applyAsInt(task.paths().get(path))], path);
    }
    for (int terminal = 0; terminal < masks.length; terminal++) {
      Bits.add(masks[terminal], firstBit + terminal);
    }
    return new Ends(terminals, firstBit, masks);
  }

  /** Clears the bits of each terminal that is not chosen, and of its paths. */
  void forbidOthers(boolean[] isChosen, long[] allowed) {
    for (int terminal = 0; terminal < masks.length; terminal++) {
      if (!isChosen[terminal]) {
        Bits.removeAll(allowed, masks[terminal]);
      }
    }
  }

  /** Whether every terminal that is allowed is also blocked. */
  boolean areAllBlocked(long[] allowed, long[] blocked) {
    return Bits.firstFree(allowed, blocked, firstBit, firstBit + masks.length) < 0;
  }

  List<Terminal> numbered(int[] numbers) {
    return Arrays.stream(numbers).mapToObj(terminals::get).toList();
  }
}
