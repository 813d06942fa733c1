package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Finds the ways in which the hand can set an object on one spot of a {@link Pattern}, each with
 * the other spots that it needs empty. It works in the frame of the spots. Where a yaw is open, it
 * hopes for the best.
 */
final class HandWays {
  /** Tuning: the step between the yaws at which a neighbour is tried, in radians. */
  private static final double YAW_STEP = Math.toRadians(30);

  /** A body as the hand must mind it on a stretch, and from the end of that on. */
  private record Body(Obstacles near, Obstacles beyond) {
    static Body of(Contacts near, Contacts open, Function<Contacts, Obstacles> pieces) {
      return new Body(pieces.apply(near), pieces.apply(open));
    }
  }

  private final ContactRules rules;
  private final PickAndPlace.Site site;
  private final PickAndPlace.Spot spot;
  private final HandScreen screen;
  private final Body walls;

  /** By slot: an object on it, at each of its yaws. */
  private final Map<Integer, List<Body>> neighbours = new LinkedHashMap<>();

  private final BitSet borne = new BitSet();

  HandWays(List<ContactRules> moves, List<Pattern.Slot> slots, Pattern.Slot own) {
    rules = moves.get(own.move());
    site = rules.job.place();
    spot = rules.job.spots().get(own.spot());
    screen = new HandScreen(rules.robot());
    // No object has this number, so that all others of the class are neighbours.
    Contacts near = rules.at(site, -1, Poses.upright(spot.pose(spot.yaw().middle())));
    walls =
        Body.of(
            near,
            rules.open,
            contacts ->
                site.moves()
                    ? contacts.object(
                        site.carrier(),
                        new SnappedPose(
                            rules.scene.movable().get(site.carrier()), new double[4], 0),
                        0)
                    : contacts.fixed(0));
    double reach = reach();
    for (int slot = 0; slot < slots.size(); slot++) {
      ContactRules other = moves.get(slots.get(slot).move());
      PickAndPlace.Spot there = other.job.spots().get(slots.get(slot).spot());
      Movable kind = other.object;
      borne.set(slot, slots.get(slot).move() == own.move() && there.restsOn().contains(own.spot()));
      if (!slots.get(slot).equals(own)
          && other.job.place().carrier() == site.carrier()
          && Vector3D.of(there.xyz()).distance(Vector3D.of(spot.xyz())) < reach + radius(kind)) {
        double[] yaws = kind.isRound() ? new double[] {0} : there.yaw().angles(YAW_STEP);
        neighbours.put(
            slot,
            Arrays.stream(yaws)
                .mapToObj(
                    yaw ->
                        Body.of(
                            near,
                            rules.open,
                            contacts ->
                                contacts.object(
                                    other.number, new SnappedPose(kind, there.pose(yaw), 0), 0)))
                .toList());
      }
    }
  }

  /** None needs all that another does. */
  List<BitSet> find() {
    List<BitSet> ways = new ArrayList<>();
    for (PickAndPlace.Grasp grasp : rules.job.grasps()) {
      for (double heading : spot.headings(grasp)) {
        Predicate<Body> isInTheWay = hinders(grasp, heading);
        if (!isInTheWay.test(walls)) {
          BitSet way = (BitSet) borne.clone();
          neighbours.forEach(
              (slot, yaws) -> way.set(slot, way.get(slot) || yaws.stream().allMatch(isInTheWay)));
          if (ways.stream().noneMatch(known -> holds(way, known))) {
            ways.removeIf(known -> holds(known, way));
            ways.add(way);
          }
        }
      }
    }
    return ways;
  }

  private Predicate<Body> hinders(PickAndPlace.Grasp grasp, double heading) {
    AffineTransformMatrix3D X_WT = grasp.X_WT(spot.xyz(), heading);
    double[] turns =
        Arrays.stream(grasp.turns())
            .filter(turn -> spot.yaw().holdsAngle(heading - turn))
            .toArray();
    List<ArmShape> loads =
        Arrays.stream(turns)
            .limit(rules.object.isRound() ? 1 : turns.length)
            .mapToObj(turn -> rules.holding(rules.held(grasp, turn, 0)))
            .toList();
    Vector3D up = Vector3D.of(0, 0, site.vertical());
    Vector3D back = StretchMaker.backwards(X_WT).multiply(site.alongTool());
    return body ->
        isBarred(rules.empty, X_WT, back, body)
            || screen
                .obstruction(rules.closing(grasp), X_WT, Vector3D.ZERO, body.near())
                .isPresent()
            || loads.stream().allMatch(load -> isBarred(load, X_WT, up, body));
  }

  private boolean isBarred(
      ArmShape shape, AffineTransformMatrix3D X_WT, Vector3D shift, Body body) {
    return screen.obstruction(shape, X_WT, shift, body.near()).isPresent()
        || screen
            .obstruction(shape, X_WT.translate(shift), Vector3D.ZERO, body.beyond())
            .isPresent();
  }

  /**
   * No part of the hand or its load comes within its clearance of what is further from the spot.
   */
  private double reach() {
    double hand = radius(rules.object);
    for (PickAndPlace.Grasp grasp : rules.job.grasps()) {
      double[] X_OF = grasp.X_OT().multiply(rules.robot().X_FT().inverse()).toArray();
      for (int part = rules.empty.parts() - 1;
          part >= 0 && rules.empty.frame(part) == rules.robot().chain().size();
          part--) {
        Convex core = rules.empty.core(part);
        double centre =
            Convex.norm(
                core.centreAt(X_OF, 0, 0), core.centreAt(X_OF, 0, 1), core.centreAt(X_OF, 0, 2));
        hand = Math.max(hand, centre + core.radius() + core.rounding());
      }
    }
    return hand + Math.max(site.vertical(), site.alongTool()) + rules.scene.clearance();
  }

  private static double radius(Movable kind) {
    Convex solid = kind.solidAt(new double[4]);
    return Convex.norm(solid.centre(0), solid.centre(1), solid.centre(2))
        + solid.radius()
        + solid.rounding()
        + kind.tolerance();
  }

  private static boolean holds(BitSet whole, BitSet part) {
    return part.stream().allMatch(whole::get);
  }
}
