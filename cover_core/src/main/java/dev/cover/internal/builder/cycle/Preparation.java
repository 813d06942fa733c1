package dev.cover.internal.builder.cycle;

import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.partition.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Runs the many small searches that come before any route, within a deadline. All are first made
 * hastily and then thoroughly, so one that is cut short still knows a little of every pose.
 */
final class Preparation {
  /** Tuning: the searches between two reports of progress. */
  private static final int CHUNK = 64;

  /** One of the searches, by its number. */
  interface Search<T> {
    List<T> run(int number, boolean isHasty);
  }

  private final String task;
  private final Workers workers;
  private final Deadline deadline;
  private final BuildListener listener;
  private boolean isCutShort;

  Preparation(String task, Workers workers, Deadline deadline, BuildListener listener) {
    this.task = task;
    this.workers = workers;
    this.deadline = deadline;
    this.listener = listener;
  }

  /**
   * What each search found. It goes on past the deadline until anything is found, since finding
   * nothing would be blamed on the scene.
   *
   * @param share of the time that is left
   */
  <T> List<List<T>> run(String what, int count, double share, Search<T> search) {
    Deadline own = deadline.portion(share);
    List<List<T>> found = new ArrayList<>(Collections.nCopies(count, List.of()));
    boolean isAnyFound = false;
    for (boolean isHasty : new boolean[] {true, false}) {
      for (int done = 0; done < count; done += CHUNK) {
        int first = done;
        boolean mayEnd = isAnyFound;
        listener.stage(
            "%s: finding the %s, %d %% of the %s pass"
                .formatted(task, what, 100L * done / count, isHasty ? "first" : "second"));
        List<Optional<List<T>>> results =
            workers.map(
                Math.min(CHUNK, count - done),
                i ->
                    mayEnd && own.isExpired()
                        ? Optional.empty()
                        : Optional.of(search.run(first + i, isHasty)));
        for (int i = 0; i < results.size(); i++) {
          found.set(first + i, results.get(i).orElse(found.get(first + i)));
          isAnyFound |= !found.get(first + i).isEmpty();
        }
        if (results.stream().anyMatch(Optional::isEmpty)) {
          isCutShort = true;
          return found;
        }
      }
    }
    return found;
  }

  boolean isCutShort() {
    return isCutShort;
  }
}
