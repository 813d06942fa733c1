package dev.cover.internal.cli;

import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** A query for each task and direction that a batch names, made when it is first needed. */
final class BatchQueries {
  private record Kind(int task, boolean isReverse) {}

  private final Scene scene;
  private final IntFunction<Lookup> source;
  private final Map<Integer, Lookup> lookups = new HashMap<>();
  private final Map<Kind, Query> queries = new HashMap<>();

  /** The source gives the lookup of a task by its number. */
  BatchQueries(Scene scene, IntFunction<Lookup> source) {
    this.scene = scene;
    this.source = source;
  }

  /** The empty name means the first task. An unknown one is bad input. */
  Query of(String task, boolean isReverse) {
    return queries.computeIfAbsent(
        new Kind(StoredRoadmap.taskIndex(scene, task), isReverse),
        kind -> {
          Lookup lookup = lookups.computeIfAbsent(kind.task, source::apply);
          return isReverse ? lookup.newReverseQuery() : lookup.newQuery();
        });
  }
}
