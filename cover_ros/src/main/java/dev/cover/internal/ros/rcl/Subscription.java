package dev.cover.internal.ros.rcl;

import java.util.function.Consumer;

/** Hands each message of a topic to a callback. */
public final class Subscription extends Receiver {
  private static final CFunction TAKE = Rcl.function("rcl_take");
  private static final int NOTHING_TO_TAKE = 401;

  /** Taking a backlog at once is cheaper than waiting again, but a flood must not hog the loop. */
  private static final int MAX_AT_ONCE = 128;

  private final Consumer<Message> callback;

  Subscription(
      Node node, EventLoop loop, String type, String topic, Qos qos, Consumer<Message> callback) {
    super(node, loop, Slot.SUBSCRIPTION, type);
    this.callback = callback;
    open(MessageType.support("message", type), topic, qos);
  }

  @Override
  void dispatch() {
    for (int taken = 0; taken < MAX_AT_ONCE; taken++) {
      if (!Rcl.succeeded(TAKE.call(handle, incoming.address, 0, 0), NOTHING_TO_TAKE, "take")) {
        return;
      }
      callback.accept(incoming);
    }
  }
}
