package dev.cover.internal.builder.graph;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.planning.TimedPath;
import java.util.List;

/**
 * A path that is free of the fixed bodies, with what the coarse trees say of it.
 *
 * @param signatures for each obstacle, the leaves that block it
 * @param free the sample's arrangements that it solves
 */
public record CandidatePath(
    int start, int goal, TimedPath timedPath, List<Curve> edges, long[][] signatures, long[] free) {

  public double duration() {
    return timedPath.trajectory().duration();
  }
}
