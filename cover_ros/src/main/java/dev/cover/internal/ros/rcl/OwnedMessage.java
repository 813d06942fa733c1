package dev.cover.internal.ros.rcl;

/** A whole message, whose native memory is freed by {@link #close}. */
public final class OwnedMessage extends Message implements AutoCloseable {
  private static final int INITIALIZE_ALL = 0;

  private boolean closed;

  OwnedMessage(MessageType type) {
    super(type, Memory.allocate(type.size));
    type.init.call(address, INITIALIZE_ALL);
  }

  /** Frees what the fields own, and gives them their default values. */
  void clear() {
    type.fini.call(address);
    Memory.ALL.asSlice(address, type.size).fill((byte) 0);
    type.init.call(address, INITIALIZE_ALL);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      type.fini.call(address);
      Memory.free(address);
    }
  }
}
