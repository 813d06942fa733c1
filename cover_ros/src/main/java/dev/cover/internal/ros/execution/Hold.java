package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Kinematics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * An object that may be in the hand, from when a grasp is sent until there is evidence that the
 * hand is empty.
 */
final class Hold {
  private final Grip grasp;

  /** Where it was taken from, and where it has been meant to go. */
  private final List<SnappedPose> sites = new ArrayList<>();

  private Held held;
  private boolean hasCarried;
  private boolean wasSeenClosed;

  /** Whether the gripper never answered, so that it may still close at any time. */
  private boolean isOverdue;

  /** The opening at which fingers end that meet nothing. */
  private double onNothing;

  /** Where it stands if the fingers open now; null unless they have been told to. */
  private @Nullable SnappedPose releasedAt;

  Hold(Grip grasp, double onNothing) {
    this.grasp = grasp;
    this.onNothing = onNothing;
    held = grasp.load();
    sites.add(grasp.standing());
  }

  Held held() {
    return held;
  }

  /** Whether the arm has moved it. Until then it stands where it was last seen. */
  boolean hasCarried() {
    return hasCarried;
  }

  @Nullable SnappedPose releasedAt() {
    return releasedAt;
  }

  /** A sighting before the carry says how far it is off its place in the hand. */
  void standsAt(SnappedPose pose) {
    WorkcellState taken = grasp.applyTo(grasp.state().with(held.object(), pose));
    held = Objects.requireNonNull(taken.held());
  }

  void carryTo(@Nullable Grip release) {
    hasCarried = true;
    releasedAt = null;
    if (release != null && !sites.contains(release.standing())) {
      sites.add(release.standing());
    }
  }

  void release(Grip release) {
    releasedAt = release.applyTo(release.state().withHand(Double.NaN, held)).object(held.object());
  }

  void markOverdue() {
    isOverdue = true;
  }

  void endsOnNothingAt(double opening) {
    onNothing = opening;
  }

  /**
   * Takes a fresh reading of the fingers, and says whether it shows the hand to be empty: they have
   * closed past the object, or have opened again. Anywhere between, they may still grip it.
   *
   * @param mayYetClose whether the grasp is still awaited, so that open fingers show nothing
   */
  boolean isEndedBy(double opening, double tolerance, boolean mayYetClose) {
    double closed = held.grasp().closed();
    double opened = grasp.state().fingers();
    double inwards = Math.signum(closed - opened) * grasp.sweep().robot().linkage().lever();
    if (Math.abs((opening - closed) * inwards) <= tolerance) {
      wasSeenClosed = true;
      return false;
    }
    boolean isOpen = (opening - opened) * inwards <= tolerance;
    wasSeenClosed |= !isOpen && !Double.isNaN(opening);
    return isOpen
        ? wasSeenClosed || !(mayYetClose || isOverdue)
        : (onNothing - opening) * inwards <= tolerance;
  }

  /** The metres from a pose to where it would be in the hand of an arm at {@code q}. */
  double distance(SnappedPose pose, double[] q) {
    double[] at = pose.xyzYaw();
    return new Kinematics(grasp.sweep().robot())
        .toolPose(q)
        .multiply(held.X_TO())
        .apply(Vector3D.ZERO)
        .distance(Vector3D.of(at[0], at[1], at[2]));
  }

  /** Where it is likeliest to stand unseen, if it was lost by an arm at {@code q}. */
  SnappedPose nearestSite(double @Nullable [] q) {
    return q == null
        ? sites.getFirst()
        : Collections.min(sites, Comparator.comparingDouble(site -> distance(site, q)));
  }
}
