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
import org.jspecify.annotations.Nullable;

/** A task that picks and places, made ready for lookups. */
public final class CycleLookup implements Lookup {
  private final CycleRoadmap taskRoadmap;
  private final TaskRules rules;

  public CycleLookup(Scene scene, CycleRoadmap taskRoadmap) {
    this.taskRoadmap = taskRoadmap;
    rules = TaskRules.of(scene, taskRoadmap.task());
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
        rules,
        taskRoadmap.starts(),
        taskRoadmap.goals(),
        taskRoadmap.libraries(),
        new Timing.Proved());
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
