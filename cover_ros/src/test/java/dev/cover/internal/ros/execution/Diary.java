package dev.cover.internal.ros.execution;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;

/** What has happened in one run, for the counts and for the report of a violation. */
final class Diary {
  final Set<Event> events = EnumSet.noneOf(Event.class);
  private final List<String> lines = new ArrayList<>();
  private final IntSupplier clock;

  Diary(IntSupplier clock) {
    this.clock = clock;
  }

  void write(String line) {
    lines.add(clock.getAsInt() + " ms: " + line);
  }

  void write(Event event, String line) {
    events.add(event);
    write(line);
  }

  void note(boolean happened, Event event) {
    if (happened) {
      events.add(event);
    }
  }

  boolean has(Event event) {
    return events.contains(event);
  }

  /** Ends the run with a violation unless something holds. */
  void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise + ", at " + clock.getAsInt() + " ms");
    }
  }

  List<String> last(int count) {
    return lines.subList(Math.max(0, lines.size() - count), lines.size());
  }
}
