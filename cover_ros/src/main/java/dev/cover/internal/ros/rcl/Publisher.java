package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Sends messages on a topic, from any thread. */
public final class Publisher extends Endpoint {
  private static final CFunction PUBLISH = Rcl.function("rcl_publish");
  private static final CFunction COUNT = Rcl.function("rcl_publisher_get_subscription_count");

  private final MessageType type;

  Publisher(Node node, String typeName, String topic, Qos qos) {
    super(node, "publisher");
    type = MessageType.of(typeName);
    open(MessageType.support("message", typeName), topic, qos);
  }

  public OwnedMessage newMessage() {
    return type.create();
  }

  public void publish(OwnedMessage message) {
    if (!message.type.equals(type)) {
      throw new IllegalArgumentException("the message is not of the topic's type");
    }
    Rcl.check(PUBLISH.call(handle, message.address, 0), "publish");
  }

  public boolean hasSubscribers() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment count = arena.allocate(ValueLayout.JAVA_LONG);
      Rcl.check(COUNT.call(handle, count.address()), "count subscribers");
      return count.get(ValueLayout.JAVA_LONG, 0) > 0;
    }
  }
}
