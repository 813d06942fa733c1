package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** One request, and all that the node has said about it. */
final class Client {
  /**
   * A result.
   *
   * @param stage where a pick and place ended; empty if none began
   * @param path of a plain motion; null if there is none
   * @param isFixedTime whether a lookup alone found that
   * @param placed where a pick and place sets its object; null if there is none
   */
  record Answer(
      ResultCode code,
      String message,
      boolean isHolding,
      String stage,
      Trajectory path,
      boolean isFixedTime,
      double[] placed) {}

  /** A search is ended by a count, since its own timeout would make a run depend on the machine. */
  private static final int MAX_POLLS_AT_ONCE = 60;

  final Ask ask;
  final int askedAt;
  final List<Answer> answers = new ArrayList<>();
  int cancelAt = Faults.NEVER;
  boolean gaveArrangement;

  /** How often the node has said that it set out for this request. */
  int courses;

  /** From the last feedback: empty for a plain motion, and null before there is any. */
  String stage;

  private final IntSupplier clock;
  private final Consumer<Answer> onAnswer;
  private int polledAt;
  private int polls;

  Client(Ask ask, IntSupplier clock, Consumer<Answer> onAnswer) {
    this.ask = ask;
    this.onAnswer = onAnswer;
    this.clock = clock;
    askedAt = clock.getAsInt();
  }

  boolean isCanceled() {
    int now = clock.getAsInt();
    polls = now == polledAt ? polls + 1 : 0;
    polledAt = now;
    cancelAt = polls > MAX_POLLS_AT_ONCE ? Math.min(cancelAt, now) : cancelAt;
    return now >= cancelAt;
  }

  void hear(Answer answer) {
    answers.add(answer);
    onAnswer.accept(answer);
  }

  /** Its node was killed, so it will hear no more. */
  void loseNode() {
    answers.add(
        new Answer(
            ResultCode.CANCELED, "killed", false, stage == null ? "" : stage, null, false, null));
  }

  boolean isPending() {
    return answers.isEmpty();
  }

  Answer answer() {
    return answers.getFirst();
  }
}
