package dev.cover.internal.store;

import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Task;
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
            .setPlace(encode(job.place()))
            .setMaxTilt(job.maxTilt() < Task.ANY_TILT ? job.maxTilt() : 0);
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
    job.spots().forEach(spot -> stored.addSpots(encode(spot)));
    job.pickSpots().forEach(spot -> stored.addPickSpots(encode(spot)));
    return stored.build();
  }

  private static Stored.Spot.Builder encode(PickAndPlace.Spot spot) {
    return Stored.Spot.newBuilder()
        .setName(spot.name())
        .addAllPosition(ProtoFields.list(spot.xyz()))
        .addYaw(spot.yaw().low())
        .addYaw(spot.yaw().high())
        .addAllRestsOn(spot.restsOn())
        .setIsChute(spot.isChute());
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
      List<Movable> movable,
      List<FixedBody> fixed) {
    ProtoFields.require(
        stored.getGraspsCount() > 0 && stored.getSpotsCount() > 0,
        "a task has no grasp or no spot");
    Movable object = movable.get(ProtoFields.index(stored.getObject(), movable.size(), "obstacle"));
    ProtoFields.require(object.index() == 0, "a move begins within a class");
    return new PickAndPlace(
        stored.getObject(),
        object.count(),
        ProtoFields.finite(stored.getOpened()),
        stored.getGraspsList().stream().map(grasp -> grasp(grasp, arms)).toList(),
        site(stored.getPick(), movable, fixed),
        spots(stored.getPickSpotsList()),
        spots(stored.getSpotsList()),
        site(stored.getPlace(), movable, fixed),
        ProtoFields.length(stored.getMaxTilt()) == 0 ? Task.ANY_TILT : stored.getMaxTilt());
  }

  private static List<PickAndPlace.Spot> spots(List<Stored.Spot> stored) {
    return stored.stream().map(spot -> spot(spot, stored.size())).toList();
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

  private static PickAndPlace.Spot spot(Stored.Spot stored, int spots) {
    double[] yaw = ProtoFields.doubles(stored.getYawList(), 2);
    ProtoFields.require(yaw[0] <= yaw[1], "a spot's yaw is reversed");
    return new PickAndPlace.Spot(
        stored.getName(),
        ProtoFields.doubles(stored.getPositionList(), 3),
        new Region.Range(yaw[0], yaw[1]),
        ProtoFields.list(ProtoFields.indices(stored.getRestsOnList(), spots, "spot")),
        stored.getIsChute());
  }

  private static PickAndPlace.Site site(
      Stored.Site stored, List<Movable> movable, List<FixedBody> fixed) {
    boolean isFixed = fixed.stream().anyMatch(body -> body.name().equals(stored.getSupport()));
    int carrier =
        isFixed ? -1 : movable.stream().map(Movable::name).toList().indexOf(stored.getSupport());
    ProtoFields.require(isFixed || carrier >= 0, "a support is no body");
    for (double length : new double[] {stored.getAlongTool(), stored.getVertical()}) {
      ProtoFields.require(
          length >= PickAndPlace.MIN_STRETCH && length <= PickAndPlace.MAX_STRETCH,
          "a straight motion is too short or too long");
    }
    return new PickAndPlace.Site(
        stored.getSupport(),
        carrier,
        stored.getAlongTool(),
        stored.getVertical(),
        List.copyOf(stored.getSnugList()));
  }
}
