package dev.cover.ros.planning;

import dev.cover.internal.roadmap.Placement;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Pose;
import dev.cover.ros.perception.Report;

/** Turns reports into the placements that a lookup takes. */
public final class Placements {
  private Placements() {}

  /** Snaps a report in the base frame to its obstacle's region, or refuses it. */
  public static void set(Placement placement, Report report) throws Refusal {
    if (!report.error().isEmpty()) {
      throw new Refusal(Verdict.INVALID, report.name() + " " + report.error());
    }
    Pose pose = report.X_FS();
    if (pose == null) {
      placement.setAbsent();
    } else {
      placement.set(pose.x(), pose.y(), pose.z(), pose.qx(), pose.qy(), pose.qz(), pose.qw());
    }
    if (!placement.isAccepted()) {
      boolean isOutside = placement.state() == Placement.State.OUTSIDE;
      throw new Refusal(isOutside ? Verdict.OUT_OF_REGION : Verdict.INVALID, placement.error());
    }
  }
}
