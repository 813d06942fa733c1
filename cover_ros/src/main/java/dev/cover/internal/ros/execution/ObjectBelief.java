package dev.cover.internal.ros.execution;

import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import org.jspecify.annotations.Nullable;

/**
 * Where one object was last seen or set down.
 *
 * <p>The hand hides an object that it is near, and a spot is often out of every camera's view. So
 * while the object is <em>handled</em>, neither silence nor a camera's "absent" moves it. Only a
 * sighting does, or a request that itself says that it is absent.
 */
final class ObjectBelief {
  private static final long NEVER = Long.MIN_VALUE;

  private ObstaclePoseSlot slot;
  private @Nullable SnappedPose pose;

  /** The report that gave the pose; null if none did. */
  private @Nullable ObstacleObservation sighting;

  /** Why the last sighting is no pose of the object's region. */
  private @Nullable RefusedException problem;

  private boolean isOutsideRegion;

  /** Whether the hand set it down outside its region, where no camera need watch. */
  private boolean isOnSpot;

  private boolean isReportedAbsent;
  private boolean isHandled;

  /** Whether it left the hand on the way, and has not been reported since. */
  private boolean isLost;

  /** In ROS time. What was measured before the hand let go is out of date. */
  private long letGoAt = NEVER;

  private long heardAt = NEVER;

  /** Where it was before the hand let go of it. */
  private @Nullable SnappedPose formerPose;

  /** Whether it was lost and has not been seen since, so that its pose is only a guess. */
  private boolean isGuessed;

  /** Whether it was lost. Unless it has its like, that ends when it is seen in its region. */
  private boolean hasFallen;

  /** Whether it is seen on a spot. */
  private boolean isSeated;

  /** Whether a job set it down where no camera is known to watch. It then stays handled. */
  private boolean isOutOfView;

  /** Whether its pose has yet to be compared with the spots, and whether it was found on one. */
  private boolean isNewPose;

  private boolean fillsSpot;
  private @Nullable Ride ride;
  private @Nullable SnappedPose lastSupport;

  ObjectBelief(Movable kind) {
    slot = new ObstaclePoseSlot(kind);
  }

  /** It is the object of the same name in another scene. */
  void become(Movable kind) {
    slot = new ObstaclePoseSlot(kind);
    pose = pose == null ? null : new SnappedPose(kind, pose.xyzYaw(), pose.excess());
    sighting = null;
    ride =
        ride == null
            ? null
            : new Ride(
                ride.support(),
                ride.supportThen(),
                new SnappedPose(kind, ride.placed().xyzYaw(), ride.placed().excess()));
  }

  Movable kind() {
    return slot.obstacle();
  }

  /** Null if it is not in the cell, or nothing is known. */
  @Nullable SnappedPose pose() {
    return isReportedAbsent && !isHandled ? null : pose;
  }

  /** Whether it is believed to stand somewhere, though it is not seen there. */
  boolean isSupposedHidden() {
    return isHandled && pose != null && (isReportedAbsent || sighting == null);
  }

  boolean isHandled() {
    return isHandled;
  }

  void setHandled(boolean handled) {
    isHandled = handled || isOutOfView;
    sighting = isHandled ? sighting : null;
    isGuessed &= isHandled;
  }

  @Nullable SnappedPose formerPose() {
    return formerPose;
  }

  boolean isGuessed() {
    return isGuessed;
  }

  /** Whether it stands in its region, where a camera has shown it. */
  boolean isWaiting() {
    return pose() != null && sighting != null && !isOutsideRegion;
  }

  /** Whether it was lost, and a camera has shown where it landed. */
  boolean isSeenFallen() {
    return hasFallen && !isGuessed;
  }

  boolean isOutOfView() {
    return isOutOfView;
  }

  /** Whether it was set down or last seen on a spot, and stays there if no camera shows it. */
  boolean staysOnSpot() {
    return isHandled && pose != null && (isOutOfView || fillsSpot);
  }

  boolean isHiddenOnSpot() {
    return staysOnSpot() && isSupposedHidden();
  }

  @Nullable Ride ride() {
    return ride;
  }

  /** Whether its pose is new, or is outside its region and may yet prove to be on a spot. */
  boolean mayBeOnSpot() {
    return isNewPose || isSeenAside();
  }

  /** Its pose was compared with the spots, and is on one if that is given. */
  void seat(@Nullable SnappedPose onSpot) {
    isNewPose = false;
    if (onSpot != null && isSeenAside()) {
      pose = onSpot;
      isSeated = true;
    }
  }

  private boolean isSeenAside() {
    return problem != null && sighting != null && !isSeated;
  }

  /** It is on a spot, and goes with the support if that can move. */
  void mount(@Nullable Ride on) {
    isNewPose = false;
    fillsSpot = true;
    ride = on;
    lastSupport = null;
  }

  /**
   * The arm has arrived at a named pose. What a camera shows from there, it can be trusted with.
   * What has vanished from a spot on the way may only be hidden, and no camera need watch what was
   * pushed off one.
   */
  void noteArrival() {
    isOutOfView = isHiddenOnSpot() || (isOutOfView && isSeenAside());
  }

  /** It stays where it was set down, or on its support, until it is in view or said to be gone. */
  void keepInMind(@Nullable Ride on) {
    isOutOfView = true;
    isHandled = true;
    mount(on);
  }

  /** While it is seen, its own reports say more than the noise in those of its support. */
  void follow(SnappedPose support) {
    if (ride != null
        && pose != null
        && !support.equals(lastSupport)
        && (isSupposedHidden() || lastSupport != null || ride.hasMoved(support))) {
      pose = ride.with(support, pose);
      lastSupport = support;
    }
  }

  /** A client says that it has been taken away. */
  void takeAway() {
    letGo(null, /* lost= */ false, letGoAt);
  }

  /**
   * Why a job must not pick it now, though it stands; empty if it may.
   *
   * @param standsOnSpot of any task, so that it may be picked unseen
   */
  String whyNotToPick(Arrangement reports, int number, boolean standsOnSpot) {
    if (problem != null && !isSeated) {
      return problem.reason();
    }
    if (isOnSpot && !standsOnSpot) {
      return "it was last seen outside its region, and on no spot";
    }
    try {
      requireInSight(reports, number);
      return "";
    } catch (RefusedException unseen) {
      return isGuessed ? "it was lost, and has not been seen since" : "it is not seen now";
    }
  }

  /** Throws if it is seen neither in its region nor on a spot. */
  void requirePlaced(String hint) throws RefusedException {
    if (pose() != null && problem != null && !isSeated) {
      throw new RefusedException(problem.code(), problem.reason() + hint);
    }
  }

  /** A new plan is to handle it. Unless it was handled already, it is as a fresh report says. */
  void handleAsSeen(Arrangement reports, int number) throws RefusedException {
    if (!isHandled) {
      reports.current(number);
      pose = pose();
      isHandled = true;
    }
  }

  /** It stood at a pose before a restart. Where cameras watch, they must speak again first. */
  void recall(SnappedPose remembered, boolean wasSeenFallen) {
    letGo(remembered, /* lost= */ false, NEVER);
    isLost = !isOutsideRegion;
    isNewPose = true;
    hasFallen = wasSeenFallen;
  }

  /** Throws unless it is absent, or stands where it can be picked. */
  void requireInRegion() throws RefusedException {
    if (pose != null && problem != null) {
      throw problem;
    }
    if (pose != null && isOnSpot) {
      throw unreported("it was set on its spot; report it in its region");
    }
  }

  /** Whether its pose comes from a sighting that was measured after a ROS time. */
  boolean wasSeenAfter(long time) {
    return sighting != null && sighting.stamp().measured() > time;
  }

  /** The hand let go of it at a ROS time: at a site, or if it is lost, near one. */
  void letGo(@Nullable SnappedPose site, boolean lost, long now) {
    if (site != null) {
      double[] at = site.xyzYaw();
      slot.set(at[0], at[1], at[2], at[Region.YAW]);
    }
    isOutsideRegion = site != null && !lost && !slot.isAccepted();
    isOnSpot = isOutsideRegion;
    formerPose = pose;
    isGuessed = lost;
    hasFallen = lost;
    isSeated = false;
    isNewPose = false;
    fillsSpot = false;
    isOutOfView = false;
    ride = null;
    pose = site;
    sighting = null;
    problem = null;
    isReportedAbsent = false;
    isLost = lost;
    letGoAt = now;
  }

  /** It fell from the hand, and was seen at a pose before that was noticed at a ROS time. */
  void fellTo(SnappedPose seen, long now) {
    letGo(seen, /* lost= */ true, now);
    isGuessed = false;
  }

  /** Takes in the newest reports, however old. */
  void update(Arrangement reports, int number, long now) {
    // After the clock has jumped back, every report is newer than anything before it.
    letGoAt = Math.min(letGoAt, now);
    heardAt = Math.min(heardAt, now);
    ObstacleObservation last = reports.lastKnown(number);
    if (last != null && isCurrent(last)) {
      // A report of its class that could not be believed is over, whether or not this one shows it.
      problem = kind().isCounted() && sighting == null && last.error().isEmpty() ? null : problem;
      isReportedAbsent = last.X_FS() == null && last.error().isEmpty();
      isLost = false;
    }
    try {
      ObstacleObservation seen = reports.lastSighting(number);
      if (seen != null && isCurrent(seen) && (!isHandled || seen.stamp().received() >= heardAt)) {
        heardAt = Math.min(seen.stamp().received(), now);
        see(seen);
      }
    } catch (RefusedException unusable) {
      sighting = null;
      isSeated = false;
      problem = unusable;
    }
  }

  /** Throws unless its {@link #pose} may be relied on. */
  void requireKnown(Arrangement reports, int number, long now) throws RefusedException {
    if (!isHandled) {
      reports.current(number);
    }
    update(reports, number, now);
    if (isLost) {
      throw unreported("it was lost or the node began; report where it is, or that it is absent");
    }
    boolean isExcused =
        isSeated
            || (isHandled
                ? problem != null && problem.code() == ResultCode.OUT_OF_REGION
                : isReportedAbsent);
    if (problem != null && !isExcused) {
      throw problem;
    }
  }

  /** Throws unless it is seen now, or is on a spot. */
  void requireInSight(Arrangement reports, int number) throws RefusedException {
    if (isOnSpot) {
      return;
    }
    ObstacleObservation seen = reports.current(number);
    if (!isCurrent(seen)) {
      throw unreported("the hand let go of it");
    }
    if (seen.X_FS() == null) {
      throw new RefusedException(
          ResultCode.OBJECT_MOVED, seen.name() + " was to be grasped, but is now absent");
    }
  }

  /** Whether a report was measured since the hand let go of it. */
  boolean isCurrent(ObstacleObservation report) {
    return report.stamp().measured() > letGoAt;
  }

  private void see(ObstacleObservation seen) throws RefusedException {
    // One that has gone with its support may be seen anew just where it was.
    boolean isRepeat =
        sighting != null
            && seen.isSameAs(sighting)
            && (lastSupport == null || seen.stamp().equals(sighting.stamp()));
    sighting = seen;
    if (isRepeat) {
      return;
    }
    problem = null;
    isSeated = false;
    try {
      PoseSlots.set(slot, seen);
    } catch (RefusedException refusal) {
      if (refusal.code() != ResultCode.OUT_OF_REGION) {
        throw refusal;
      }
      problem = refusal;
    }
    // Snapping takes the true pose to be in the region, which a spot just beside it is not.
    isOutsideRegion = problem != null || (isHandled && isOutsideRegion);
    isOnSpot &= problem != null;
    hasFallen &= problem != null || kind().isCounted();
    isGuessed = false;
    isOutOfView &= problem != null;
    isNewPose = true;
    fillsSpot = false;
    ride = null;
    lastSupport = null;
    Pose X_WS = seen.X_FS();
    if (X_WS == null) {
      pose = null;
    } else {
      pose = isOutsideRegion ? PoseSlots.anywhere(slot.obstacle(), X_WS) : slot.poseForGrasping();
    }
  }

  private RefusedException unreported(String since) {
    return RefusedException.of(
        ResultCode.STALE, "%s has not been reported since %s", slot.obstacle().name(), since);
  }
}
