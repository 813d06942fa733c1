package dev.cover.ros.perception;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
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
    Optional<Report> locate(Report report) throws Refusal;
  }

  /** Oldest first. The last that was located stays, so that a corrected transform is noticed. */
  private final ArrayDeque<Report> reports = new ArrayDeque<>();

  private @Nullable Report located;

  /** The receipt of the first report that is newer than the located one. */
  private long waitingSince = NEVER;

  /** Of a report that may be newer than those kept, until one comes that is surely newer. */
  private @Nullable Stamp doubted;

  void add(Report report, boolean needsTransform) {
    switch (reports.isEmpty() ? Stamp.Order.NEWER : order(report, reports.getLast())) {
      case NEWER -> {
        doubted = null;
        keep(report, needsTransform);
      }
      case SIMULTANEOUS -> keep(report, needsTransform);
      case UNKNOWN -> doubted = report.stamp();
      case OLDER -> {}
    }
  }

  boolean heardSince(long time) {
    if (doubted != null && doubted.received() > time) {
      return true;
    }
    Report newest = reports.peekLast();
    return newest != null
        && newest.stamp().received() > time
        && (!saysAbsent(newest) || newest.stamp().claimed() > time);
  }

  /** The newest report that can be located. It stands in for newer ones only briefly. */
  Report latest(String name, Locator locator, long now) throws Refusal {
    if (reports.isEmpty()) {
      throw new Refusal(Verdict.STALE, "no pose of " + name + " has been received");
    }
    if (doubted != null) {
      throw doubted.outOfOrder("a report of " + name, reports.getLast().stamp());
    }
    locateNewest(locator);
    if (located == null
        || (waitingSince != NEVER
            && (saysAbsent(located) || now - waitingSince > TransformHistory.MAX_GAP))) {
      throw reports.getLast().noTransform();
    }
    return located;
  }

  private void keep(Report report, boolean needsTransform) {
    if (!needsTransform) {
      reports.clear();
      located = report;
      waitingSince = NEVER;
    } else {
      waitingSince = Math.min(waitingSince, report.stamp().received());
    }
    if (reports.size() == MAX_WAITING) {
      reports.removeFirst();
    }
    reports.add(report);
  }

  private void locateNewest(Locator locator) throws Refusal {
    int newer = 0;
    long firstNewer = NEVER;
    for (Report report : reports.reversed()) {
      Optional<Report> inBase = locator.locate(report);
      if (inBase.isPresent()) {
        located = inBase.get();
        waitingSince = firstNewer;
        while (reports.size() > newer + 1) {
          reports.removeFirst();
        }
        return;
      }
      newer++;
      firstNewer = report.stamp().received();
    }
  }

  /** The order of the stamps, except where they leave room for the more cautious report. */
  private static Stamp.Order order(Report arrived, Report held) {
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
  private static int caution(Report report) {
    if (!report.error().isEmpty()) {
      return 2;
    }
    return report.X_FS() == null ? 0 : 1;
  }

  private static boolean saysAbsent(Report report) {
    return caution(report) == 0;
  }
}
