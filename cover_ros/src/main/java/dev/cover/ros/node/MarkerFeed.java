package dev.cover.ros.node;

import dev.cover.internal.roadmap.Lookup;
import dev.cover.internal.roadmap.Placement;
import dev.cover.internal.roadmap.Query;
import dev.cover.ros.execution.Coordinator;
import dev.cover.ros.execution.Senses;
import dev.cover.ros.markers.MarkerPublisher;
import dev.cover.ros.markers.Snapshot;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.perception.Report;
import dev.cover.ros.planning.Placements;
import dev.cover.ros.rcl.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells the markers what the cell looks like, whenever that has changed. One thread uses it. */
final class MarkerFeed implements AutoCloseable {
  private final MarkerPublisher publisher;
  private final Coordinator coordinator;
  private final Senses senses;
  private @Nullable Query query;
  private @Nullable Snapshot shown;

  MarkerFeed(Node node, Coordinator coordinator, Senses senses) {
    publisher = new MarkerPublisher(node);
    this.coordinator = coordinator;
    this.senses = senses;
  }

  /** The chosen path is the one being followed, or else the one that a request would get now. */
  void update() {
    Coordinator.Focus focus = coordinator.focus();
    Lookup lookup = focus.task().lookup();
    Query asked = query != null && query.lookup().equals(lookup) ? query : lookup.newQuery();
    query = asked;
    List<double @Nullable []> poses = new ArrayList<>();
    for (int i = 0; i < lookup.scene().movable().size(); i++) {
      poses.add(place(asked.obstacle(i), focus.given().isEmpty() ? null : focus.given().get(i)));
    }
    double[] q = senses.jointsIfKnown(focus.task());
    boolean isAtStart = q != null && asked.fromJoints(q);
    if (!isAtStart) {
      asked.fromAnyStart();
    }
    asked.solve();
    int path = coordinator.progress().isPresent() ? focus.path() : asked.path();
    int start = isAtStart && path >= 0 ? lookup.roadmap().paths().get(path).start() : -1;
    Snapshot next = new Snapshot(lookup, poses, start, path);
    if (shown == null || !isSame(shown, next)) {
      shown = next;
      publisher.show(next);
    }
  }

  @Override
  public void close() {
    publisher.close();
  }

  /** What is perceived, or failing that, what the last request gave. */
  private double @Nullable [] place(Placement placement, @Nullable Report given) {
    Report report;
    try {
      report = senses.perceived(placement.obstacle().name());
    } catch (Refusal unseen) {
      report = given;
    }
    placement.clear();
    try {
      if (report != null) {
        Placements.set(placement, report);
      }
    } catch (Refusal unusable) {
      placement.clear();
    }
    return placement.state() == Placement.State.PLACED ? placement.snapped() : null;
  }

  private static boolean isSame(Snapshot a, Snapshot b) {
    return a.lookup().equals(b.lookup())
        && a.start() == b.start()
        && a.path() == b.path()
        && Arrays.deepEquals(a.poses().toArray(), b.poses().toArray());
  }
}
