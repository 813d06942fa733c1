package dev.cover.internal.roadmap;

import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * The libraries of a task that picks and places. Its coverage is sampled, never proved.
 *
 * @param libraries one for each move
 * @param coverage the share of arrangements, with every object present, in which the task is done
 * @param graspable the share of those in which it is done, or is not for want of a route alone
 * @param moved the mean share of its objects that a job moves in them
 * @param absences the coverage without each class that the task does not need, and without all
 */
public record CycleRoadmap(
    Task task,
    List<Terminal> starts,
    List<Terminal> goals,
    List<CycleLibrary> libraries,
    Coverage.Estimate coverage,
    Coverage.Estimate graspable,
    double moved,
    List<Absence> absences,
    double[] growth,
    StopReason stopReason)
    implements TaskRoadmap {

  /** The coverage while some classes of obstacle are absent. */
  public record Absence(List<String> classes, Coverage.Estimate coverage) {}

  /** A count, over all of its libraries. */
  public int sum(ToIntFunction<CycleLibrary> count) {
    return libraries.stream().mapToInt(count).sum();
  }
}
