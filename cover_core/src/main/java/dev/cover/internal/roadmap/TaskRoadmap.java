package dev.cover.internal.roadmap;

import dev.cover.internal.scene.Task;
import java.util.List;

/** What a build made for one task. */
public sealed interface TaskRoadmap permits PathRoadmap, CycleRoadmap {
  Task task();

  List<Terminal> starts();

  List<Terminal> goals();

  /** From any start. */
  Coverage coverage();

  /** The estimated coverage after each step of the build. */
  double[] growth();

  StopReason stopReason();
}
