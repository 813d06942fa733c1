package dev.cover.internal.store;

import com.google.protobuf.ByteString;
import dev.cover.internal.cycle.Trip;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.store.proto.Stored;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stores a {@link CycleLibrary}. Only its structure is checked, since a lookup trusts none of it.
 */
final class CycleCodec {
  private CycleCodec() {}

  static Stored.Cycles encode(CycleLibrary library) {
    Stored.Cycles.Builder stored =
        Stored.Cycles.newBuilder()
            .addAllDivisions(ProtoFields.list(library.postures().divisions()))
            .setGraspable(
                (int) Math.round(library.graspable().value() * library.graspable().samples()));
    for (List<PostureGrid.Posture> cell : library.postures().cells()) {
      Stored.Postures.Builder postures = stored.addCellsBuilder();
      cell.forEach(posture -> postures.addCosts(posture.cost()));
      if (!cell.isEmpty()) {
        postures.setJoints(
            ProtoFields.bytes(cell.stream().map(PostureGrid.Posture::q).toArray(double[][]::new)));
      }
    }
    for (CycleLibrary.Release release : library.releases()) {
      stored
          .addReleasesBuilder()
          .setGrasp(release.grasp())
          .setSpot(release.spot())
          .setHeading(release.heading())
          .addAllJoints(ProtoFields.list(release.q()));
    }
    for (List<CycleLibrary.Route> routes : library.routes()) {
      Stored.Polylines.Builder polylines = stored.addRoutesBuilder();
      routes.forEach(route -> polylines.addWaypoints(ProtoFields.bytes(route.waypoints())));
    }
    return stored.build();
  }

  /** For a task whose coverage was measured on so many samples. */
  static CycleLibrary decode(Stored.Cycles stored, Scene scene, PickAndPlace job, int samples) {
    int joints = scene.robot().joints().size();
    ProtoFields.require(stored.getRoutesCount() == Trip.values().length, "a step has no routes");
    ProtoFields.require(
        samples > 0 && stored.getGraspable() >= 0 && stored.getGraspable() <= samples,
        "its coverage figures contradict each other");
    List<CycleLibrary.Release> releases = new ArrayList<>();
    for (Stored.Release release : stored.getReleasesList()) {
      releases.add(
          new CycleLibrary.Release(
              ProtoFields.index(release.getGrasp(), job.grasps().size(), "grasp"),
              ProtoFields.index(release.getSpot(), job.spots().size(), "spot"),
              ProtoFields.finite(release.getHeading()),
              ProtoFields.doubles(release.getJointsList(), joints)));
    }
    return new CycleLibrary(
        grid(stored, scene.movable().get(job.object()).region(), job.grasps().size(), joints),
        List.copyOf(releases),
        stored.getRoutesList().stream()
            .map(
                step ->
                    step.getWaypointsList().stream().map(bytes -> route(bytes, joints)).toList())
            .toList(),
        Coverage.Estimate.of(stored.getGraspable(), samples));
  }

  private static CycleLibrary.Route route(ByteString bytes, int joints) {
    double[][] waypoints = ProtoFields.rows(bytes, joints);
    ProtoFields.require(waypoints.length > 1, "a route has one end");
    return new CycleLibrary.Route(waypoints);
  }

  private static PostureGrid grid(Stored.Cycles stored, Region region, int grasps, int joints) {
    int[] divisions =
        ProtoFields.indices(stored.getDivisionsList(), stored.getCellsCount(), "division");
    ProtoFields.require(
        divisions.length == 3
            && (double) grasps * divisions[0] * divisions[1] * divisions[2] * PostureGrid.HEADINGS
                == stored.getCellsCount(),
        "the grid of postures is incomplete");
    List<List<PostureGrid.Posture>> cells = new ArrayList<>();
    for (Stored.Postures cell : stored.getCellsList()) {
      double[] costs = ProtoFields.doubles(cell.getCostsList());
      double[][] rows =
          costs.length == 0 ? new double[0][] : ProtoFields.rows(cell.getJoints(), joints);
      ProtoFields.require(rows.length == costs.length, "a posture has no cost");
      cells.add(
          IntStream.range(0, rows.length)
              .mapToObj(i -> new PostureGrid.Posture(rows[i], costs[i]))
              .toList());
    }
    return new PostureGrid(region, divisions, List.copyOf(cells));
  }
}
