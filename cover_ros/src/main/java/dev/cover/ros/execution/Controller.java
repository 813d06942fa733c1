package dev.cover.ros.execution;

import dev.cover.ros.outcome.Refusal;
import org.jspecify.annotations.Nullable;

/** The arm's trajectory controller. */
public interface Controller {
  /** The best way to reach it now. A motion and its brake go the same way. */
  Channel connect() throws Refusal;

  /** The rate at which it plays trajectories, where 1 is the clock's own. */
  double speedScaling();

  /** The controller's action, or its topic. */
  interface Channel {
    /** Sends a command, which replaces any other. */
    Delivery send(Command command);

    /** Whether the controller says that it has a command. A topic message can be lost unnoticed. */
    boolean acknowledges();

    /** Cancels all that was sent this way, if it can. The controller then freezes the arm. */
    void cancel();
  }

  /** What the controller has said of one command so far. Thread-safe. */
  final class Delivery {
    private volatile boolean accepted;
    private volatile @Nullable String failure;

    public void accept() {
      accepted = true;
    }

    public void fail(String why) {
      failure = why;
    }

    boolean isAccepted() {
      return accepted;
    }

    @Nullable String failure() {
      return failure;
    }
  }
}
