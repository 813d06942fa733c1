package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.logging.log4j.core.LoggerContext;

/** A ROS 2 node with its context. A process has one. Its methods may be called from any thread. */
public final class Node implements AutoCloseable {
  final long handle;

  /** Begins with the parsed arguments, so it also stands for an {@code rcl_arguments_t *}. */
  private final long context;

  private final List<Endpoint> endpoints = new ArrayList<>();
  private final List<EventLoop> loops = new ArrayList<>();
  private final RosLogging logging;

  /**
   * Joins the ROS graph, and sends Log4j's output to ROS's console, log file and {@code /rosout}.
   *
   * @param name the name unless it is remapped
   * @param arguments {@code --ros-args} and what follows it
   * @throws RclException if ROS 2 is missing or cannot be bound, or an argument is wrong
   */
  public Node(String name, String[] arguments) {
    // Log4j and DDS each take a while to start, so they do it side by side.
    CompletableFuture<LoggerContext> log4j =
        CompletableFuture.supplyAsync(
            () -> LoggerContext.getContext(false),
            task -> Thread.ofPlatform().daemon().start(task));
    Distribution.load();
    handle = Memory.allocate(Rcl.HANDLE_BYTES);
    context = Memory.allocate(Rcl.HANDLE_BYTES);
    try (Arena arena = Arena.ofConfined()) {
      initContext(name, arguments, arena);
      Rcl.check(
          Rcl.function("rcl_logging_configure").call(context, Rcl.ALLOCATOR.address()),
          "set up logging");
      long text = arena.allocateFrom(name).address();
      long namespace = arena.allocateFrom("").address();
      long options = Rcl.defaultOptions("node", arena).address();
      Rcl.check(
          Rcl.function("rcl_node_init").call(handle, text, namespace, context, options, 0),
          "create the node");
    }
    logging = new RosLogging(handle, log4j.join());
  }

  private void initContext(String name, String[] arguments, Arena arena) {
    if (arguments.length > 0 && !arguments[0].equals("--ros-args")) {
      throw new RclException(
          "unknown argument " + arguments[0] + "; give parameters as --ros-args -p NAME:=VALUE");
    }
    MemorySegment argv = arena.allocate(ValueLayout.ADDRESS, arguments.length + 1L);
    for (int i = 0; i <= arguments.length; i++) {
      argv.setAtIndex(ValueLayout.ADDRESS, i, arena.allocateFrom(i == 0 ? name : arguments[i - 1]));
    }
    long options = arena.allocate(Rcl.HANDLE_BYTES, Memory.POINTER).address();
    Object made =
        Rcl.function("rcl_init_options_init")
            .link(FunctionDescriptor.of(JAVA_INT, JAVA_LONG, Rcl.ALLOCATOR_LAYOUT))
            .call(options, Rcl.ALLOCATOR);
    Rcl.check((int) made, "start ROS 2");
    Rcl.check(
        Rcl.function("rcl_init").call(arguments.length + 1L, argv.address(), options, context),
        "start ROS 2");
    Rcl.check(Rcl.function("rcl_init_options_fini").call(options), "start ROS 2");
    if ((int) Rcl.function("rcl_arguments_get_count_unparsed_ros").call(context) > 0) {
      long indices = arena.allocate(JAVA_LONG).address();
      Object found =
          Rcl.function("rcl_arguments_get_unparsed_ros")
              .link(FunctionDescriptor.of(JAVA_INT, JAVA_LONG, Rcl.ALLOCATOR_LAYOUT, JAVA_LONG))
              .call(context, Rcl.ALLOCATOR, indices);
      Rcl.check((int) found, "read the arguments");
      int first = Memory.getInt(Memory.getLong(indices));
      throw new RclException("unknown ROS argument " + arguments[first - 1]);
    }
  }

  /** The name with its namespace, such as {@code /cell/cover}. */
  public String fullName() {
    return Memory.ALL.getString(Rcl.function("rcl_node_get_fully_qualified_name").call(handle));
  }

  /** The absolute name that a topic gets, after remapping. */
  public String resolve(String name) {
    try (Arena arena = Arena.ofConfined()) {
      long text = arena.allocateFrom(name).address();
      long output = arena.allocate(JAVA_LONG).address();
      FunctionDescriptor signature =
          FunctionDescriptor.of(
              JAVA_INT, JAVA_LONG, JAVA_LONG, Rcl.ALLOCATOR_LAYOUT, JAVA_INT, JAVA_INT, JAVA_LONG);
      Object returned =
          Rcl.function("rcl_node_resolve_name")
              .link(signature)
              .call(handle, text, Rcl.ALLOCATOR, 0, 0, output);
      Rcl.check((int) returned, "resolve the name " + name);
      String resolved = Memory.textBehind(output);
      Memory.free(Memory.getLong(output));
      return resolved;
    }
  }

  /** What arguments and parameter files give a node: Boolean, Long, Double, String or List. */
  public Map<String, Object> parameterOverrides(String nodeName) {
    return ParameterOverrides.read(context, nodeName);
  }

  /** A loop that is not yet started. */
  public synchronized EventLoop createLoop(String threadName) {
    EventLoop loop = new EventLoop(context, threadName);
    loops.add(loop);
    return loop;
  }

  public Publisher createPublisher(String type, String topic, Qos qos) {
    return keep(new Publisher(this, type, topic, qos));
  }

  public Subscription createSubscription(
      EventLoop loop, String type, String topic, Qos qos, Consumer<Message> callback) {
    return listen(loop, new Subscription(this, loop, type, topic, qos, callback));
  }

  public Service createService(
      EventLoop loop, String type, String name, BiConsumer<Message, Service.Call> callback) {
    Service service = new Service(this, loop, type, callback);
    service.open(MessageType.support("service", type), name, Service.QOS);
    return listen(loop, service);
  }

  public Client createClient(EventLoop loop, String type, String name) {
    return listen(loop, new Client(this, loop, type, name));
  }

  /** Offers {@code ~/get_type_description}, as rclcpp's nodes do from Jazzy on. */
  public synchronized void describeTypes(EventLoop loop) {
    if (Service.canDescribeTypes()) {
      listen(loop, Service.typeDescriptions(this, loop));
    }
  }

  private <T extends Receiver> T listen(EventLoop loop, T receiver) {
    loop.add(keep(receiver));
    return receiver;
  }

  private synchronized <T extends Endpoint> T keep(T endpoint) {
    endpoints.add(endpoint);
    return endpoint;
  }

  synchronized void forget(Endpoint endpoint) {
    endpoints.remove(endpoint);
  }

  /** Stops the loops and leaves the graph. No other thread may still use an endpoint. */
  @Override
  public void close() {
    try {
      for (EventLoop loop : loops) {
        loop.close();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return;
    }
    List.copyOf(endpoints).forEach(Endpoint::close);
    logging.close();
    Rcl.check(Rcl.function("rcl_node_fini").call(handle), "close the node");
    Rcl.check(Rcl.function("rcl_logging_fini").call(0), "stop logging");
    Rcl.check(Rcl.function("rcl_shutdown").call(context), "stop ROS 2");
    Rcl.check(Rcl.function("rcl_context_fini").call(context), "stop ROS 2");
  }
}
