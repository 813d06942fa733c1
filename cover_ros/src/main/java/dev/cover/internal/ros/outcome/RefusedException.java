package dev.cover.internal.ros.outcome;

import java.util.Locale;

/** Why a motion may not begin or go on. It is an ordinary outcome, so it has no stack trace. */
public final class RefusedException extends Exception {
  private static final long serialVersionUID = 1;

  private final ResultCode code;
  private final String reason;

  public RefusedException(ResultCode code, String reason) {
    super(reason, null, false, false);
    this.code = code;
    this.reason = reason;
  }

  /** One whose reason is formatted the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static RefusedException of(ResultCode code, String format, Object... values) {
    return new RefusedException(code, String.format(Locale.ROOT, format, values));
  }

  public static RefusedException canceled() {
    return new RefusedException(ResultCode.CANCELED, "the goal was canceled");
  }

  public ResultCode code() {
    return code;
  }

  public String reason() {
    return reason;
  }
}
