package dev.cover.internal.builder.setup;

import dev.cover.internal.roadmap.Demand;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Task;
import java.util.List;

/** Gives the demands on a task. They name starts and goals, which only the build works out. */
public interface Demands {
  Demands NONE = (_, _, _) -> List.of();

  List<Demand> on(Task task, List<Terminal> starts, List<Terminal> goals);
}
