package dev.cover.internal.partition;

import java.util.List;

/**
 * What a task's trees have a bit for: its routes, then its starts and goals.
 *
 * @param sweeps for each bit, the edges that it stands for; a start or goal has one that stands
 *     still
 * @param ends for each route, the bits of its start and its goal
 */
public record Subjects(List<List<Sweep>> sweeps, List<int[]> ends) {

  public int bits() {
    return sweeps.size();
  }

  boolean isPath(int bit) {
    return bit < ends.size();
  }
}
