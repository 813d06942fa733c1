package dev.cover.internal.cli;

/** Lets a build finish and write its roadmap after Ctrl-C or SIGTERM. */
final class Interrupt implements AutoCloseable {
  private static volatile boolean signalled;

  private final Thread hook;

  /** Until closed, a signal runs {@code notice} and leaves it to {@link #exit} to end the JVM. */
  Interrupt(Runnable notice) {
    Thread command = Thread.currentThread();
    hook =
        new Thread(
            () -> {
              signalled = true;
              notice.run();
              try {
                command.join();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  boolean isSignalled() {
    return signalled;
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      signalled = true;
    }
  }

  /** Ends the JVM. After a signal it is already shutting down, and an ordinary exit would hang. */
  static void exit(int status) {
    if (signalled) {
      Runtime.getRuntime().halt(status);
    }
    System.exit(status);
  }
}
