package dev.cover.internal.ros.memory;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the folder in which a node keeps its files. */
public final class NodeHome {
  private NodeHome() {}

  /**
   * {@code ROS_HOME/cover/NAME}. Each name in each domain has its own, since it has its own arm.
   *
   * @param fullName such as {@code /left/cover}, which gives {@code left.cover}
   * @param environment gives a variable, or null
   */
  public static Path of(String fullName, Function<String, @Nullable String> environment) {
    Function<String, Optional<String>> variable =
        name -> Optional.ofNullable(environment.apply(name)).filter(value -> !value.isEmpty());
    String user = variable.apply("HOME").orElse(System.getProperty("user.home"));
    String home = variable.apply("ROS_HOME").orElse("~/.ros");
    String domain =
        variable
            .apply("ROS_DOMAIN_ID")
            .filter(id -> !id.equals("0"))
            .map(id -> "@" + URLEncoder.encode(id, StandardCharsets.UTF_8))
            .orElse("");
    return Path.of(
        home.startsWith("~/") ? user + home.substring(1) : home,
        "cover",
        fullName.substring(1).replace('/', '.') + domain);
  }
}
