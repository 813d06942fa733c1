package dev.cover.internal.ros.parameters;

import dev.cover.BadInputException;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.OwnedMessage;
import dev.cover.internal.ros.rcl.ParameterType;
import dev.cover.internal.ros.rcl.Publisher;
import dev.cover.internal.ros.rcl.Qos;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** The six parameter services, and the events that tools such as rqt_reconfigure follow. */
public final class ParameterServer {
  private static final Logger LOG = LogManager.getLogger();
  private static final String SERVICES = "rcl_interfaces/srv/";

  private final Node node;
  private final String nodeName;
  private final LongSupplier clock;
  private final Listener listener;
  private final Publisher events;
  private ParameterValues values;

  /** Puts new values into effect, all or none. */
  public interface Listener {
    /**
     * Called on the server's loop.
     *
     * @param changed the names that were set, even if to the values that they had
     * @throws BadInputException to refuse them
     */
    void apply(ParameterValues values, Set<String> changed);
  }

  /** The clock gives ROS time in nanoseconds. */
  public ParameterServer(
      Node node, ParameterValues initial, LongSupplier clock, Listener listener) {
    this.node = node;
    nodeName = node.fullName();
    values = initial;
    this.clock = clock;
    this.listener = listener;
    events =
        node.createPublisher(
            "rcl_interfaces/msg/ParameterEvent", "/parameter_events", Qos.reliable(1000));
  }

  /** Starts serving on a loop. */
  public void offer(EventLoop loop) {
    serve(loop, "GetParameters", "get_parameters", this::get);
    serve(loop, "GetParameterTypes", "get_parameter_types", this::getTypes);
    serve(loop, "DescribeParameters", "describe_parameters", this::describe);
    serve(loop, "ListParameters", "list_parameters", this::list);
    serve(loop, "SetParameters", "set_parameters", this::setEach);
    serve(loop, "SetParametersAtomically", "set_parameters_atomically", this::setAll);
    announce("new_parameters", values.names());
  }

  private void serve(
      EventLoop loop, String type, String name, BiConsumer<Message, Message> handler) {
    node.createService(
        loop,
        SERVICES + type,
        "~/" + name,
        (request, call) -> call.respond(response -> handler.accept(request, response)));
  }

  private void get(Message request, Message response) {
    List<String> names = request.getStrings("names");
    response.resize("values", names.size());
    for (int i = 0; i < names.size(); i++) {
      ParameterType.write(values.get(names.get(i)), response.at("values", i));
    }
  }

  private void getTypes(Message request, Message response) {
    List<String> names = request.getStrings("names");
    byte[] types = new byte[names.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = (byte) ParameterType.of(values.get(names.get(i))).code();
    }
    response.setBytes("types", types);
  }

  private void describe(Message request, Message response) {
    List<String> names = request.getStrings("names");
    response.resize("descriptors", names.size());
    for (int i = 0; i < names.size(); i++) {
      Message descriptor = response.at("descriptors", i).setString("name", names.get(i));
      values.declaration(names.get(i)).ifPresent(parameter -> parameter.describe(descriptor));
    }
  }

  /** No name has a dot, so a prefix matches only itself and the depth plays no part. */
  private void list(Message request, Message response) {
    List<String> prefixes = request.getStrings("prefixes");
    List<String> names =
        values.names().stream()
            .filter(name -> prefixes.isEmpty() || prefixes.contains(name))
            .toList();
    response.get("result").setStrings("names", names);
  }

  private void setEach(Message request, Message response) {
    int count = request.size("parameters");
    response.resize("results", count);
    for (int i = 0; i < count; i++) {
      set(changes(request, i, i + 1), response.at("results", i));
    }
  }

  private void setAll(Message request, Message response) {
    set(changes(request, 0, request.size("parameters")), response.get("result"));
  }

  private static Map<String, Object> changes(Message request, int from, int to) {
    Map<String, Object> changes = new LinkedHashMap<>();
    for (int i = from; i < to; i++) {
      Message parameter = request.at("parameters", i);
      changes.put(parameter.getString("name"), ParameterType.read(parameter.get("value")));
    }
    return changes;
  }

  private void set(Map<String, Object> changes, Message result) {
    try {
      ParameterValues next = values.with(changes);
      listener.apply(next, changes.keySet());
      values = next;
      result.setBool("successful", true);
      announce("changed_parameters", List.copyOf(changes.keySet()));
    } catch (BadInputException refused) {
      LOG.warn("{} not set: {}", changes.keySet(), refused.getMessage());
      result.setString("reason", String.valueOf(refused.getMessage()));
    }
  }

  private void announce(String field, List<String> names) {
    try (OwnedMessage event = events.newMessage()) {
      event.setNanos("stamp", clock.getAsLong()).setString("node", nodeName);
      event.resize(field, names.size());
      for (int i = 0; i < names.size(); i++) {
        Message parameter = event.at(field, i).setString("name", names.get(i));
        ParameterType.write(values.get(names.get(i)), parameter.get("value"));
      }
      events.publish(event);
    }
  }
}
