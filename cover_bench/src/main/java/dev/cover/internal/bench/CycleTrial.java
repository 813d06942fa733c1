package dev.cover.internal.bench;

import dev.cover.internal.baseline.CycleFromScratch;
import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.roadmap.CycleRoadmap;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Times whole pick-and-place cycles, looked up and planned from scratch, on uniform arrangements.
 */
final class CycleTrial {
  private final CycleRoadmap task;
  private final ContactRules rules;

  CycleTrial(CycleLookup lookup) {
    task = lookup.taskRoadmap();
    rules = lookup.rules();
  }

  /**
   * The times of every answer, and of those that are solved, since a refusal is often quick; and
   * how long the solved cycles move.
   */
  record Times(Latencies all, Latencies solved, Latencies motions) {
    Times() {
      this(new Latencies(), new Latencies(), new Latencies());
    }
  }

  Times lookups(int count, Duration warmUp) {
    CyclePlanner planner = new CyclePlanner(rules, task.starts(), task.goals(), task.library());
    return time(planner::plan, count, warmUp);
  }

  /** On the first of the same arrangements. */
  Times fromScratch(int count, Duration warmUp) {
    CycleFromScratch planner = new CycleFromScratch(rules, task);
    SplittableRandom random = new SplittableRandom(1);
    return time(question -> planner.plan(question, random), count, warmUp);
  }

  private Times time(
      Function<CycleQuestion, CyclePlanner.Result> planner, int count, Duration warmUp) {
    SplittableRandom others = new SplittableRandom(-1);
    for (long end = System.nanoTime() + warmUp.toNanos(); System.nanoTime() - end < 0; ) {
      timeOne(planner, others, new Times());
    }
    Times times = new Times();
    SplittableRandom random = new SplittableRandom(-2);
    for (int i = 0; i < count; i++) {
      timeOne(planner, random, times);
    }
    return times;
  }

  private void timeOne(
      Function<CycleQuestion, CyclePlanner.Result> planner, SplittableRandom random, Times times) {
    CycleQuestion question =
        CycleQuestion.sample(rules, task.starts().size(), task.goals().size(), random);
    long began = System.nanoTime();
    Plan cycle = planner.apply(question).plan();
    long nanoseconds = System.nanoTime() - began;
    times.all().add(nanoseconds, cycle != null);
    if (cycle != null) {
      times.motions().add(Math.round(cycle.duration() * 1e9), true);
      times.solved().add(nanoseconds, true);
    }
  }
}
