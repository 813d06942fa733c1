package dev.cover.internal.ros.rcl;

import java.util.List;

/** Refuses a ROS 2 whose structures are not laid out as this binding expects. */
final class Distribution {
  private static final List<String> KNOWN = List.of("jazzy", "kilted");

  /** A header and four sequences, where a sequence is 24 bytes. It is 32 from Lyrical on. */
  private static final long JOINT_STATE_BYTES = 128;

  private Distribution() {}

  /** Loads the libraries, going by their name first and then by what they say of themselves. */
  static void load() {
    String name = System.getenv("ROS_DISTRO");
    if (name == null || name.isEmpty()) {
      throw new RclException("ROS_DISTRO is not set; source ROS 2, or use ./cover node");
    }
    if (!KNOWN.contains(name)) {
      throw unknown("ROS 2 " + name);
    }
    boolean hasKeyedLayout =
        NativeLibrary.load("rcl").symbols().find("rcl_timer_init2").isPresent();
    if (!hasKeyedLayout || MessageType.sizeOf("sensor_msgs/msg/JointState") != JOINT_STATE_BYTES) {
      throw unknown("the rcl on LD_LIBRARY_PATH, which ROS_DISTRO calls " + name + ",");
    }
  }

  private static RclException unknown(String what) {
    return new RclException(
        "the memory layout of " + what + " is not known; use " + String.join(" or ", KNOWN));
  }
}
