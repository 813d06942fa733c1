package dev.cover;

/** A user's file or value cannot be used. The message names the place, the value and the remedy. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Makes one whose message is fit to show as it is. */
  public BadInputException(String message) {
    super(message);
  }

  /** The same, keeping the fault behind it. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
