package dev.cover.internal.ros.execution;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * An object that may be in the hand, from when a grasp is sent until there is evidence that the
 * hand is empty. Its facts belong to no roadmap, so they outlast a swap and a restart.
 */
final class Hold {
  /** Tuning: metres by which no arm strays from a grasp by itself. */
  private static final double GUIDED = 0.03;

  /** Tuning: nanoseconds into a carry for which a camera may truly show the load on its site. */
  static final long LIFTING = 1_000_000_000;

  private final Remembered.Grasped.Builder facts;

  /** The ROS time at which the last move with it began. */
  private long carriedAt;

  /** The same in the terms of a task; null until it has been {@linkplain #in found in} one. */
  private @Nullable Held held;

  /** The load's excess if the object stood just where its plan had it. */
  private double plannedExcess;

  /** Until the arm has moved it, it stands where it was seen. */
  private boolean hasCarried;

  private boolean wasSeenClosed;

  /** From a grasp that is about to be sent. Fingers that meet nothing would end at an opening. */
  Hold(Grip grasp, double onNothing) {
    Held load = grasp.load();
    plannedExcess = load.excess();
    held = load;
    facts =
        Remembered.Grasped.newBuilder()
            .setObject(load.kind().name())
            .setGrasp(load.grasp().name())
            .setGeometry(geometry(load))
            .setTurn(load.turn())
            .setExcess(load.excess())
            .setOpened(grasp.state().fingers())
            .setClosed(load.grasp().closed())
            .setOnNothing(onNothing)
            .addSites(Recollection.write(grasp.standing()));
  }

  Hold(Remembered.Grasped remembered) {
    facts = remembered.toBuilder();
    hasCarried = true;
  }

  Remembered.Grasped facts() {
    return facts.build();
  }

  /** Empty if not even that is known. */
  String object() {
    return facts.getObject();
  }

  @Nullable Held held() {
    return held;
  }

  boolean hasCarried() {
    return hasCarried;
  }

  boolean wasSeenClosed() {
    return wasSeenClosed;
  }

  /** Whether the grasp was completed, and no release has been sent since. */
  boolean isFirm() {
    return facts.getIsFirm();
  }

  double onNothing() {
    return facts.getOnNothing();
  }

  /** Whether the gripper has not answered its last command, and so may still move at any time. */
  boolean isAwaited() {
    return !facts.getIsAnswered();
  }

  void markAnswered() {
    facts.setIsAnswered(true);
  }

  /** Whether the fingers have been told to open. If not, it can only have been lost. */
  boolean isReleased() {
    return facts.hasReleasedAt();
  }

  boolean isReleasedOnSpot() {
    return isReleased() && facts.getIsOverSpot();
  }

  /** Finds the very same object and grasp in a task, and says whether there is one. */
  boolean in(Scene scene, Task task) {
    int[] numbers = scene.numbersOf(object());
    Movable kind = numbers.length == 1 ? scene.movable().get(numbers[0]) : null;
    List<PickAndPlace.Grasp> grasps =
        kind == null
            ? List.of()
            : task.moveOf(numbers[0]).map(PickAndPlace::grasps).orElse(List.of());
    for (PickAndPlace.Grasp one : grasps) {
      Held same =
          new Held(
              numbers[0], Objects.requireNonNull(kind), one, facts.getTurn(), facts.getExcess());
      if (kind.name().equals(object())
          && one.name().equals(facts.getGrasp())
          && geometry(same) == facts.getGeometry()) {
        held = same;
        return true;
      }
    }
    return false;
  }

  /** What it knew in the terms of a roadmap holds no more. */
  void leaveRoadmap() {
    held = null;
  }

  /** Whether an arm at {@code q} is well away from where it grasped, though no carry was sent. */
  boolean hasLeftItsSite(double @Nullable [] q) {
    return !hasCarried
        && held != null
        && distance(Recollection.read(held.kind(), facts.getSites(0)), q) > GUIDED;
  }

  /** A sighting before the carry says how far it is off its place in the hand. */
  void standsAt(SnappedPose pose) {
    SnappedPose site = Recollection.read(pose.obstacle(), facts.getSites(0));
    facts.setExcess(plannedExcess + Math.max(0, pose.beyond(site)));
    held = held == null ? null : held.withExcess(facts.getExcess());
  }

  /**
   * Whether opening the fingers would strike it at a pose in which they cannot be gripping it: one
   * that leaves the middle of its place in the hand empty.
   */
  boolean wouldStrike(Grip opening, SnappedPose pose) {
    if (held == null) {
      return false;
    }
    double[] q = opening.state().joints();
    AffineTransformMatrix3D X_WO =
        new Kinematics(opening.sweep().robot()).toolPose(q).multiply(held.X_TO());
    Convex own = held.kind().solidAt(new double[4]);
    Vector3D middle = X_WO.apply(Vector3D.of(own.centre(0), own.centre(1), own.centre(2)));
    Convex seen = held.kind().solidAt(pose.xyzYaw());
    Gjk gjk = new Gjk();
    gjk.a.set(seen);
    gjk.b.set(Convex.of(new Shape.Sphere(0), AffineTransformMatrix3D.createTranslation(middle)));
    return gjk.distance(Double.POSITIVE_INFINITY) - seen.rounding() > held.kind().tolerance()
        && new CollisionChecker(World.of(new ArmShape(opening.sweep()), Task.ANY_TILT))
                .gap(q, PlacedObstacle.of(held.kind(), pose.xyzYaw(), 0))
            <= held.kind().tolerance() + pose.excess();
  }

  boolean isAtSite(SnappedPose pose) {
    return sites(pose.obstacle())
        .anyMatch(site -> held != null && pose.beyond(site) <= Guard.graspable(held));
  }

  /** Whether a picture that was taken at a ROS time may truly show it at its last pose. */
  boolean mayBeSeenAt(SnappedPose pose, long measured) {
    return !hasCarried || !isAtSite(pose) || measured <= carriedAt + LIFTING;
  }

  boolean isAsLowAsSite(SnappedPose pose) {
    return sites(pose.obstacle())
        .anyMatch(site -> pose.xyzYaw()[2] <= site.xyzYaw()[2] + pose.obstacle().tolerance());
  }

  private Stream<SnappedPose> sites(Movable kind) {
    return facts.getSitesList().stream().map(site -> Recollection.read(kind, site));
  }

  void beginMove(long now) {
    carriedAt = now;
  }

  void confirm() {
    facts.setIsFirm(true);
  }

  void carryTo(@Nullable Grip next) {
    hasCarried = true;
    facts.clearReleasedAt();
    Remembered.Pose site = next == null ? null : Recollection.write(next.standing());
    if (site != null && !facts.getSitesList().contains(site)) {
      facts.addSites(site);
    }
  }

  void beginRelease(Grip opening) {
    WorkcellState opened = opening.applyTo(opening.state().withHand(Double.NaN, held));
    SnappedPose site =
        Objects.requireNonNullElse(opened.object(opening.load().object()), opening.standing());
    facts
        .setIsFirm(false)
        .setIsAnswered(false)
        .setReleasedAt(Recollection.write(site))
        .setIsOverSpot(opening.isAtSpot())
        .setIsOverChute(opening.isAtChute());
  }

  /**
   * Takes a fresh reading of the fingers, and says whether it shows the hand to be empty: they have
   * closed past the object, or are open again. Anywhere between, they may still grip it.
   *
   * @param tolerance in the units of the opening
   * @param mayBeClosing whether fingers that are read as open may have been about to close
   */
  boolean isEndedBy(double opening, double tolerance, boolean mayBeClosing) {
    double inwards = Math.signum(facts.getClosed() - facts.getOpened());
    boolean isOpen =
        (opening - facts.getOpened()) * inwards <= tolerance && !isGrippedAt(opening, tolerance);
    wasSeenClosed |= !isOpen && !Double.isNaN(opening);
    return isOpen
        ? wasSeenClosed || !(mayBeClosing || isAwaited())
        : (opening - facts.getClosed()) * inwards > tolerance
            && (facts.getOnNothing() - opening) * inwards <= tolerance;
  }

  /** Whether fingers at an opening may still grip it. */
  boolean isGrippedAt(double opening, double tolerance) {
    return Math.abs(opening - facts.getClosed()) <= tolerance;
  }

  /**
   * Where it stands once it has left the hand of an arm at {@code q}; a guess if it was lost. It is
   * null after a chute.
   */
  @Nullable SnappedPose leftAt(Movable kind, double @Nullable [] q) {
    if (isReleased()) {
      return facts.getIsOverChute() ? null : Recollection.read(kind, facts.getReleasedAt());
    }
    return sites(kind).min(Comparator.comparingDouble(site -> distance(site, q))).orElse(null);
  }

  /** The metres from a pose to its place in the hand of an arm at {@code q}; zero if not known. */
  double distance(SnappedPose pose, double @Nullable [] q) {
    double[] at = pose.xyzYaw();
    return held == null || q == null
        ? 0
        : new Kinematics(held.grasp().holding().robot())
            .toolPose(q)
            .multiply(held.X_TO())
            .apply(Vector3D.ZERO)
            .distance(Vector3D.of(at[0], at[1], at[2]));
  }

  /** The same in every run of the node, and never zero. */
  private static int geometry(Held load) {
    Shape shape = load.kind().shape();
    Robot robot = load.grasp().holding().robot();
    return Objects.hash(
            shape instanceof Shape.Mesh mesh ? Arrays.hashCode(mesh.vertices()) : shape.toString(),
            load.kind().tolerance(),
            robot.jointNames(),
            Arrays.hashCode(robot.X_FT().multiply(load.X_TO()).toArray()),
            load.grasp().closed())
        | 1;
  }
}
