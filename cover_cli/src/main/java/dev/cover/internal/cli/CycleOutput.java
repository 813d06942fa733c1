package dev.cover.internal.cli;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.query.CycleAnswer;
import dev.cover.internal.report.Json;
import java.util.stream.Collectors;

/** How {@code plan} prints a pick and place. */
final class CycleOutput {
  private CycleOutput() {}

  static String text(CycleAnswer answer, Cycle cycle) {
    return "solved: from %s to %s with grasp %s and spot %s; %s at full speed"
        .formatted(
            answer.start(),
            answer.goal(),
            cycle.grasp().name(),
            cycle.spot().name(),
            cycle.steps().stream()
                .map(
                    step ->
                        step.kind().label()
                            + " "
                            + Math.round(step.trajectory().duration() * 1e3) / 1e3
                            + " s")
                .collect(Collectors.joining(", ")));
  }

  static String json(CycleAnswer answer, Cycle cycle) {
    return new Json()
        .put("status", answer.status().label())
        .put("start", answer.start())
        .put("goal", answer.goal())
        .put("grasp", cycle.grasp().name())
        .put("turn", cycle.turn())
        .put("spot", cycle.spot().name())
        .put("placed", cycle.placed())
        .put("steps", cycle.steps().stream().map(CycleOutput::json).toList())
        .toString();
  }

  private static Json json(Step step) {
    return new Json()
        .put("name", step.kind().label())
        .put("fingers", step.fingers())
        .put("trajectory", PlanOutput.json(step.arm(), step.trajectory()));
  }
}
