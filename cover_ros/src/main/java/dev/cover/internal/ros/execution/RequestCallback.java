package dev.cover.internal.ros.execution;

/** Whoever made a request that is not answered at once. Its methods must not block. */
public interface RequestCallback {
  /** The controller has the motion. */
  default void sent(Result result) {}

  default void progress(Result soFar, Progress progress) {}

  /** The request is over, with a plan, a refusal, an arrival or a stop. Called exactly once. */
  void finished(Result result);

  /** Whether the caller has withdrawn the request. Asked from any thread. */
  default boolean isCanceled() {
    return false;
  }
}
