package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The node's one state of the workcell: what the hand holds, and where each object was last seen or
 * set down. It outlasts stops and roadmaps. What may be in the hand counts as held until there is
 * evidence that it is not. Used under the {@link ArmOwner}'s lock.
 */
final class Belief {
  private static final Logger LOG = LogManager.getLogger();

  private final WorldStateMonitor world;
  private final Map<String, ObjectBelief> byName = new HashMap<>();
  private Scene scene;

  /** Those of the course that runs, and otherwise what is perceived. */
  private Arrangement reports;

  private volatile @Nullable Hold hold;

  /** Whether a grasp was sent, and no opening has been completed since. */
  private boolean areFingersLeftClosed;

  /**
   * Whether the object that may be held was seen away from a hand whose fingers nothing reports.
   */
  private boolean isSeenAstray;

  private boolean isMoving;

  /** The ROS time at which the last course ended. */
  private long restingSince;

  Belief(WorldStateMonitor world, Scene scene) {
    this.world = world;
    this.scene = scene;
    reports = world.perceivedIn(scene);
  }

  /** Objects are known by their names in another scene. */
  void moveTo(Scene next) {
    scene = next;
    reports = world.perceivedIn(next);
    for (int i = 0; i < next.movable().size(); i++) {
      object(i).become(next.movable().get(i));
    }
  }

  /** Any thread may ask. */
  boolean isHolding() {
    return hold != null;
  }

  /** A course is about to begin. Its request's poses count as reports. */
  void follow(Course course) throws RefusedException {
    Request request = course.request();
    reports =
        world.follow(course.trail().task().lookup(), request.arrangement(), request.received());
    if (!request.continues() && !course.told().start().isEmpty()) {
      leaveObjects();
    }
    update(/* isAll= */ true);
    isMoving = true;
    for (Plan.Transfer transfer : course.trail().plan().transfers()) {
      object(transfer.held().object()).setHandled(true);
    }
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

  /** Takes in all that has arrived. At rest, only what would otherwise be forgotten matters. */
  void update() {
    update(/* isAll= */ isMoving);
  }

  /** The state with the arm and the fingers as they are when a segment begins. */
  WorkcellState at(Segment segment) {
    Hold now = hold;
    List<@Nullable SnappedPose> objects = new ArrayList<>();
    for (int i = 0; i < scene.movable().size(); i++) {
      objects.add(isInHand(i) && !isSeenAstray ? null : object(i).pose());
    }
    WorkcellState planned = segment.state();
    return new WorkcellState(
        planned.joints(), planned.fingers(), now == null ? null : now.held(), objects);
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

  void requireEmptyHand() throws RefusedException {
    update();
    if (areFingersLeftClosed && !world.reportsFingers()) {
      throw new RefusedException(
          ResultCode.NOT_AT_START,
          "no joint state names the fingers, and a cycle left them closed; ask for RESUME or"
              + " PUT_BACK, or else open the hand and restart the node");
    }
    Hold now = hold;
    if (now != null) {
      throw RefusedException.of(
          ResultCode.NOT_AT_START,
          "the hand may hold %s; ask ~/pick_place for RESUME or PUT_BACK, or take it and open the"
              + " hand",
          now.held().kind().name());
    }
  }

  /** Throws if a move carries something that the hand has lost, or no longer holds as proved. */
  void requireHandFor(Move move) throws RefusedException {
    Held carried = move.state().held();
    if (carried == null) {
      return;
    }
    String name = carried.kind().name();
    if (hold == null) {
      throw RefusedException.of(
          ResultCode.GRASP_FAILED,
          "the fingers have let go of %s, so it is taken to be lost; ask for PUT_BACK to bring the"
              + " arm to its start",
          name);
    }
    double opening = world.lastOpening();
    double error = Math.abs(opening - move.state().fingers()) * scene.robot().linkage().lever();
    if (error > world.settings().fingerTolerance()) {
      throw RefusedException.of(
          ResultCode.GRASP_FAILED,
          "the fingers moved to %.4f during the carry, so %s may hang in any pose; take it, and open"
              + " the hand",
          opening,
          name);
    }
  }

  /** A grip is about to be sent. Fingers that meet nothing would end at an opening. */
  void beginGrip(Grip grip, double onNothing) {
    Hold now = hold;
    if (grip.isGrasp()) {
      hold = new Hold(grip, onNothing);
      areFingersLeftClosed = true;
      update();
    } else if (now != null) {
      now.release(grip);
    }
  }

  /** The gripper has not answered in time, and its command cannot be taken back. */
  void markGripOverdue() {
    Hold now = hold;
    if (now != null) {
      now.markOverdue();
    }
  }

  /** A position controller says where the fingers are, and they end at its set point on nothing. */
  void hearFingers(double opening, double setPoint) {
    Hold now = hold;
    if (now != null) {
      now.endsOnNothingAt(setPoint);
      judgeFingers(now, opening);
    }
  }

  /** The fingers are known to have opened. */
  void opened() {
    areFingersLeftClosed = false;
    Hold now = hold;
    if (now != null) {
      letGo(now);
    }
  }

  /** The arm sets off, with whatever it holds, towards a release if there is one. */
  void carryTo(@Nullable Grip release) {
    Hold now = hold;
    if (now != null) {
      now.carryTo(release);
    }
  }

  private void update(boolean isAll) {
    restingSince = Math.min(restingSince, world.now());
    Hold now = hold;
    for (int i = 0; i < scene.movable().size(); i++) {
      if (isAll || object(i).isHandled()) {
        object(i).update(reports, i, world.now());
      }
      if (now != null && isInHand(i)) {
        sightHeld(now, object(i));
      }
    }
    if (now != null) {
      try {
        judgeFingers(now, world.opening());
      } catch (RefusedException stale) {
        // An old reading is no evidence.
      }
    }
  }

  /**
   * Cameras report all sorts of things of an object in a moving hand. Where the fingers cannot tell
   * of a drop, a sighting away from a resting hand makes the object an obstacle there as well.
   */
  private void sightHeld(Hold now, ObjectBelief object) {
    SnappedPose pose = object.pose();
    if (pose != null && !now.hasCarried()) {
      now.standsAt(pose);
    } else if (pose != null
        && !isMoving
        && object.wasSeenAfter(restingSince)
        && !world.reportsFingers()) {
      double[] q = world.jointsIfKnown();
      double slack = Guard.graspable(now.held()) + now.held().excess();
      isSeenAstray = q == null ? isSeenAstray : now.distance(pose, q) > slack;
    }
  }

  private void judgeFingers(Hold now, double opening) {
    if (now.isEndedBy(opening, world.settings().fingerTolerance(), isMoving)) {
      letGo(now);
    }
  }

  private void letGo(Hold ended) {
    hold = null;
    ObjectBelief object = byName.get(ended.held().kind().name());
    SnappedPose site = ended.releasedAt();
    if (object != null && ended.hasCarried() && !isSeenAstray) {
      if (site == null) {
        LOG.warn("{} has left the hand", ended.held().kind().name());
      }
      object.letGo(
          site == null ? ended.nearestSite(world.jointsIfKnown()) : site,
          site == null,
          world.now());
    }
    isSeenAstray = false;
  }

  /** At a named pose the hand hides nothing but what it holds. */
  private void leaveObjects() {
    for (int i = 0; i < scene.movable().size(); i++) {
      object(i).setHandled(isInHand(i));
    }
  }

  private boolean isInHand(int number) {
    Hold now = hold;
    return now != null && now.held().kind().name().equals(scene.movable().get(number).name());
  }

  private ObjectBelief object(int number) {
    Movable kind = scene.movable().get(number);
    return byName.computeIfAbsent(kind.name(), _ -> new ObjectBelief(kind));
  }
}
