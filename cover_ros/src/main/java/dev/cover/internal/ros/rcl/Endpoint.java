package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A publisher, subscription, service or client. Closing its node closes it too. */
public abstract sealed class Endpoint implements AutoCloseable permits Publisher, Receiver {
  final Node node;
  final long handle = Memory.allocate(Rcl.HANDLE_BYTES);
  private final String kind;
  private boolean closed;

  /** Leaves the handle to be initialised by {@link #open} or by a function of rcl's own. */
  Endpoint(Node node, String kind) {
    this.node = node;
    this.kind = kind;
  }

  final void open(long typeSupport, String name, Qos qos) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment options = Rcl.defaultOptions(kind, arena);
      qos.writeTo(options);
      long text = arena.allocateFrom(name).address();
      CFunction init = Rcl.function("rcl_" + kind + "_init");
      synchronized (node) {
        Rcl.check(
            init.call(handle, node.handle, typeSupport, text, options.address(), 0),
            "create the " + kind + " " + name);
      }
    }
  }

  /** Frees what the subclass holds. */
  void release() {}

  /** Must not run while another thread uses it; for a receiver, that includes its loop. */
  @Override
  public final void close() {
    synchronized (node) {
      if (!closed) {
        closed = true;
        node.forget(this);
        release();
        Rcl.check(
            Rcl.function("rcl_" + kind + "_fini").call(handle, node.handle), "close a " + kind);
        Memory.free(handle);
      }
    }
  }
}
