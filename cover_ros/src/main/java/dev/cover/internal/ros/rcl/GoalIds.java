package dev.cover.internal.ros.rcl;

import java.nio.ByteBuffer;
import java.util.UUID;

/** Reads and writes the {@code goal_id} field that every message of an action has. */
final class GoalIds {
  static final String CANCEL_TYPE = "action_msgs/srv/CancelGoal";
  static final UUID NONE = new UUID(0, 0);

  private GoalIds() {}

  static UUID read(Message holder) {
    ByteBuffer bytes = ByteBuffer.wrap(holder.get("goal_id").getBytes("uuid"));
    return new UUID(bytes.getLong(), bytes.getLong());
  }

  static void write(UUID id, Message holder) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * Long.BYTES);
    bytes.putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
    holder.get("goal_id").setBytes("uuid", bytes.array());
  }
}
