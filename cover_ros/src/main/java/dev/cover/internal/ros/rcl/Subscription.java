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
  long takeInto(long message) {
    return TAKE.call(handle, message, 0, 0);
  }

  @Override
  void dispatch() {
    for (int taken = 0; taken < MAX_AT_ONCE && take(NOTHING_TO_TAKE); taken++) {
      callback.accept(incoming);
    }
  }
}
