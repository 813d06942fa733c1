package dev.cover.internal.builder.graph;

import dev.cover.internal.partition.SweptVolume;
import dev.cover.internal.planning.TimedPath;
import java.util.List;

/** A path that is free of the fixed bodies, before the coarse trees have been asked about it. */
public record SweptPath(int start, int goal, TimedPath timedPath, List<SweptVolume> edges) {}
