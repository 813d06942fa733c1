package dev.cover.internal.ros.execution;

/**
 * A request, as a client thinks of it.
 *
 * @param task empty for the default, or for that of the last request
 * @param maySearch whether a path may be planned from scratch
 */
record Ask(Verb verb, String task, boolean execute, boolean maySearch) {
  /** The modes of the two actions. */
  enum Verb {
    MOVE,
    REVERSE,
    MOVE_ON,
    GO_BACK,
    START,
    RESUME,
    PUT_BACK,
    GO_HOME;

    boolean picksAndPlaces() {
      return compareTo(START) >= 0;
    }
  }

  static Ask to(Verb verb) {
    return new Ask(verb, "", true, false);
  }

  @Override
  public String toString() {
    return (verb + " " + task).strip()
        + (execute ? "" : ", plan only")
        + (maySearch ? ", from scratch" : "");
  }
}
