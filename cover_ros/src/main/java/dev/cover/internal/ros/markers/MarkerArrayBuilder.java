package dev.cover.internal.ros.markers;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.ToolPaths;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.SignatureStatus;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** The markers for one snapshot, in no more than a given number of bytes. */
final class MarkerArrayBuilder {
  /** Metres of detail to try for a region whose exact cells do not fit. */
  private static final double[] DETAILS = {0.002, 0.005, 0.01, 0.02, 0.05, 0.2, 1, 100};

  private static final double PATH_WIDTH = 0.002;
  private static final double CHOSEN_WIDTH = 0.008;

  private final Snapshot snapshot;
  private final Scene scene;
  private final TaskRoadmap task;
  private final List<long[]> signatures = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();
  private long used;

  private MarkerArrayBuilder(Snapshot snapshot) {
    this.snapshot = snapshot;
    scene = snapshot.lookup().scene();
    task = snapshot.lookup().taskRoadmap();
  }

  private PathRoadmap stored() {
    return (PathRoadmap) task;
  }

  private void readSignatures(PathQuery query) {
    for (int i = 0; i < scene.movable().size(); i++) {
      double[] pose = snapshot.poses().get(i);
      if (pose == null) {
        signatures.add(new long[stored().words()]);
      } else {
        query.question().obstacle(i).set(pose[0], pose[1], pose[2], pose[Region.YAW]);
        signatures.add(query.signature(i));
      }
    }
  }

  /** Each part may fill the message up to its mark, so what one leaves goes to the next. */
  static List<Marker> of(Snapshot snapshot, FetchRegion fetchRegion, long bytes) {
    MarkerArrayBuilder builder = new MarkerArrayBuilder(snapshot);
    builder.obstacles(bytes / 8);
    builder.fixedBodies(bytes * 3 / 8);
    if (builder.task instanceof CycleRoadmap) {
      builder.add(fetchRegion.draw(snapshot.lookup(), snapshot.poses()), bytes);
      builder.spots(bytes);
      builder.cycle(bytes);
    } else {
      builder.readSignatures((PathQuery) snapshot.lookup().newQuery());
      builder.paths(bytes * 5 / 8);
      builder.regions(bytes);
    }
    return builder.markers;
  }

  private void obstacles(long mark) {
    int count = scene.movable().size();
    for (int i = 0; i < count; i++) {
      Movable obstacle = scene.movable().get(i);
      double[] pose = snapshot.poses().get(i);
      if (pose != null) {
        AffineTransformMatrix3D X_WS = Poses.upright(pose);
        add(List.of(Marker.label("names", obstacle.className(), obstacle.shape(), X_WS)), mark);
        obstacle
            .form()
            .forEach(
                part ->
                    solid(
                        "obstacles",
                        part.shape(),
                        X_WS.multiply(part.X_BS()),
                        Colour.OBSTACLE,
                        mark));
      }
    }
  }

  private void fixedBodies(long mark) {
    for (FixedBody body : task.task().fixed()) {
      solid("fixed", body.shape(), body.X_WS(), Colour.FIXED, mark);
    }
  }

  /** A mesh may take half of what is left, so that the bodies after it are still drawn. */
  private void solid(
      String namespace, Shape shape, AffineTransformMatrix3D X_WS, Colour colour, long mark) {
    boolean tooLarge =
        shape instanceof Shape.Mesh mesh
            && 3L * Double.BYTES * mesh.triangles().length > (mark - used) / 2;
    Marker marker =
        tooLarge
            ? Marker.outline(namespace, shape, X_WS)
            : Marker.solid(namespace, shape, X_WS, colour);
    add(List.of(marker), mark);
  }

  private void spots(long mark) {
    if (task.task().choosesObjects()) {
      add(CycleMarkers.spots(scene, task.task(), snapshot.poses()), mark);
    }
  }

  private void cycle(long mark) {
    Plan cycle = snapshot.cycle();
    if (cycle != null) {
      add(CycleMarkers.outline(cycle), mark);
      CycleMarkers.ghosts(cycle).forEach(ghost -> add(List.of(ghost), mark));
    }
  }

  /** The chosen path, then the quickest others from where the arm is. */
  private void paths(long mark) {
    Kinematics kinematics = new Kinematics(scene.robot());
    if (snapshot.path() >= 0) {
      double[] points =
          ToolPaths.of(kinematics, stored().paths().get(snapshot.path()).trajectory());
      add(List.of(Marker.line("paths/chosen", points, CHOSEN_WIDTH, Colour.CHOSEN_PATH)), mark);
    }
    long[] blocked = blockedByAllBut(-1);
    for (int r = 0; r < stored().paths().size(); r++) {
      if (r == snapshot.path()
          || (snapshot.start() >= 0 && stored().paths().get(r).start() != snapshot.start())) {
        continue;
      }
      double[] points = ToolPaths.of(kinematics, stored().paths().get(r).trajectory());
      Marker line =
          Bits.has(blocked, r)
              ? Marker.line("paths/blocked", points, PATH_WIDTH, Colour.BLOCKED_PATH)
              : Marker.line("paths/free", points, PATH_WIDTH, Colour.FREE_PATH);
      if (!add(List.of(line), mark)) {
        return;
      }
    }
  }

  /** The simplest first, so that the intricate ones get the room that those do not need. */
  private void regions(long mark) {
    record Exact(RegionMap map, List<Marker> markers) {}
    List<Exact> regions =
        IntStream.range(0, scene.movable().size())
            .mapToObj(this::map)
            .map(map -> new Exact(map, map.draw(0)))
            .sorted(Comparator.comparingLong(region -> bytes(region.markers())))
            .toList();
    for (int i = 0; i < regions.size(); i++) {
      long fraction = used + (mark - used) / (regions.size() - i);
      boolean fits = add(regions.get(i).markers(), fraction);
      for (int d = 0; !fits && d < DETAILS.length; d++) {
        fits = add(regions.get(i).map().draw(DETAILS[d]), fraction);
      }
    }
  }

  /** At the obstacle's own height and yaw, or at the lowest of each if it is not there. */
  private RegionMap map(int index) {
    Movable obstacle = scene.movable().get(index);
    double[] pose = snapshot.poses().get(index);
    double z = pose == null ? obstacle.region().z().low() : pose[2];
    double yaw = pose == null ? obstacle.region().yaw().low() : pose[Region.YAW];
    long[] others = blockedByAllBut(index);
    return new RegionMap(obstacle, stored().trees().get(index), z, yaw, own -> colour(own, others));
  }

  private Colour colour(long[] own, long[] others) {
    return Colour.of(SignatureStatus.of(stored(), union(own, others), snapshot.start()));
  }

  private long[] blockedByAllBut(int obstacle) {
    long[] blocked = new long[stored().words()];
    for (int i = 0; i < signatures.size(); i++) {
      if (i != obstacle) {
        blocked = union(blocked, signatures.get(i));
      }
    }
    return blocked;
  }

  private static long[] union(long[] first, long[] second) {
    long[] union = first.clone();
    for (int w = 0; w < union.length; w++) {
      union[w] |= second[w];
    }
    return union;
  }

  /** Adds all, or none if they would take the message past the mark. */
  private boolean add(List<Marker> more, long mark) {
    long bytes = bytes(more);
    if (used + bytes > mark) {
      return false;
    }
    markers.addAll(more);
    used += bytes;
    return true;
  }

  private long bytes(List<Marker> some) {
    return some.stream().mapToLong(marker -> marker.bytes(scene.robot().baseLink())).sum();
  }
}
