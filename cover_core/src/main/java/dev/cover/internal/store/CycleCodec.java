package dev.cover.internal.store;

import com.google.protobuf.ByteString;
import dev.cover.internal.cycle.Trip;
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

  static Stored.Cycles.Builder encode(CycleLibrary library) {
    Stored.Cycles.Builder stored =
        Stored.Cycles.newBuilder()
            .addAllDivisions(ProtoFields.list(library.postures().divisions()))
            .addAllCells(cells(library.postures()));
    PostureGrid placings = library.placings();
    if (placings != null) {
      stored
          .addAllPlacingDivisions(ProtoFields.list(placings.divisions()))
          .addAllPlacingCells(cells(placings));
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
    return stored;
  }

  private static List<Stored.Postures> cells(PostureGrid grid) {
    List<Stored.Postures> cells = new ArrayList<>();
    for (List<PostureGrid.Posture> cell : grid.cells()) {
      Stored.Postures.Builder postures = Stored.Postures.newBuilder();
      cell.forEach(posture -> postures.addCosts(posture.cost()));
      if (!cell.isEmpty()) {
        postures.setJoints(
            ProtoFields.bytes(cell.stream().map(PostureGrid.Posture::q).toArray(double[][]::new)));
      }
      cells.add(postures.build());
    }
    return cells;
  }

  static CycleLibrary decode(Stored.Cycles stored, Scene scene, PickAndPlace job) {
    int joints = scene.robot().joints().size();
    ProtoFields.require(stored.getRoutesCount() == Trip.values().length, "a step has no routes");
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
        grid(
            stored.getDivisionsList(),
            stored.getCellsList(),
            job.pickRegion(scene.movable()),
            job,
            joints),
        List.copyOf(releases),
        job.place().moves()
            ? grid(
                stored.getPlacingDivisionsList(),
                stored.getPlacingCellsList(),
                job.placeRegion(scene.movable()),
                job,
                joints)
            : null,
        stored.getRoutesList().stream()
            .map(
                step ->
                    step.getWaypointsList().stream().map(bytes -> route(bytes, joints)).toList())
            .toList());
  }

  private static CycleLibrary.Route route(ByteString bytes, int joints) {
    double[][] waypoints = ProtoFields.rows(bytes, joints);
    ProtoFields.require(waypoints.length > 1, "a route has one end");
    return new CycleLibrary.Route(waypoints);
  }

  private static PostureGrid grid(
      List<Integer> counts,
      List<Stored.Postures> stored,
      Region region,
      PickAndPlace job,
      int joints) {
    int grasps = job.grasps().size();
    int[] divisions = ProtoFields.indices(counts, stored.size(), "division");
    ProtoFields.require(
        divisions.length == 3
            && (double) grasps * divisions[0] * divisions[1] * divisions[2] * PostureGrid.HEADINGS
                == stored.size(),
        "the grid of postures is incomplete");
    List<List<PostureGrid.Posture>> cells = new ArrayList<>();
    for (Stored.Postures cell : stored) {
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
