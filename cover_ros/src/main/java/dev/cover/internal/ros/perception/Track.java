package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.ArrayDeque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What has been reported of one obstacle, from every source, in the order of measurement. */
final class Track {
  /** Tuning: how many reports may await their transforms. */
  private static final int MAX_WAITING = 256;

  private static final long NEVER = Long.MAX_VALUE;

  /** Puts a report in the base frame; empty if its transform has not come yet. */
  interface Locator {
    Optional<ObstacleObservation> locate(ObstacleObservation observation) throws RefusedException;
  }

  /** Oldest first. The last that was located stays, so that a corrected transform is noticed. */
  private final ArrayDeque<ObstacleObservation> observations = new ArrayDeque<>();

  private @Nullable ObstacleObservation located;

  /** The receipt of the first report that is newer than the located one. */
  private long waitingSince = NEVER;

  /** Of a report that may be newer than those kept, until one comes that is surely newer. */
  private @Nullable Stamp doubted;

  /** The last pose before the obstacle was said to be absent, in the base frame if it could be. */
  private @Nullable ObstacleObservation beforeAbsence;

  @Nullable ObstacleObservation beforeAbsence() {
    return beforeAbsence;
  }

  void add(ObstacleObservation observation, boolean needsTransform) {
    switch (observations.isEmpty()
        ? Stamp.Order.NEWER
        : order(observation, observations.getLast())) {
      case NEWER -> {
        doubted = null;
        keep(observation, needsTransform);
      }
      case SIMULTANEOUS -> keep(observation, needsTransform);
      case UNKNOWN -> doubted = observation.stamp();
      case OLDER -> {}
    }
  }

  boolean heardSince(long time) {
    if (doubted != null && doubted.received() > time) {
      return true;
    }
    ObstacleObservation newest = observations.peekLast();
    return newest != null
        && newest.stamp().received() > time
        && (!saysAbsent(newest) || newest.stamp().claimed() > time);
  }

  /** The newest report that can be located. It stands in for newer ones only briefly. */
  ObstacleObservation latest(String name, Locator locator, long now) throws RefusedException {
    if (observations.isEmpty()) {
      throw new RefusedException(ResultCode.STALE, "no pose of " + name + " has been received");
    }
    if (doubted != null) {
      throw doubted.outOfOrder("a report of " + name, observations.getLast().stamp());
    }
    locateNewest(locator);
    if (located == null
        || (waitingSince != NEVER
            && (saysAbsent(located) || now - waitingSince > TransformHistory.MAX_GAP))) {
      throw observations.getLast().noTransform();
    }
    return located;
  }

  private void keep(ObstacleObservation observation, boolean needsTransform) {
    ObstacleObservation previous = waitingSince == NEVER ? located : observations.peekLast();
    if (saysAbsent(observation) && previous != null && !saysAbsent(previous)) {
      beforeAbsence = previous;
    }
    if (!needsTransform) {
      observations.clear();
      located = observation;
      waitingSince = NEVER;
    } else {
      waitingSince = Math.min(waitingSince, observation.stamp().received());
    }
    if (observations.size() == MAX_WAITING) {
      observations.removeFirst();
    }
    observations.add(observation);
  }

  private void locateNewest(Locator locator) throws RefusedException {
    int newer = 0;
    long firstNewer = NEVER;
    for (ObstacleObservation observation : observations.reversed()) {
      Optional<ObstacleObservation> inBase = locator.locate(observation);
      if (inBase.isPresent()) {
        located = inBase.get();
        waitingSince = firstNewer;
        while (observations.size() > newer + 1) {
          observations.removeFirst();
        }
        return;
      }
      newer++;
      firstNewer = observation.stamp().received();
    }
  }

  /** The order of the stamps, except where they leave room for the more cautious report. */
  private static Stamp.Order order(ObstacleObservation arrived, ObstacleObservation held) {
    Stamp.Order order = arrived.stamp().after(held.stamp());
    if (order == Stamp.Order.SIMULTANEOUS && caution(arrived) < caution(held)) {
      return Stamp.Order.OLDER;
    }
    boolean mayHaveBeenLate = saysAbsent(held) && held.stamp().given() == 0;
    return order == Stamp.Order.OLDER && mayHaveBeenLate && !saysAbsent(arrived)
        ? Stamp.Order.UNKNOWN
        : order;
  }

  /** A problem is more cautious than a pose, and a pose more than absence. */
  private static int caution(ObstacleObservation observation) {
    if (!observation.error().isEmpty()) {
      return 2;
    }
    return observation.X_FS() == null ? 0 : 1;
  }

  private static boolean saysAbsent(ObstacleObservation observation) {
    return caution(observation) == 0;
  }
}
