package dev.cover.internal.ros.node;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.Query;
import dev.cover.internal.ros.execution.ArmOwner;
import dev.cover.internal.ros.execution.Dispatcher;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.markers.MarkerPublisher;
import dev.cover.internal.ros.markers.Snapshot;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.ros.rcl.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells the markers what the cell looks like, whenever that has changed. One thread uses it. */
final class MarkerFeed implements AutoCloseable {
  private final MarkerPublisher publisher;
  private final Dispatcher dispatcher;
  private final ArmOwner arm;
  private final WorldStateMonitor world;
  private @Nullable Query query;
  private @Nullable Snapshot shown;

  MarkerFeed(Node node, Dispatcher dispatcher, ArmOwner arm) {
    publisher = new MarkerPublisher(node);
    this.dispatcher = dispatcher;
    this.arm = arm;
    world = arm.world();
  }

  void update() {
    Dispatcher.Focus focus = dispatcher.focus();
    Lookup lookup = focus.task().lookup();
    Query asked = query != null && query.lookup().equals(lookup) ? query : lookup.newQuery();
    query = asked;
    List<double @Nullable []> poses = new ArrayList<>();
    for (int i = 0; i < lookup.scene().movable().size(); i++) {
      ObstaclePoseSlot slot = asked.question().obstacle(i);
      if (!place(slot, focus.given().isEmpty() ? null : focus.given().get(i))) {
        poses.add(null);
      } else {
        poses.add(focus.task().picksAndPlaces() ? slot.poseForGrasping().xyzYaw() : slot.snapped());
      }
    }
    Snapshot next =
        focus.task().picksAndPlaces()
            ? new Snapshot(lookup, poses, -1, -1, focus.plan())
            : withPath(focus, (PathQuery) asked, poses);
    if (shown == null || !isSame(shown, next)) {
      shown = next;
      publisher.show(next);
    }
  }

  /** The chosen path is the one being followed, or else the one that a request would get now. */
  private Snapshot withPath(
      Dispatcher.Focus focus, PathQuery asked, List<double @Nullable []> poses) {
    PathLookup lookup = asked.lookup();
    double[] q = world.jointsIfKnown();
    boolean isAtStart = q != null && asked.question().fromJoints(q);
    if (!isAtStart) {
      asked.question().fromAnyStart();
    }
    asked.solve();
    Plan followed = arm.isBusy() ? focus.plan() : null;
    int path = followed == null ? asked.path() : followed.path();
    int start = isAtStart && path >= 0 ? lookup.taskRoadmap().paths().get(path).start() : -1;
    return new Snapshot(lookup, poses, start, path, null);
  }

  @Override
  public void close() {
    publisher.close();
  }

  /**
   * Sets what is perceived, or failing that, what the last request gave. True if that is a pose.
   */
  private boolean place(ObstaclePoseSlot slot, @Nullable ObstacleObservation given) {
    ObstacleObservation observation;
    try {
      observation = world.perceived(slot.obstacle().name());
    } catch (RefusedException unseen) {
      observation = given;
    }
    slot.clear();
    try {
      if (observation != null) {
        PoseSlots.set(slot, observation);
      }
    } catch (RefusedException unusable) {
      slot.clear();
    }
    return slot.state() == ObstaclePoseSlot.State.PLACED;
  }

  private static boolean isSame(Snapshot a, Snapshot b) {
    return a.lookup().equals(b.lookup())
        && a.start() == b.start()
        && a.path() == b.path()
        && Objects.equals(a.cycle(), b.cycle())
        && Arrays.deepEquals(a.poses().toArray(), b.poses().toArray());
  }
}
