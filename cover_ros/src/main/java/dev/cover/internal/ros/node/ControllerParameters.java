package dev.cover.internal.ros.node;

import dev.cover.internal.ros.rcl.Client;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.ParameterType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** Reads some of the controller's own parameters. It never sets one. */
final class ControllerParameters {
  /** Lyrical's controller has it, and it is true by default. */
  static final String SPLICING = "allow_trajectory_replacement";

  private static final Logger LOG = LogManager.getLogger();

  /** Distributions are named in the alphabet's order. */
  private static final String FIRST_TO_SPLICE = "lyrical";

  private final Client lister;
  private final Client getter;
  private final List<String> wanted;
  private volatile @Nullable Map<String, Object> values;

  /** Knows nothing until {@link #refresh} has been answered. */
  ControllerParameters(Node node, EventLoop loop, String controller, List<String> wanted) {
    this.wanted = wanted;
    lister =
        node.createClient(
            loop, "rcl_interfaces/srv/ListParameters", controller + "/list_parameters");
    getter =
        node.createClient(loop, "rcl_interfaces/srv/GetParameters", controller + "/get_parameters");
  }

  /** Asks again. It lists the names first, as one unknown name would spoil the whole answer. */
  void refresh() {
    if (lister.isAvailable() && getter.isAvailable()) {
      lister.call(request -> request.setStrings("prefixes", wanted), this::onNames);
    } else {
      values = null;
    }
  }

  boolean isKnown() {
    return values != null;
  }

  /** Empty if the controller has not answered, or has no such parameter. */
  Optional<Object> get(String name) {
    return Optional.ofNullable(values).map(known -> known.get(name));
  }

  /** Whether it splices trajectories. One that has not answered is taken to have its defaults. */
  boolean splices() {
    Map<String, Object> known = values;
    return known == null
        ? distribution().compareTo(FIRST_TO_SPLICE) >= 0
        : known.getOrDefault(SPLICING, false).equals(true);
  }

  static String distribution() {
    return Objects.requireNonNullElse(System.getenv("ROS_DISTRO"), "");
  }

  private void onNames(Message response) {
    List<String> names =
        response.get("result").getStrings("names").stream().filter(wanted::contains).toList();
    if (names.isEmpty()) {
      values = Map.of();
    } else {
      getter.call(request -> request.setStrings("names", names), answer -> onValues(names, answer));
    }
  }

  private void onValues(List<String> names, Message response) {
    if (response.size("values") == names.size()) {
      Map<String, Object> read = new HashMap<>();
      for (int i = 0; i < names.size(); i++) {
        read.put(names.get(i), ParameterType.read(response.at("values", i)));
      }
      if (read.getOrDefault(SPLICING, false).equals(true) && !read.equals(values)) {
        LOG.warn(
            "the controller splices, so every stop is a freeze; set its {} to false", SPLICING);
      }
      values = read;
    }
  }
}
