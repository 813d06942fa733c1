package dev.cover.internal.ros.rcl;

/** An endpoint that an event loop waits on, with the one message that it takes into. */
abstract sealed class Receiver extends Endpoint permits Subscription, Service, Client {
  /** How each kind joins an {@code rcl_wait_set_t}, and where its array lies in that. */
  enum Slot {
    SUBSCRIPTION(0, "subscription", 0),
    CLIENT(1, "client", 48),
    SERVICE(2, "service", 64);

    final int number;
    final String kind;
    final int offset;

    Slot(int number, String kind, int offset) {
      this.number = number;
      this.kind = kind;
      this.offset = offset;
    }
  }

  final Slot slot;
  final CFunction addToWaitSet;
  final OwnedMessage incoming;
  private final EventLoop loop;

  Receiver(Node node, EventLoop loop, Slot slot, String incomingType) {
    super(node, slot.kind);
    this.loop = loop;
    this.slot = slot;
    addToWaitSet = Rcl.function("rcl_wait_set_add_" + slot.kind);
    incoming = MessageType.of(incomingType).create();
  }

  /** Takes what has arrived and runs the callback. */
  abstract void dispatch();

  @Override
  void release() {
    loop.remove(this);
    incoming.close();
  }
}
