package dev.cover.internal.audit;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.StoredRoadmap;
import java.util.List;

/** The audit of one plan, for the tests of other packages. */
public final class Replays {
  private Replays() {}

  /** Takes x, y, z and yaw of each movable obstacle, or null. */
  public static List<String> faults(StoredRoadmap roadmap, double[][] poses, Plan plan) {
    return CycleReplay.of(roadmap.scene(), roadmap.tasks().getFirst(), poses, plan).violations();
  }
}
