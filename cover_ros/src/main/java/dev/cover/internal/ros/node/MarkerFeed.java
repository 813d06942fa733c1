package dev.cover.internal.ros.node;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.execution.ArmOwner;
import dev.cover.internal.ros.execution.Dispatcher;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.markers.MarkerPublisher;
import dev.cover.internal.ros.markers.Snapshot;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.scene.Movable;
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
    List<@Nullable ObstacleObservation> reports = new ArrayList<>();
    for (Movable obstacle : lookup.scene().movable()) {
      reports.add(
          report(obstacle, focus.given().isEmpty() ? null : focus.given().get(reports.size())));
    }
    Snapshot next =
        asked instanceof PathQuery paths
            ? withPath(focus, paths, inRegions(paths, reports))
            : new Snapshot(lookup, withSpots(lookup, reports), -1, -1, focus.plan());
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

  /** What is perceived, or failing that, what the last request gave. */
  private @Nullable ObstacleObservation report(
      Movable obstacle, @Nullable ObstacleObservation given) {
    try {
      return world.perceived(obstacle);
    } catch (RefusedException unseen) {
      return given;
    }
  }

  /** It also sets the query's question. */
  private static List<double @Nullable []> inRegions(
      PathQuery asked, List<@Nullable ObstacleObservation> reports) {
    List<double @Nullable []> poses = new ArrayList<>();
    for (ObstacleObservation report : reports) {
      ObstaclePoseSlot slot = asked.question().obstacle(poses.size());
      slot.clear();
      try {
        if (report != null) {
          PoseSlots.set(slot, report);
        }
      } catch (RefusedException unusable) {
        slot.clear();
      }
      poses.add(slot.state() == ObstaclePoseSlot.State.PLACED ? slot.snapped() : null);
    }
    return poses;
  }

  /** What was set down out of view takes the place of an object of its class that is not seen. */
  private List<double @Nullable []> withSpots(
      Lookup lookup, List<@Nullable ObstacleObservation> reports) {
    List<double @Nullable []> poses = new ArrayList<>();
    PoseSlots.settled(lookup.scene(), reports)
        .forEach(pose -> poses.add(pose == null ? null : pose.xyzYaw()));
    for (SnappedPose unseen : arm.outOfView()) {
      Arrays.stream(lookup.scene().numbersOf(unseen.obstacle().className()))
          .filter(number -> poses.get(number) == null)
          .findFirst()
          .ifPresent(number -> poses.set(number, unseen.xyzYaw()));
    }
    return poses;
  }

  private static boolean isSame(Snapshot a, Snapshot b) {
    return a.lookup().equals(b.lookup())
        && a.start() == b.start()
        && a.path() == b.path()
        && Objects.equals(a.cycle(), b.cycle())
        && Arrays.deepEquals(a.poses().toArray(), b.poses().toArray());
  }
}
