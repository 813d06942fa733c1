package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Calls a service, from any thread. Responses arrive on its loop. */
public final class Client extends Receiver {
  private static final CFunction SEND = Rcl.function("rcl_send_request");
  private static final CFunction TAKE = Rcl.function("rcl_take_response");
  private static final CFunction IS_AVAILABLE = Rcl.function("rcl_service_server_is_available");
  private static final int NOTHING_TO_TAKE = 501;
  private static final int SEQUENCE_NUMBER = Layout.installed().requestId.sequenceNumber();

  /** Older calls are forgotten, since a server that died never answers. */
  private static final int MAX_PENDING = 64;

  private final MessageType requestType;
  private final MemorySegment takenId = Arena.ofAuto().allocate(Rcl.words(Service.ID_WORDS));
  private final MemorySegment output = Arena.ofAuto().allocate(ValueLayout.JAVA_LONG);
  private final Map<Long, Consumer<Message>> pending = new HashMap<>();

  Client(Node node, EventLoop loop, String type, String name) {
    super(node, loop, Slot.CLIENT, type + "_Response");
    requestType = MessageType.of(type + "_Request");
    open(MessageType.support("service", type), name, Service.QOS);
  }

  public synchronized boolean isAvailable() {
    Rcl.check(IS_AVAILABLE.call(node.handle, handle, output.address()), "look for a server");
    return output.get(ValueLayout.JAVA_BOOLEAN, 0);
  }

  /** Sends a fresh request, after letting the caller fill it in. */
  public synchronized void call(Consumer<Message> fill, Consumer<Message> onResponse) {
    try (OwnedMessage request = requestType.create(fill)) {
      Rcl.check(SEND.call(handle, request.address, output.address()), "send a request");
    }
    long sequence = output.get(ValueLayout.JAVA_LONG, 0);
    pending.put(sequence, onResponse);
    pending.remove(sequence - MAX_PENDING);
  }

  @Override
  long takeInto(long message) {
    return TAKE.call(handle, takenId.address(), message);
  }

  @Override
  void dispatch() {
    if (take(NOTHING_TO_TAKE)) {
      Consumer<Message> callback;
      synchronized (this) {
        callback = pending.remove(takenId.get(ValueLayout.JAVA_LONG, SEQUENCE_NUMBER));
      }
      if (callback != null) {
        callback.accept(incoming);
      }
    }
  }
}
