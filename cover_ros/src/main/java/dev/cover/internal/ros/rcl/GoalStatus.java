package dev.cover.internal.ros.rcl;

import java.util.stream.Stream;

/** The states of an action's goal, by their numbers in {@code action_msgs/GoalStatus}. */
public enum GoalStatus {
  UNKNOWN(0),
  ACCEPTED(1),
  EXECUTING(2),
  CANCELING(3),
  SUCCEEDED(4),
  CANCELED(5),
  ABORTED(6);

  final int code;

  GoalStatus(int code) {
    this.code = code;
  }

  static GoalStatus of(int code) {
    return Stream.of(values()).filter(status -> status.code == code).findAny().orElse(UNKNOWN);
  }
}
