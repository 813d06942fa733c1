package dev.cover.internal.ros.execution;

import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathQuery;
import java.time.Duration;
import java.util.SplittableRandom;

/** Each run plans one motion from scratch that nobody asked for. It shares only the lookup. */
public final class SearchWarmUp implements Runnable {
  /** Tuning: a search that fails has run the same code as one that succeeds. */
  private static final Duration LONGEST = Duration.ofMillis(5);

  private final Lookup lookup;
  private final PathQuery query;
  private final SplittableRandom random = new SplittableRandom(1);

  public SearchWarmUp(Lookup lookup) {
    this.lookup = lookup;
    query = (PathQuery) lookup.newQuery();
  }

  @Override
  public void run() {
    if (PracticePoses.placeAtRandom(lookup.scene().movable(), query, random)) {
      query.fromScratch().plan(LONGEST);
    }
  }
}
