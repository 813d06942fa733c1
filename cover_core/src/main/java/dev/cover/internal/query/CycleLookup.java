package dev.cover.internal.query;

import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.TaskRules;
import dev.cover.internal.cycle.Timing;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.scene.Arrangements;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A task that picks and places, made ready for lookups. */
public final class CycleLookup implements Lookup {
  private final CycleRoadmap taskRoadmap;
  private final TaskRules rules;
  private final Supplier<Timing> timing;

  public CycleLookup(Scene scene, CycleRoadmap taskRoadmap) {
    this(taskRoadmap, TaskRules.of(scene, taskRoadmap.task()), Timing.Proved::new);
  }

  private CycleLookup(CycleRoadmap taskRoadmap, TaskRules rules, Supplier<Timing> timing) {
    this.taskRoadmap = taskRoadmap;
    this.rules = rules;
    this.timing = timing;
  }

  /** The durations of the {@link #typicalPlans}, had the controller feed-forward. */
  public double[] secondsWithFeedforward(int arrangements) {
    return new CycleLookup(taskRoadmap, rules, () -> Timing.IF_FED_FORWARD)
        .typicalPlans(arrangements).stream().mapToDouble(Plan::duration).sorted().toArray();
  }

  @Override
  public Scene scene() {
    return rules.scene();
  }

  @Override
  public CycleRoadmap taskRoadmap() {
    return taskRoadmap;
  }

  public TaskRules rules() {
    return rules;
  }

  /** One that belongs to the caller's thread. */
  public CyclePlanner newPlanner() {
    return new CyclePlanner(
        rules, taskRoadmap.starts(), taskRoadmap.goals(), taskRoadmap.libraries(), timing.get());
  }

  @Override
  public CycleQuery newQuery() {
    return new CycleQuery(this, /* isReverse= */ false);
  }

  /** A pick and place has no way back, so this refuses every question. */
  @Override
  public CycleQuery newReverseQuery() {
    return new CycleQuery(this, /* isReverse= */ true);
  }

  /** The arrangements are uniform, and the same on each call. Those that are refused give none. */
  @Override
  public List<Plan> typicalPlans(int arrangements) {
    Query query = newQuery();
    SplittableRandom random = new SplittableRandom(1);
    List<Plan> plans = new ArrayList<>();
    for (int i = 0; i < arrangements; i++) {
      List<double @Nullable []> poses = Arrangements.sample(scene(), taskRoadmap.task(), random);
      Optional.ofNullable(query.askAmong(poses).plan()).ifPresent(plans::add);
    }
    return plans;
  }
}
