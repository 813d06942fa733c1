package dev.cover.internal.ros.rcl;

/** ROS 2 is missing, is of an unknown kind, or refused a call. The message is fit to show. */
public final class RclException extends RuntimeException {
  private static final long serialVersionUID = 1;

  RclException(String message) {
    super(message);
  }

  RclException(String message, Throwable cause) {
    super(message, cause);
  }
}
