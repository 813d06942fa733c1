package dev.cover.internal.builder.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A configuration as a graph's vertex: equal if the joints are. */
public record Vertex(double[] q) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Vertex vertex && Arrays.equals(q, vertex.q);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(q);
  }
}
