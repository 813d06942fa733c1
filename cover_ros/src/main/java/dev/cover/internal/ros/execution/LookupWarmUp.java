package dev.cover.internal.ros.execution;

import dev.cover.internal.query.Lookup;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Looks up arrangements that nobody asked about. A robot asks so seldom that the lookup would never
 * be fully compiled. With cold caches its time is that of fetching its code, and fully compiled
 * code is several times smaller.
 */
public final class LookupWarmUp implements Runnable {
  private static final int LOOKUPS_PER_RUN = 100;

  private final Lookup lookup;
  private final TaskPlanner task;
  private final SplittableRandom random = new SplittableRandom(0);

  /** It shares only the lookup, so any thread may run it. */
  public LookupWarmUp(Lookup lookup) {
    this.lookup = lookup;
    task = new TaskPlanner(lookup);
  }

  @Override
  public void run() {
    double[] start = lookup.taskRoadmap().starts().getFirst().q();
    for (int i = 0; i < LOOKUPS_PER_RUN; i++) {
      List<ObstacleObservation> observations = new ArrayList<>();
      for (Movable obstacle : lookup.scene().movable()) {
        Pose pose = PracticePoses.poseAt(obstacle, random::nextDouble);
        observations.add(new ObstacleObservation(obstacle.name(), "", pose, Stamp.TIMELESS));
      }
      try {
        task.lookUp(observations, i % 2 == 0 ? start : null, List.of(), /* isReverse= */ false);
      } catch (RefusedException refused) {
        // A refusal has run the code too.
      }
    }
  }
}
