package dev.cover.internal.ros.rcl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The sourced ROS 2: where it is installed, and whether this binding can use it. */
final class Distribution {
  private Distribution() {}

  /** Reads the headers and loads the libraries, or refuses the distribution by its name. */
  static void load() {
    String name = Objects.requireNonNullElse(System.getenv("ROS_DISTRO"), "");
    if (name.isEmpty()) {
      throw new RclException("ROS_DISTRO is not set; source ROS 2, or use ./cover node");
    }
    try {
      int declared = Layout.installed().jointStateBytes;
      if (MessageType.sizeOf("sensor_msgs/msg/JointState") != declared) {
        throw new RclException(
            "its libraries do not match its headers; source one distribution only");
      }
    } catch (RclException unusable) {
      throw new RclException("cannot use ROS 2 " + name + ": " + unusable.getMessage(), unusable);
    }
  }

  /** Install prefixes in the loader's order, so that a header is that of the loaded library. */
  static List<Path> prefixes() {
    List<Path> prefixes = new ArrayList<>();
    folders("LD_LIBRARY_PATH")
        .filter(folder -> folder.endsWith("lib"))
        .forEach(folder -> prefixes.add(folder.resolveSibling("")));
    folders("AMENT_PREFIX_PATH").forEach(prefixes::add);
    return prefixes;
  }

  private static Stream<Path> folders(String variable) {
    return Stream.of(Objects.requireNonNullElse(System.getenv(variable), "").split(":"))
        .filter(folder -> !folder.isEmpty())
        .map(Path::of);
  }
}
