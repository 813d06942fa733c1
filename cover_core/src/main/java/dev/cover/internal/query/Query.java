package dev.cover.internal.query;

import dev.cover.Status;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way to ask, for a task of any kind: fill in its {@link #question}, then {@link #ask}.
 * Belongs to one thread.
 */
public sealed interface Query permits PathQuery, CycleQuery {
  Lookup lookup();

  /** Always the same object. */
  Question question();

  /** Looks up a plan with bounded work. A stored path costs no allocation unless it is turned. */
  default Answer ask() {
    solve();
    return answer();
  }

  /**
   * The same, but it plans from scratch where there is a {@link #fallback}.
   *
   * @param fallbackTimeout zero keeps to the roadmap
   */
  default Answer ask(Duration fallbackTimeout) {
    solve();
    FallbackPlanner planner = fallbackTimeout.isPositive() ? fallback() : null;
    return planner == null ? answer() : planner.plan(fallbackTimeout);
  }

  /**
   * Asks about one arrangement, from any start to any goal.
   *
   * @param poses x, y, z and yaw of each movable obstacle, or null if it is absent
   */
  default Answer askAmong(List<double @Nullable []> poses) {
    question().reset();
    question().place(poses);
    return ask();
  }

  /** The first half of {@link #ask()}. With stored paths, not even a refusal allocates here. */
  Status solve();

  /** The second half: what {@link #solve} found. Call it before changing the question. */
  Answer answer();

  /**
   * A new planner with a copy of the question, which any thread may run. Null unless planning from
   * scratch could succeed where the last lookup refused.
   */
  @Nullable FallbackPlanner fallback();

  /** The very objects that are answered for the stored paths, by their number. */
  List<Answer> storedAnswers();
}
