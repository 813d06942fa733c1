package dev.cover.internal.cycle;

import dev.cover.internal.scene.Task;

/**
 * The most work that a search, or a whole lookup, does.
 *
 * @param attempts postures at a grasp that are solved for, each with its two stretches
 * @param releases configurations at the spots that are solved for likewise
 * @param placements of the arm, in all proofs of clearance together
 */
public record WorkBound(int attempts, int releases, long placements) {
  /** Tuning: the bound of a search for one object, with one margin. */
  public static final WorkBound ONE_SEARCH = new WorkBound(96, 256, 6000);

  /** Tuning: the same for leaving given joints, and for new routes where no stored one serves. */
  static final WorkBound DEPARTING = new WorkBound(0, 0, 6000);

  static final WorkBound SEARCHING = new WorkBound(96, 256, 60_000);

  /** Tuning: what each search may spend besides, on shortcuts and corridors. */
  static final WorkBound FINISHING = new WorkBound(0, 0, 6000);

  /** A cycle is searched for with the margin, without it, and with half of it. */
  private static final int SEARCHES_OF_CYCLE = 3;

  /** Tuning: the searches of a job, for each of its objects and besides. */
  private static final int SEARCHES_PER_OBJECT = 16;

  private static final int MORE_SEARCHES = 32;

  /** Of a lookup from one of a task's starts. */
  public static WorkBound of(Task task) {
    // A job also checks its ends, and times a return, once for each search at most.
    return ONE_SEARCH
        .plus(FINISHING)
        .times(task.choosesObjects() ? searchesOf(task) + 1 : SEARCHES_OF_CYCLE);
  }

  /** Of one from given joints. */
  public static WorkBound fromJoints(Task task) {
    WorkBound more =
        task.choosesObjects()
            ? SEARCHING
                .plus(FINISHING)
                .times(JobSearch.MAX_NEW_SEARCHES)
                .plus(ONE_SEARCH.plus(FINISHING).times(SEARCHES_OF_CYCLE + 1))
            : SEARCHING.plus(FINISHING);
    return of(task).plus(DEPARTING).plus(more);
  }

  static int searchesOf(Task task) {
    return MORE_SEARCHES
        + SEARCHES_PER_OBJECT * task.moves().stream().mapToInt(move -> move.numbers().length).sum();
  }

  private WorkBound times(int factor) {
    return new WorkBound(factor * attempts, factor * releases, factor * placements);
  }

  private WorkBound plus(WorkBound more) {
    return new WorkBound(
        attempts + more.attempts, releases + more.releases, placements + more.placements);
  }
}
