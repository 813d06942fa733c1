package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Serves requests. Each may be answered at once or later, from any thread, which never waits. */
public final class Service extends Receiver {
  private static final CFunction TAKE = Rcl.function("rcl_take_request");
  private static final int NOTHING_TO_TAKE = 601;

  /** Deep enough that a burst from many clients loses no request. */
  static final Qos QOS = Qos.reliable(256);

  /** The words of an {@code rmw_request_id_t}: the client's id, then its sequence number. */
  static final int ID_WORDS = Layout.installed().requestId.bytes() / Long.BYTES;

  private final String responseType;
  private final BiConsumer<Message, Call> callback;
  private final MemorySegment takenId = Arena.ofAuto().allocate(Rcl.words(ID_WORDS));
  private final Outbox outbox = new Outbox(handle);

  /** One request that awaits its response. */
  public final class Call {
    private final long[] id = takenId.toArray(ValueLayout.JAVA_LONG);

    private Call() {}

    /** Sends a copy of a response that the caller keeps. */
    public void send(OwnedMessage response) {
      outbox.add(new Outbox.Response(id, MessageType.copy(responseType, response), () -> {}));
    }

    /** Sends a fresh response, after letting the caller fill it in. */
    public void respond(Consumer<Message> fill) {
      respond(fill, () -> {});
    }

    /** The callback runs, on another thread, only if the client was found at the first attempt. */
    void respond(Consumer<Message> fill, Runnable onSentAtOnce) {
      outbox.add(new Outbox.Response(id, MessageType.of(responseType).create(fill), onSentAtOnce));
    }
  }

  Service(Node node, EventLoop loop, String type, BiConsumer<Message, Call> callback) {
    super(node, loop, Slot.SERVICE, type + "_Request");
    this.callback = callback;
    responseType = type + "_Response";
  }

  @Override
  long takeInto(long message) {
    return TAKE.call(handle, takenId.address(), message);
  }

  @Override
  void dispatch() {
    if (take(NOTHING_TO_TAKE)) {
      callback.accept(incoming, new Call());
    }
  }

  @Override
  void release() {
    super.release();
    outbox.close();
  }

  /** Whether rcl can describe types. Humble's cannot. */
  static boolean canDescribeTypes() {
    return Rcl.has("rcl_node_type_description_service_init");
  }

  /** The service {@code ~/get_type_description}, whose answers rcl writes itself. */
  static Service typeDescriptions(Node node, EventLoop loop) {
    CFunction describe = Rcl.function("rcl_node_type_description_service_handle_request");
    Service service =
        new Service(
            node,
            loop,
            "type_description_interfaces/srv/GetTypeDescription",
            (request, call) ->
                call.respond(
                    response -> {
                      // rcl initialises the response again, which would leak its first strings.
                      response.type.fini.call(response.address);
                      try (Arena arena = Arena.ofConfined()) {
                        long id = arena.allocateFrom(ValueLayout.JAVA_LONG, call.id).address();
                        describe.call(node.handle, id, request.address, response.address);
                      }
                    }));
    Rcl.check(
        Rcl.function("rcl_node_type_description_service_init").call(service.handle, node.handle),
        "offer type descriptions");
    return service;
  }
}
