package dev.cover.internal.bench;

import dev.cover.Status;
import dev.cover.internal.baseline.CycleFromScratch;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.cycle.TaskRules;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.roadmap.CycleRoadmap;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Function;

/** Times whole cycles or jobs, looked up and planned from scratch, on uniform arrangements. */
final class CycleTrial {
  private final CycleRoadmap task;
  private final CycleLookup lookup;
  private final TaskRules rules;

  CycleTrial(CycleLookup lookup) {
    task = lookup.taskRoadmap();
    rules = lookup.rules();
    this.lookup = lookup;
  }

  /**
   * The times of every answer, and of those that are solved, since a refusal is often quick; and
   * how long the solved cycles move; and the time for each object that is moved.
   */
  record Times(Latencies all, Latencies solved, Latencies motions, Latencies perObject) {
    Times() {
      this(new Latencies(), new Latencies(), new Latencies(), new Latencies());
    }
  }

  Times lookups(int count, Duration warmUp) {
    CyclePlanner planner = lookup.newPlanner();
    return time(planner::plan, count, warmUp);
  }

  /** On the first of the same arrangements. */
  Times fromScratch(int count, Duration warmUp) {
    CycleFromScratch planner = new CycleFromScratch(rules, task);
    SplittableRandom random = new SplittableRandom(1);
    return time(question -> planner.plan(question, random), count, warmUp);
  }

  private Times time(Function<CycleQuestion, Outcome> planner, int count, Duration warmUp) {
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
      Function<CycleQuestion, Outcome> planner, SplittableRandom random, Times times) {
    CycleQuestion question =
        CycleQuestion.sample(rules, task.starts().size(), task.goals().size(), random);
    long began = System.nanoTime();
    Outcome outcome = planner.apply(question);
    long nanoseconds = System.nanoTime() - began;
    Plan cycle = outcome.plan();
    times.all().add(nanoseconds, outcome.status() == Status.SOLVED);
    if (outcome.moved() > 0) {
      times.perObject().add(nanoseconds / outcome.moved(), true);
    }
    if (cycle != null && outcome.status() == Status.SOLVED) {
      times.motions().add(Math.round(cycle.duration() * 1e9), true);
      times.solved().add(nanoseconds, true);
    }
  }
}
