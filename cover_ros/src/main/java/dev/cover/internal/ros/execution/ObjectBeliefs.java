package dev.cover.internal.ros.execution;

import dev.cover.internal.cycle.Occupancy;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.ros.execution.Identities.Standing;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ObjectBelief} of each of a scene's objects, and what follows from several together:
 * which sighting is of which, and what stands on which spot.
 */
final class ObjectBeliefs {
  static final String TOO_MANY =
      "is seen more often than its count allows, with those that are held or are out of view on a spot; take some away, raise the count, or set spots_emptied";

  /**
   * Tuning: the share of its least width within which a sighting is of the object that was there.
   */
  private static final double GATE = 0.75;

  /** Tuning: metres from the tool within which the hand covers an object. */
  private static final double UNDER_HAND = 0.12;

  /** A report of a class, and each of its objects' share of it. */
  private record Matched(ObstacleObservation report, List<ObstacleObservation> each) {}

  private final WorldStateMonitor world;
  private final Hand hand;
  private final Map<String, ObjectBelief> byName = new HashMap<>();
  private final Map<String, Matched> matched = new HashMap<>();
  private Scene scene;

  ObjectBeliefs(WorldStateMonitor world, Hand hand, Scene scene) {
    this.world = world;
    this.hand = hand;
    this.scene = scene;
  }

  /** Objects are known by their names in another scene. */
  void moveTo(Scene next) {
    scene = next;
    matched.clear();
    for (int i = 0; i < size(); i++) {
      get(i).become(next.movable().get(i));
    }
  }

  void forget() {
    byName.clear();
    matched.clear();
  }

  int size() {
    return scene.movable().size();
  }

  ObjectBelief get(int number) {
    Movable kind = scene.movable().get(number);
    return byName.computeIfAbsent(kind.name(), _ -> new ObjectBelief(kind));
  }

  @Nullable ObjectBelief named(String name) {
    return byName.get(name);
  }

  boolean isInHand(int number) {
    Hold hold = hand.hold();
    return hold != null && hold.object().equals(scene.movable().get(number).name());
  }

  /** The objects on which another rides. */
  BitSet ridden() {
    BitSet ridden = new BitSet();
    for (ObjectBelief other : byName.values()) {
      Ride ride = other.ride();
      if (ride != null) {
        IntStream.of(scene.numbersOf(ride.support())).forEach(ridden::set);
      }
    }
    return ridden;
  }

  /** From now on the hand may hide what is seen right under it. */
  void handleWhatIsUnderHand() {
    AffineTransformMatrix3D X_WT = toolPose();
    for (int i = 0; X_WT != null && i < size(); i++) {
      int number = i;
      SnappedPose pose = get(i).pose();
      if (pose != null
          && origin(pose).distance(X_WT.apply(Vector3D.ZERO)) < UNDER_HAND
          && scene.tasks().stream().anyMatch(task -> task.moveOf(number).isPresent())) {
        get(i).setHandled(true);
      }
    }
  }

  /** Finds what stands on a spot. */
  void settle() {
    for (int i = 0; i < size(); i++) {
      ObjectBelief object = get(i);
      SnappedPose pose = object.pose();
      if (pose != null && object.mayBeOnSpot() && !isInHand(i)) {
        Occupancy.Seat seat = seat(i, pose).orElse(null);
        object.seat(seat == null ? null : seat.pose());
        if (seat != null && isOneOfSeveral(i)) {
          object.mount(rideOn(seat, Objects.requireNonNull(object.pose())));
        }
      }
    }
  }

  /** Moves what rides on a support to where that was last seen. */
  void followSupports() {
    for (int i = 0; i < size(); i++) {
      Ride ride = isInHand(i) ? null : get(i).ride();
      ObjectBelief support = ride == null ? null : byName.get(ride.support());
      Optional.ofNullable(support).map(ObjectBelief::pose).ifPresent(get(i)::follow);
    }
  }

  /** An object was set down on a spot, where no camera need see it. */
  void keepInMind(ObjectBelief object) {
    SnappedPose pose = object.pose();
    int[] numbers = scene.numbersOf(object.kind().name());
    if (pose != null && numbers.length == 1) {
      object.keepInMind(seat(numbers[0], pose).map(seat -> rideOn(seat, pose)).orElse(null));
    }
  }

  /** A client says that the spots hold nothing but what is seen there, and what bears that. */
  void emptySpots() {
    IntStream.range(0, size())
        .mapToObj(this::get)
        .filter(ObjectBelief::isOutOfView)
        .forEach(ObjectBelief::takeAway);
    BitSet bearers = bearers();
    IntStream.range(0, size())
        .filter(i -> get(i).isHiddenOnSpot() && !bearers.get(i) && !isInHand(i))
        .forEach(i -> get(i).takeAway());
    reconsider();
  }

  /** Objects have been given up, so sightings that were too many may now be told apart. */
  void reconsider() {
    matched.values().removeIf(known -> known.each().getFirst().error().equals(TOO_MANY));
  }

  /** The one object of a cycle is taken from its spot before the next, so it never fills one. */
  private boolean isOneOfSeveral(int number) {
    return scene.tasks().stream()
        .anyMatch(task -> task.choosesObjects() && task.moveOf(number).isPresent());
  }

  private @Nullable Ride rideOn(Occupancy.Seat seat, SnappedPose pose) {
    SnappedPose support = seat.site().moves() ? get(seat.site().carrier()).pose() : null;
    return support == null ? null : new Ride(support.obstacle().name(), support.xyzYaw(), pose);
  }

  /**
   * The objects that bear one that is seen or remembered, and so are there though it may hide them.
   */
  BitSet bearers() {
    List<@Nullable SnappedPose> poses = poses();
    BitSet bearers = new BitSet();
    for (Task task : scene.tasks()) {
      Occupancy.of(task, poses)
          .forEach(
              site ->
                  IntStream.range(0, size())
                      .filter(
                          i -> !isInHand(i) && (get(i).isOutOfView() || !get(i).isSupposedHidden()))
                      .forEach(i -> addBearers(site, i, bearers)));
    }
    return bearers;
  }

  private void addBearers(Occupancy site, int number, BitSet bearers) {
    int spot = site.spotOf(number);
    for (int below : spot < 0 ? List.<Integer>of() : site.bearersOf(spot)) {
      if (below >= 0 && !bearers.get(below)) {
        bearers.set(below);
        addBearers(site, below, bearers);
      }
    }
  }

  boolean standsOnSpot(int number) {
    SnappedPose pose = get(number).pose();
    return pose != null && seat(number, pose).isPresent();
  }

  /** To be added to the refusal of an object that is outside its region. */
  String nearMiss(int number) {
    SnappedPose pose = get(number).pose();
    return pose == null ? "" : Occupancy.nearMiss(scene, number, pose, poses());
  }

  /** One object's share of a report of its class. */
  ObstacleObservation identify(int number, ObstacleObservation report) {
    Movable kind = scene.movable().get(number);
    Matched known = matched.get(kind.className());
    if (known == null || !known.report().equals(report)) {
      known = new Matched(report, match(number - kind.index(), report));
      matched.put(kind.className(), known);
    }
    return known.each().get(kind.index());
  }

  /** Null if the arm's place is not known. */
  @Nullable AffineTransformMatrix3D toolPose() {
    double[] q = world.jointsIfKnown();
    return q == null ? null : new Kinematics(scene.robot()).toolPose(q);
  }

  static Vector3D origin(SnappedPose pose) {
    return Vector3D.of(Arrays.copyOf(pose.xyzYaw(), 3));
  }

  private List<ObstacleObservation> match(int first, ObstacleObservation report) {
    Movable kind = scene.movable().get(first);
    List<Pose> poses = report.poses();
    AffineTransformMatrix3D X_WT = toolPose();
    Convex solid = kind.solidAt(new double[4]);
    double width =
        2
            * (Math.min(solid.boxHalf(0), Math.min(solid.boxHalf(1), solid.boxHalf(2)))
                + solid.rounding());
    int[] sightings =
        Identities.match(
            IntStream.range(first, first + kind.count())
                .mapToObj(i -> known(i, report, X_WT))
                .toList(),
            poses.stream().map(pose -> Vector3D.of(pose.x(), pose.y(), pose.z())).toList(),
            Math.max(GATE * width, 2 * kind.tolerance()),
            sighting -> canStand(first, poses.get(sighting)));
    List<ObstacleObservation> each = new ArrayList<>();
    for (int i = 0; i < kind.count(); i++) {
      each.add(
          sightings == null
              ? report.withProblem(TOO_MANY)
              : report.ofOne(
                  scene.movable().get(first + i).name(),
                  sightings[i] == Identities.UNSEEN ? null : poses.get(sightings[i])));
    }
    return each;
  }

  private Identities.Known known(
      int number, ObstacleObservation report, @Nullable AffineTransformMatrix3D X_WT) {
    ObjectBelief object = get(number);
    Hold hold = isInHand(number) ? hand.hold() : null;
    List<Vector3D> places = new ArrayList<>();
    SnappedPose pose = object.pose();
    // Once it has been carried off, what is seen where it stood is another.
    if (pose != null && (hold == null || hold.mayBeSeenAt(pose, report.stamp().measured()))) {
      places.add(origin(pose));
    }
    boolean isOutdated = !object.isCurrent(report);
    Optional.ofNullable(isOutdated ? object.formerPose() : null)
        .map(ObjectBeliefs::origin)
        .ifPresent(places::add);
    if (hold != null && hold.held() != null && X_WT != null) {
      places.add(X_WT.multiply(hold.held().X_TO()).apply(Vector3D.ZERO));
    }
    double fromTool =
        pose == null || X_WT == null
            ? Double.POSITIVE_INFINITY
            : origin(pose).distance(X_WT.apply(Vector3D.ZERO));
    Standing standing;
    if (hold != null) {
      standing =
          hold.isGrippedAt(world.lastOpening(), world.openingTolerance())
              ? Standing.CERTAIN
              : Standing.LOOSE;
    } else if (object.staysOnSpot() || isOutdated) {
      standing = Standing.CERTAIN;
    } else if (pose == null || !object.isHandled()) {
      standing = Standing.FREE;
    } else if (object.isGuessed()) {
      standing = Standing.LOST;
    } else {
      standing =
          fromTool < UNDER_HAND || object.isSeenFallen() ? Standing.COVERED : Standing.HIDDEN;
    }
    return new Identities.Known(standing, places, hold != null || isOutdated, fromTool);
  }

  /** Whatever is at the height of its region or of a spot stands, however far it is from them. */
  private boolean canStand(int number, Pose pose) {
    Movable kind = scene.movable().get(number);
    double doubt = Occupancy.TWO_REPORTS * kind.tolerance() + PickAndPlace.MAX_RESTING_ERROR;
    List<@Nullable SnappedPose> poses = poses();
    Region.Range heights = kind.region().z();
    return (heights.low() - doubt <= pose.z() && pose.z() <= heights.high() + doubt)
        || scene.tasks().stream()
            .flatMap(task -> task.moves().stream())
            .filter(move -> move.isFor(number))
            .flatMap(move -> Occupancy.ofPlace(move, poses).spots().stream())
            .anyMatch(spot -> Math.abs(spot.xyz()[2] - pose.z()) <= doubt)
        || seat(number, PoseSlots.anywhere(kind, pose)).isPresent();
  }

  private Optional<Occupancy.Seat> seat(int number, SnappedPose pose) {
    return Occupancy.seat(scene, number, pose, poses(), Occupancy.TWO_REPORTS);
  }

  private List<@Nullable SnappedPose> poses() {
    List<@Nullable SnappedPose> poses = new ArrayList<>();
    IntStream.range(0, size()).forEach(i -> poses.add(get(i).pose()));
    return poses;
  }
}
