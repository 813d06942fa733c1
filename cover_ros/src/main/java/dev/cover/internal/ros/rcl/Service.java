package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Serves requests. Each may be answered at once or later, from any thread. */
public final class Service extends Receiver {
  private static final Logger LOG = LogManager.getLogger();
  private static final CFunction TAKE = Rcl.function("rcl_take_request");
  private static final CFunction SEND = Rcl.function("rcl_send_response");
  private static final int NOTHING_TO_TAKE = 601;

  /** Fast DDS waits 100 ms for a new client's reader to be discovered, then drops the response. */
  private static final int SEND_ATTEMPTS = 5;

  /** Deep enough that a burst from many clients loses no request. */
  static final Qos QOS = Qos.reliable(256);

  /** The words of an {@code rmw_request_id_t}: the client's id, then its sequence number. */
  static final int ID_WORDS = Layout.installed().requestId.bytes() / Long.BYTES;

  private final MessageType responseType;
  private final BiConsumer<Message, Call> callback;
  private final MemorySegment takenId = Arena.ofAuto().allocate(Rcl.words(ID_WORDS));
  private final MemorySegment sentId = Arena.ofAuto().allocate(Rcl.words(ID_WORDS));

  /** One request that awaits its response. */
  public final class Call {
    private final long[] id = takenId.toArray(ValueLayout.JAVA_LONG);

    private Call() {}

    /** Sends a response that the caller keeps. It may block briefly if the client has gone. */
    public void send(OwnedMessage response) {
      if (!response.type.equals(responseType)) {
        throw new IllegalArgumentException("the message is not the service's response");
      }
      synchronized (sentId) {
        MemorySegment.copy(id, 0, sentId, ValueLayout.JAVA_LONG, 0, ID_WORDS);
        for (int attempt = 0; attempt < SEND_ATTEMPTS; attempt++) {
          long returned = SEND.call(handle, sentId.address(), response.address);
          if (Rcl.succeeded(returned, Rcl.TIMEOUT, "send a response")) {
            return;
          }
        }
      }
      LOG.warn("dropped a response: its client is gone, or was not discovered in time");
    }

    /** Sends a fresh response, after letting the caller fill it in. */
    public void respond(Consumer<Message> fill) {
      try (OwnedMessage response = responseType.create()) {
        fill.accept(response);
        send(response);
      }
    }
  }

  Service(Node node, EventLoop loop, String type, BiConsumer<Message, Call> callback) {
    super(node, loop, Slot.SERVICE, type + "_Request");
    this.callback = callback;
    responseType = MessageType.of(type + "_Response");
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
