package dev.cover.internal.roadmap;

import dev.cover.internal.scene.Task;
import java.util.List;

/** The library of a task that picks and places. Its coverage is sampled, never proved. */
public record CycleRoadmap(
    Task task,
    List<Terminal> starts,
    List<Terminal> goals,
    CycleLibrary library,
    Coverage.Estimate coverage,
    double[] growth,
    StopReason stopReason)
    implements TaskRoadmap {}
