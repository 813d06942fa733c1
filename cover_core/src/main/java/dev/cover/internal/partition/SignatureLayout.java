package dev.cover.internal.partition;

import java.util.List;

/**
 * What a task's trees have a bit for: its paths, then its starts and goals.
 *
 * @param sweptVolumes for each bit, the edges that it stands for; a start or goal has one that
 *     stands still
 * @param ends for each path, the bits of its start and its goal
 */
public record SignatureLayout(List<List<SweptVolume>> sweptVolumes, List<int[]> ends) {

  public int bits() {
    return sweptVolumes.size();
  }

  boolean isPath(int bit) {
    return bit < ends.size();
  }
}
