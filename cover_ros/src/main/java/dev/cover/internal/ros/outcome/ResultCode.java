package dev.cover.internal.ros.outcome;

import dev.cover.Status;
import java.util.Locale;

/** The status constants of the services and actions in {@code cover_msgs}. */
public enum ResultCode {
  INVALID(0),
  SOLVED(1),
  UNCOVERED(2),
  START_BLOCKED(3),
  GOALS_BLOCKED(4),
  OUT_OF_REGION(5),
  NOT_AT_START(6),
  STALE(7),
  BUSY(8),
  NO_CONTROLLER(9),
  PATH_BLOCKED(10),
  EXECUTION_DISABLED(11),
  CONTROLLER_FAILED(12),
  CANCELED(13),
  DEVIATED(14),
  NOT_ARRIVED(15),
  NO_GRIPPER(16),
  GRIPPER_FAILED(17),
  GRASP_FAILED(18),
  OBJECT_MOVED(19),
  PARTIAL(20);

  private final int code;

  ResultCode(int code) {
    this.code = code;
  }

  public static ResultCode of(Status status) {
    return valueOf(status.name());
  }

  /** Its number on the wire. */
  public int code() {
    return code;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
