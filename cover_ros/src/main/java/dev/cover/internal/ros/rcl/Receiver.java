package dev.cover.internal.ros.rcl;

/** An endpoint that an event loop waits on, with the one message that it takes into. */
abstract sealed class Receiver extends Endpoint permits Subscription, Service, Client {
  /** How each kind joins an {@code rcl_wait_set_t}, and where its array lies in that. */
  enum Slot {
    SUBSCRIPTION(0, "subscription"),
    CLIENT(1, "client"),
    SERVICE(2, "service");

    final int number;
    final String kind;
    final int offset;

    Slot(int number, String kind) {
      this.number = number;
      this.kind = kind;
      offset = Layout.installed().waitSetArray(kind);
    }
  }

  final Slot slot;
  final CFunction addToWaitSet;
  final OwnedMessage incoming;
  private final EventLoop loop;
  private boolean isIncomingUsed;

  Receiver(Node node, EventLoop loop, Slot slot, String incomingType) {
    super(node, slot.kind);
    this.loop = loop;
    this.slot = slot;
    addToWaitSet = Rcl.function("rcl_wait_set_add_" + slot.kind);
    incoming = MessageType.of(incomingType).create();
  }

  /**
   * Takes one message into {@link #incoming}, and says whether there was one. Some middlewares,
   * such as Cyclone DDS, write over a sequence without freeing it, so the last message goes first.
   *
   * @param nothingToTake the return code that says so
   */
  final boolean take(int nothingToTake) {
    if (isIncomingUsed) {
      incoming.clear();
    }
    // A take that fails may have written part of a message.
    isIncomingUsed = true;
    isIncomingUsed = Rcl.succeeded(takeInto(incoming.address), nothingToTake, "take a message");
    return isIncomingUsed;
  }

  /** Calls rcl's take function for this kind, and gives its return code. */
  abstract long takeInto(long message);

  /** Takes what has arrived and runs the callback. */
  abstract void dispatch();

  @Override
  void release() {
    loop.remove(this);
    incoming.close();
  }
}
