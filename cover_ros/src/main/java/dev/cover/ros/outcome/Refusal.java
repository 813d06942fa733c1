package dev.cover.ros.outcome;

import java.util.Locale;

/** Why a motion may not begin or go on. It is an ordinary outcome, so it has no stack trace. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final Verdict verdict;
  private final String reason;

  public Refusal(Verdict verdict, String reason) {
    super(reason, null, false, false);
    this.verdict = verdict;
    this.reason = reason;
  }

  /** One whose reason is formatted the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static Refusal of(Verdict verdict, String format, Object... values) {
    return new Refusal(verdict, String.format(Locale.ROOT, format, values));
  }

  public Verdict verdict() {
    return verdict;
  }

  public String reason() {
    return reason;
  }
}
