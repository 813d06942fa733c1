package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.ros.memory.Memory;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The node's one state of the workcell: the {@link Hand}, where each object was last seen or set
 * down, and the errand on which the arm is. It outlasts stops, roadmaps and restarts. Used under
 * the {@link ArmOwner}'s lock.
 */
final class Belief {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: metres from its place in the hand within which an object may have slid. */
  private static final double IN_HAND = 0.06;

  /** Tuning: nanoseconds into a carry for which a camera may truly show the load on its site. */
  private static final long LIFTING = 1_000_000_000;

  /** Tuning: metres from the tool within which the arm may hide what it has dropped. */
  private static final double UNDER_ARM = 0.35;

  private final WorldStateMonitor world;
  private final Hand hand;
  private final Recollection recollection;
  private final Map<String, ObjectBelief> byName = new HashMap<>();
  private Scene scene;

  /** The last pick and place that was started. Its task is empty if there is none. */
  private Remembered.Errand errand = Remembered.Errand.getDefaultInstance();

  /** Those of the course that runs, and otherwise what is perceived. */
  private Arrangement reports;

  /** Whether the object that may be held was seen off its place in the hand. */
  private boolean isSeenAstray;

  private boolean isMoving;

  /** The ROS times at which the last course ended, and the last move began. */
  private long restingSince;

  private long movingSince;

  Belief(WorldStateMonitor world, Scene scene, Memory memory) {
    this.world = world;
    this.scene = scene;
    hand = new Hand(world);
    reports = world.perceivedIn(scene);
    recollection = new Recollection(memory, world, scene);
    restore(recollection.recalled());
  }

  /** Objects are known by their names in another scene. */
  void moveTo(Scene next) {
    scene = next;
    reports = world.perceivedIn(next);
    Optional.ofNullable(hand.hold()).ifPresent(Hold::leaveRoadmap);
    for (int i = 0; i < next.movable().size(); i++) {
      object(i).become(next.movable().get(i));
    }
  }

  Hand hand() {
    return hand;
  }

  Remembered.Errand errand() {
    return errand;
  }

  /** Takes in all that has arrived. At rest, only what would otherwise be forgotten matters. */
  void update() {
    update(/* isAll= */ isMoving);
    if (!isMoving && recollection.isDue()) {
      remember(null);
    }
  }

  Remembered.Workcell recalled() {
    return recollection.recalled();
  }

  /** The state from which a task that picks and places is to be planned, by a request's reports. */
  WorkcellState now(TaskPlanner task, Arrangement given) throws RefusedException {
    reports = given;
    try {
      update(/* isAll= */ true);
      hand.requireKnownTo(task);
      hand.requireAnswered();
      PickAndPlace job = task.task().pickAndPlace().orElseThrow();
      object(job.object()).handleAsSeen(reports, job.object());
      requireKnown();
      return at(world.joints(task.jointNames()).q(), hand.opening(job));
    } finally {
      reports = world.perceivedIn(scene);
    }
  }

  /** What a person could settle, to be added to a refusal; mostly nothing. */
  String doubts() {
    StringBuilder doubts = new StringBuilder();
    Held held = Optional.ofNullable(hand.hold()).map(Hold::held).orElse(null);
    for (int i = 0; i < scene.movable().size(); i++) {
      String name = scene.movable().get(i).name();
      if (isInHand(i)
          && (isSeenAstray || (held != null && held.excess() > Guard.graspable(held)))) {
        doubts.append("; %s was seen off its place in the hand: %s".formatted(name, Hand.BY_HAND));
      } else if (!isInHand(i) && object(i).isSupposedHidden()) {
        doubts.append(
            "; the hand may hide %s: if it is gone, give it as absent in the arrangement"
                .formatted(name));
      }
    }
    return doubts.toString();
  }

  /** Throws if an object stands where no plan can pick it. */
  void requireInRegion(int number) throws RefusedException {
    object(number).requireInRegion();
  }

  /** A course is about to begin. Its request's poses count as reports. */
  void follow(Course course) throws RefusedException {
    reports = course.reports();
    if (!course.request().continues() && !course.told().start().isEmpty()) {
      leaveObjects();
    }
    update(/* isAll= */ true);
    hand.requireKnownTo(course.trail().task());
    isMoving = true;
    course
        .trail()
        .task()
        .task()
        .pickAndPlace()
        .ifPresent(job -> object(job.object()).setHandled(true));
  }

  /** A course's first leg has been sent. One that is to pick an object says where that stood. */
  void setOut(Course course) {

    Request request = course.request();
    if (request.kind() == Request.Kind.PICK_PLACE && !request.continues()) {
      errand = Remembered.Errand.newBuilder().setTask(course.trail().task().name()).build();
    }
    if (request.kind() == Request.Kind.PICK_PLACE
        && (!request.continues() || request.mode() == Request.Mode.RESUME)) {
      errand = Recovery.amended(errand, request);
    }
    for (Plan.Transfer transfer : course.told().transfers()) {
      if (transfer.picked() != null) {
        errand = errand.toBuilder().setOrigin(Recollection.write(transfer.picked())).build();
      }
    }
    remember(course.segments().getFirst() instanceof Move move ? move : null);
  }

  /** The course is over, or was refused. */
  void rest(boolean hasArrived) {
    reports = world.perceivedIn(scene);
    isMoving = false;
    restingSince = world.now();
    if (hasArrived) {
      leaveObjects();
    }
  }

  /** The state with the arm and the fingers at given places. */
  WorkcellState at(double[] q, double fingers) {
    Hold hold = hand.hold();
    List<@Nullable SnappedPose> objects = new ArrayList<>();
    for (int i = 0; i < scene.movable().size(); i++) {
      objects.add(isInHand(i) && !isSeenAstray ? null : object(i).pose());
    }
    return new WorkcellState(q, fingers, hold == null ? null : hold.held(), objects);
  }

  /** Throws if a pose is missing, stale or unusable, or if fingers that matter are not heard of. */
  void requireKnown() throws RefusedException {
    boolean isHandling = false;
    for (int i = 0; i < scene.movable().size(); i++) {
      isHandling |= object(i).isHandled();
      if (!isInHand(i)) {
        object(i).requireKnown(reports, i, world.now());
      }
    }
    if (isHandling) {
      world.opening();
    }
  }

  void requireInSight(int number) throws RefusedException {
    object(number).requireInSight(reports, number);
  }

  /** A grip is about to be sent. Fingers that meet nothing would end at an opening. */
  void beginGrip(Grip grip, double onNothing) {
    if (grip.isGrasp()) {
      hand.close(grip, onNothing);
      update();
    } else {
      hand.beginRelease(grip);
    }
    remember(null);
  }

  /** A position controller says where the fingers are. */
  void hearFingers(double opening) {
    letGo(hand.read(opening, /* isMoving= */ true));
  }

  /** The fingers are known to have done what they were sent to do. */
  void endGrip(boolean isGrasp) {
    if (isGrasp) {
      Optional.ofNullable(hand.hold()).ifPresent(Hold::confirm);
    } else {
      letGo(hand.open());
    }
  }

  /** A move is about to be sent, with whatever is held, towards a grip if there is one. */
  void beginMove(Move move, @Nullable Grip next) {
    movingSince = world.now();
    Hold hold = hand.hold();
    if (hold != null) {
      hold.carryTo(next);
      errand = errand.toBuilder().setIsDelivered(false).build();
    }
    remember(move);
  }

  /** An operator says that the hand is open and empty. What it held must be reported anew. */
  void clearHand() throws RefusedException {
    update(/* isAll= */ false);
    hand.requireNoGrip();
    Optional.ofNullable(hand.hold()).ifPresent(hold -> hold.carryTo(null));
    letGo(hand.open());
    remember(null);
  }

  private void update(boolean isAll) {
    if (recollection.isRefutedIn(scene)) {
      byName.clear();
      restore(recollection.recalled());
    }
    restingSince = Math.min(restingSince, world.now());
    Hold hold = hand.hold();
    for (int i = 0; i < scene.movable().size(); i++) {
      if (isAll || object(i).isHandled()) {
        object(i).update(reports, i, world.now());
      }
      if (hold != null && isInHand(i)) {
        sightHeld(hold, object(i));
      }
    }
    try {
      letGo(hold == null ? null : hand.read(world.opening(), isMoving));
    } catch (RefusedException stale) {
      // An old reading is no evidence.
    }
  }

  /**
   * Cameras report all sorts of things of an object in a moving hand, so sightings are judged at
   * rest, or once the fingers slip. One that is off its place in the hand makes the object an
   * obstacle there as well.
   */
  private void sightHeld(Hold hold, ObjectBelief object) {
    SnappedPose pose = object.pose();
    Held held = hold.held();
    double[] q = world.jointsIfKnown();
    if (pose == null || held == null || q == null) {
      return;
    }
    if (hold.hasLeftItsSite(q)) {
      // Someone has guided the arm away, and the object with it.
      hold.carryTo(null);
    } else if (!hold.hasCarried()) {
      hold.standsAt(pose);
    } else {
      double off = hold.distance(pose, q);
      boolean isOff = off > Guard.graspable(held) + held.excess();
      boolean isSeenAtRest = !isMoving && object.wasSeenAfter(restingSince);
      if (hold.isGrippedAt(world.lastOpening(), world.openingTolerance())) {
        // They grip something, so what is far off, or still where it was, is a camera's mistake.
        isSeenAstray = isSeenAtRest ? isOff && off < IN_HAND && !hold.isAtSite(pose) : isSeenAstray;
      } else if (isSeenAtRest
          || (isSeenDown(hold, object, pose) && (!isMoving || world.reportsFingers()))) {
        isSeenAstray = isOff && !(hold.isReleased() && world.reportsFingers());
      }
    }
  }

  private boolean isSeenDown(Hold hold, ObjectBelief object, SnappedPose pose) {
    return hold.isAsLowAsSite(pose)
        && object.wasSeenAfter(movingSince + (hold.isAtSite(pose) ? LIFTING : 0));
  }

  private void letGo(@Nullable Hold ended) {
    if (ended == null) {
      return;
    }
    if (ended.hasCarried() || ended.wasSeenClosed() || ended.isReleasedOnSpot()) {
      errand = errand.toBuilder().setIsDelivered(ended.isReleasedOnSpot()).build();
    }
    ObjectBelief object = byName.get(ended.object());

    if (object != null && ended.hasCarried()) {
      // The fingers take a while to close on nothing, and a camera may have seen it land meanwhile.
      SnappedPose seen = object.pose();
      if (seen != null
          && ended.isAsLowAsSite(seen)
          && !ended.isReleased()
          && (isSeenAstray || object.wasSeenAfter(hand.grippedAt()))) {
        object.fellTo(seen, world.now());
      } else {
        object.letGo(
            ended.leftAt(object.kind(), world.jointsIfKnown()), !ended.isReleased(), world.now());
      }
      if (!ended.isReleased()) {
        LOG.warn("{} has left the hand", ended.object());
      }
    }
    isSeenAstray = false;
  }

  /** At a named pose the arm hides nothing but what it holds, or has dropped just there. */
  private void leaveObjects() {
    for (int i = 0; i < scene.movable().size(); i++) {
      ObjectBelief object = object(i);
      object.setHandled(isInHand(i) || (object.isSeenFallen() && isUnderArm(object.pose())));
    }
  }

  private boolean isUnderArm(@Nullable SnappedPose pose) {
    double[] q = world.jointsIfKnown();
    if (pose == null || q == null) {
      return false;
    }
    Vector3D p_WT = new Kinematics(scene.robot()).toolPose(q).apply(Vector3D.ZERO);
    return p_WT.distance(Vector3D.of(Arrays.copyOf(pose.xyzYaw(), 3))) < UNDER_ARM;
  }

  private void remember(@Nullable Move next) {
    Remembered.Workcell.Builder workcell = Remembered.Workcell.newBuilder();
    hand.write(workcell);
    if (!errand.getTask().isEmpty()) {
      workcell.setErrand(errand).setReportsFingers(world.reportsFingers());
    }
    for (int i = 0; i < scene.movable().size(); i++) {
      SnappedPose pose = object(i).pose();
      if (object(i).isHandled() && pose != null && (isSeenAstray || !isInHand(i))) {
        workcell.putHandled(pose.obstacle().name(), Recollection.write(pose));
      }
    }
    recollection.keep(scene, workcell, next);
  }

  private void restore(Remembered.Workcell remembered) {
    hand.restore(remembered);
    isSeenAstray = false;
    errand = remembered.getErrand();
    if (remembered.hasGrasped() && remembered.getReportsFingers()) {
      world.expectFingers();
    }
    for (int i = 0; i < scene.movable().size(); i++) {
      Movable kind = scene.movable().get(i);
      Remembered.Pose pose = remembered.getHandledMap().get(kind.name());
      object(i).setHandled(pose != null || isInHand(i));
      if (pose != null) {
        object(i).recall(Recollection.read(kind, pose));
        isSeenAstray |= isInHand(i);
      }
    }
  }

  private boolean isInHand(int number) {
    Hold hold = hand.hold();
    return hold != null && hold.object().equals(scene.movable().get(number).name());
  }

  private ObjectBelief object(int number) {
    Movable kind = scene.movable().get(number);
    return byName.computeIfAbsent(kind.name(), _ -> new ObjectBelief(kind));
  }
}
