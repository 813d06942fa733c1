package dev.cover.internal.ros.rcl;

/** Scheduling that Java's own thread priorities do not reach on Linux. */
public final class Threads {
  /** Mild, because a collector pause waits for every thread: a starved one would stall them all. */
  private static final int NICENESS = 3;

  private Threads() {}

  /** A daemon thread, not yet started, that yields the processor to the node's other threads. */
  public static Thread background(String name, Runnable task) {
    return Thread.ofPlatform()
        .name(name)
        .daemon()
        .unstarted(
            () -> {
              // On Linux this changes the calling thread alone.
              NativeLibrary.C.function("nice").call(NICENESS);
              task.run();
            });
  }
}
