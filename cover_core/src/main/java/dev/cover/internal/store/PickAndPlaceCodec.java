package dev.cover.internal.store;

import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.store.proto.Stored;
import java.util.List;
import java.util.function.Function;

/** Stores what a task fetches, and refuses on reading what no scene could give. */
final class PickAndPlaceCodec {
  private PickAndPlaceCodec() {}

  static Stored.PickAndPlace encode(PickAndPlace job, Function<Arm, Stored.Task.Builder> arms) {
    Stored.PickAndPlace.Builder stored =
        Stored.PickAndPlace.newBuilder()
            .setObject(job.object())
            .setOpened(job.opened())
            .setPick(encode(job.pick()))
            .setPlace(encode(job.place()));
    for (PickAndPlace.Grasp grasp : job.grasps()) {
      stored.addGrasps(
          Stored.Grasp.newBuilder()
              .setName(grasp.name())
              .addAllPose(ProtoFields.list(grasp.X_OT().toArray()))
              .addAllTurns(ProtoFields.list(grasp.turns()))
              .setClosed(grasp.closed())
              .setHolding(arms.apply(grasp.holding()))
              .setClosing(arms.apply(grasp.closing())));
    }
    for (PickAndPlace.Spot spot : job.spots()) {
      stored.addSpots(
          Stored.Spot.newBuilder()
              .setName(spot.name())
              .addAllPosition(ProtoFields.list(spot.xyz()))
              .addYaw(spot.yaw().low())
              .addYaw(spot.yaw().high()));
    }
    return stored.build();
  }

  private static Stored.Site.Builder encode(PickAndPlace.Site site) {
    return Stored.Site.newBuilder()
        .setSupport(site.support())
        .setAlongTool(site.alongTool())
        .setVertical(site.vertical())
        .addAllSnug(site.snug());
  }

  static PickAndPlace decode(
      Stored.PickAndPlace stored,
      Function<Stored.Task, Arm> arms,
      int obstacles,
      List<FixedBody> fixed) {
    ProtoFields.require(
        stored.getGraspsCount() > 0 && stored.getSpotsCount() > 0,
        "a task has no grasp or no spot");
    return new PickAndPlace(
        ProtoFields.index(stored.getObject(), obstacles, "obstacle"),
        ProtoFields.finite(stored.getOpened()),
        stored.getGraspsList().stream().map(grasp -> grasp(grasp, arms)).toList(),
        site(stored.getPick(), fixed),
        stored.getSpotsList().stream().map(PickAndPlaceCodec::spot).toList(),
        site(stored.getPlace(), fixed));
  }

  private static PickAndPlace.Grasp grasp(Stored.Grasp stored, Function<Stored.Task, Arm> arms) {
    Arm holding = arms.apply(stored.getHolding());
    ProtoFields.require(
        holding.held().filter(holding::isOnTool).isPresent(), "a grasp holds nothing");
    return new PickAndPlace.Grasp(
        stored.getName(),
        ProtoFields.pose(stored.getPoseList()),
        ProtoFields.doubles(stored.getTurnsList()),
        ProtoFields.finite(stored.getClosed()),
        holding,
        arms.apply(stored.getClosing()));
  }

  private static PickAndPlace.Spot spot(Stored.Spot stored) {
    double[] yaw = ProtoFields.doubles(stored.getYawList(), 2);
    ProtoFields.require(yaw[0] <= yaw[1], "a spot's yaw is reversed");
    return new PickAndPlace.Spot(
        stored.getName(),
        ProtoFields.doubles(stored.getPositionList(), 3),
        new Region.Range(yaw[0], yaw[1]));
  }

  private static PickAndPlace.Site site(Stored.Site stored, List<FixedBody> fixed) {
    ProtoFields.require(
        fixed.stream().anyMatch(body -> body.name().equals(stored.getSupport())),
        "a support is no fixed body");
    for (double length : new double[] {stored.getAlongTool(), stored.getVertical()}) {
      ProtoFields.require(
          length >= PickAndPlace.MIN_STRETCH && length <= PickAndPlace.MAX_STRETCH,
          "a straight motion is too short or too long");
    }
    return new PickAndPlace.Site(
        stored.getSupport(),
        stored.getAlongTool(),
        stored.getVertical(),
        List.copyOf(stored.getSnugList()));
  }
}
