package dev.cover.internal.cli;

import dev.cover.Status;
import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleAnswer;
import dev.cover.internal.report.Json;
import java.util.function.Supplier;

/**
 * What {@code plan} prints for one question, in either form. Only the form that is asked is made.
 */
record Reply(Status status, String message, Supplier<String> text, Supplier<String> json) {
  static Reply refusal(Status status, String message) {
    return new Reply(
        status,
        message,
        () -> status.label() + ": " + message,
        () -> new Json().put("status", status.label()).put("message", message).toString());
  }

  static Reply of(Answer answer, PlanOutput printer) {
    return new Reply(
        answer.status(),
        answer.message(),
        () -> PlanOutput.text(answer),
        () -> printer.json(answer));
  }

  static Reply of(CycleAnswer answer) {
    Cycle cycle = answer.cycle();
    return cycle == null
        ? refusal(answer.status(), answer.message())
        : new Reply(
            answer.status(),
            "",
            () -> CycleOutput.text(answer, cycle),
            () -> CycleOutput.json(answer, cycle));
  }
}
