package dev.cover.internal.builder.graph;

import dev.cover.internal.roadmap.Demand;
import java.util.Optional;

/** A demand, and the path that its obstacles leave free if one was found. */
public record DemandedPath(Demand demand, Optional<CandidatePath> path) {}
