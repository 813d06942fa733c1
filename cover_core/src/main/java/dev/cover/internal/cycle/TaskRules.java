package dev.cover.internal.cycle;

import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;

/** All that is worked out once for a task that picks and places. Immutable. */
public record TaskRules(Scene scene, Task task, List<ContactRules> moves, Pattern pattern) {
  public static TaskRules of(Scene scene, Task task) {
    List<ContactRules> moves =
        task.moves().stream().map(move -> new ContactRules(scene, task, move)).toList();
    return new TaskRules(scene, task, moves, new Pattern(task.isJob() ? moves : List.of()));
  }
}
