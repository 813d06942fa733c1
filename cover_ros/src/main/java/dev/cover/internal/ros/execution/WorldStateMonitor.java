package dev.cover.internal.ros.execution;

import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of the cell right now, with everything too old or doubtful refused. */
public final class WorldStateMonitor {
  private final Perception perception;
  private final JointStates jointStates;
  private final Clocks clocks;
  private volatile Settings settings;
  private volatile @Nullable Scene scene;
  private volatile List<String> armJoints = List.of();
  private volatile List<String> fingerJoints = List.of();
  private volatile boolean areFingersExpected;
  private volatile Linkage linkage = Linkage.PLAIN;

  /**
   * The fingers that were ever reported. It outlasts a jump of the clock, which erases readings.
   */
  private final Set<String> reportedFingers = ConcurrentHashMap.newKeySet();

  public WorldStateMonitor(
      Perception perception, JointStates jointStates, Clocks clocks, Settings settings) {
    this.perception = perception;
    this.jointStates = jointStates;
    this.clocks = clocks;
    this.settings = settings;
  }

  public long now() {
    return clocks.rosNow();
  }

  public Clocks clocks() {
    return clocks;
  }

  public Settings settings() {
    return settings;
  }

  /** Listens for a scene's obstacles and joints from now on. */
  public void configure(Scene scene, Settings changed, Map<String, String> obstacleFrames) {
    settings = changed;
    this.scene = scene;
    perception.expect(scene.robot().baseLink(), scene.classNames(), obstacleFrames);
    armJoints = scene.robot().jointNames();
    fingerJoints =
        scene.tasks().stream()
            .flatMap(task -> task.arm().fingers().keySet().stream())
            .distinct()
            .toList();
    linkage = scene.robot().linkage();
    jointStates.expect(Stream.concat(armJoints.stream(), fingerJoints.stream()).toList());
  }

  /**
   * The latest fresh report of an object, in the base frame. Of several, it is as they were listed.
   */
  public ObstacleObservation perceived(Movable object) throws RefusedException {
    ObstacleObservation report = fresh(latest(object));
    return object.isCounted() ? report.ofOne(object.name(), object.index()) : report;
  }

  /**
   * Throws unless all of an object's class are fresh, and in their region, on a job's spot or
   * absent.
   */
  public void requireUsable(Movable object) throws RefusedException {
    Scene known = Objects.requireNonNull(scene);
    for (int number : known.numbersOf(object.className())) {
      ObstacleObservation report = perceived(known.movable().get(number));
      ObstaclePoseSlot slot = new ObstaclePoseSlot(known.movable().get(number));
      PoseSlots.offer(slot, report);
      boolean isOfJob =
          known.tasks().stream()
              .anyMatch(task -> task.choosesObjects() && task.moveOf(number).isPresent());
      if (!slot.isAccepted() && !(isOfJob && shown(known).get(number) != null)) {
        PoseSlots.set(slot, report);
      }
    }
  }

  /**
   * The pose of each object that is freshly perceived, in its region or on a spot; null for others.
   */
  public List<@Nullable SnappedPose> shown(Scene known) {
    List<@Nullable ObstacleObservation> reports = new ArrayList<>();
    for (Movable object : known.movable()) {
      try {
        reports.add(perceived(object));
      } catch (RefusedException unseen) {
        reports.add(null);
      }
    }
    return PoseSlots.settled(known, reports);
  }

  /** Seconds since an object's pose was measured. */
  public double age(Movable object) throws RefusedException {
    return perception.latest(object.className()).stamp().age(now());
  }

  /** The latest report of an object's class, however old, without what is outside the workcell. */
  ObstacleObservation latest(Movable object) throws RefusedException {
    ObstacleObservation report = perception.latest(object.className());
    Scene known = scene;
    if (known != null && !known.workcell().isEmpty()) {
      report =
          report.withPoses(
              report.poses().stream()
                  .filter(at -> known.isInWorkcell(at.x(), at.y(), at.z()))
                  .toList());
    }
    int seen = report.more().size() + 1;
    return seen <= Math.max(1, object.count())
        ? report
        : report.withProblem(
            "is seen %s times, and its count is %s; take some away, raise the count, or give the scene a 'workcell'"
                .formatted(seen, object.count()));
  }

  /** A request's own reports, in the base frame. Each of the scene's objects has its class's. */
  private List<ObstacleObservation> arrangement(Lookup lookup, List<ObstacleObservation> given)
      throws RefusedException {
    List<Movable> obstacles = lookup.scene().movable();
    ObstacleObservation[] ordered = new ObstacleObservation[obstacles.size()];
    Predicate<String> isCounted =
        name ->
            indexOf(obstacles, name) >= 0 && obstacles.get(indexOf(obstacles, name)).isCounted();
    for (ObstacleObservation observation : ObstacleObservation.gather(given, isCounted)) {
      int index = indexOf(obstacles, observation.name());
      if (index < 0) {
        throw new RefusedException(ResultCode.INVALID, lookup.unknownObstacle(observation.name()));
      }
      Movable kind = obstacles.get(index);
      ObstacleObservation located = perception.locate(observation);
      int count = Math.max(1, kind.count());
      if (located.more().size() >= count) {
        throw new RefusedException(
            ResultCode.INVALID,
            ErrorMessages.tooMany(kind.className(), located.more().size() + 1, count));
      }
      for (int i = 0; i <= located.more().size(); i++) {
        PoseSlots.requireWellFormed(obstacles.get(index + i), located.ofOne(located.name(), i));
      }
      boolean isStamped = located.stamp().given() != 0;
      Arrays.fill(ordered, index, index + count, isStamped ? fresh(located) : located);
    }
    for (int i = 0; i < ordered.length; i++) {
      if (ordered[i] == null) {
        throw new RefusedException(
            ResultCode.INVALID,
            "the arrangement leaves out "
                + obstacles.get(i).className()
                + ": give every obstacle, or none");
      }
    }
    return Arrays.asList(ordered);
  }

  private static int indexOf(List<Movable> obstacles, String className) {
    for (int i = 0; i < obstacles.size(); i++) {
      if (obstacles.get(i).className().equals(className)) {
        return i;
      }
    }
    return -1;
  }

  /**
   * Follows the obstacles of a request.
   *
   * @param given its own arrangement, or empty
   * @param since the ROS time at which it came
   */
  Arrangement follow(Lookup lookup, List<ObstacleObservation> given, long since)
      throws RefusedException {
    List<ObstacleObservation> located = given.isEmpty() ? given : arrangement(lookup, given);
    return new Arrangement(this, perception, lookup.scene().movable(), located, since);
  }

  /** Follows what is perceived of a scene's obstacles. */
  Arrangement perceivedIn(Scene scene) {
    return new Arrangement(this, perception, scene.movable(), List.of(), 0);
  }

  public JointStates.Sample joints(List<String> names) throws RefusedException {
    return jointStates.sample(names, requireClock(), settings.maxJointStateAge());
  }

  /** Throws if the arm's clock is so many seconds ahead of the node's, by its joint states. */
  void requireClockWithin(double seconds) throws RefusedException {
    double lead = jointStates.lead(armJoints.getFirst());
    if (lead > seconds) {
      throw RefusedException.of(
          ResultCode.STALE,
          "the joint states are stamped %.3f s ahead of the node's clock, and the controller has no"
              + " state, so it would enter a motion with a jump; synchronise the clocks",
          lead);
    }
  }

  /** Where the arm is, or null if that is not known. */
  public double @Nullable [] jointsIfKnown() {
    List<String> names = armJoints;
    try {
      return jointStates.isFresh(names.getFirst(), now(), settings.maxJointStateAge())
          ? joints(names).q()
          : null;
    } catch (RefusedException unknown) {
      return null;
    }
  }

  /** Whether any of the fingers has ever been in the joint states. */
  public boolean reportsFingers() {
    return reportedFinger() != null;
  }

  /** The fingers' opening now; NaN if they have never been reported. Throws if they are no more. */
  double opening() throws RefusedException {
    String joint = reportedFinger();
    return joint == null ? Double.NaN : linkage.opening(joint, joints(List.of(joint)).q()[0]);
  }

  /** Whether the fingers have been measured since a ROS time, and not too long ago. */
  boolean wereFingersSeenAfter(long time) {
    String joint = reportedFinger();
    long now = now();
    return joint != null
        && jointStates.isFresh(
            joint, now, Math.min(settings.maxJointStateAge(), (now - time) * 1e-9));
  }

  /** The finger_tolerance in the units of the opening. */
  double openingTolerance() {
    return settings.fingerTolerance() / linkage.lever();
  }

  /** The fingers were reported before a restart, so their silence means that they are stale. */
  void expectFingers() {
    areFingersExpected = true;
  }

  /** The same as {@link #opening}, however old; NaN if there is none. */
  double lastOpening() {
    String joint = reportedFinger();
    return joint == null
        ? Double.NaN
        : linkage.opening(joint, jointStates.lastPosition(joint).orElse(Double.NaN));
  }

  /**
   * Metres that the fingers may be from a motion's, refused with a code if that is too far. A
   * driver may report the driven joint alone, so a finger that is not reported counts as right.
   */
  public double fingerError(ArmModel model, ResultCode code) throws RefusedException {
    double most = 0;
    for (Map.Entry<String, Double> finger : model.arm().fingers().entrySet()) {
      double reported = jointStates.lastPosition(finger.getKey()).orElse(finger.getValue());
      double error = model.robot().linkage().metres(finger.getKey(), reported, finger.getValue());
      if (Double.isNaN(error) || error > settings.fingerTolerance()) {
        throw RefusedException.of(
            code,
            "%s is at %.4f, but %s needs it at %.4f, within the finger_tolerance of %.4f m",
            finger.getKey(),
            reported,
            model.purpose(),
            finger.getValue(),
            settings.fingerTolerance());
      }
      most = Math.max(most, error);
    }
    return most;
  }

  private @Nullable String reportedFinger() {
    for (String joint : fingerJoints) {
      if (reportedFingers.contains(joint) || jointStates.lastPosition(joint).isPresent()) {
        reportedFingers.add(joint);
        return joint;
      }
    }
    return areFingersExpected && !fingerJoints.isEmpty() ? fingerJoints.getFirst() : null;
  }

  ObstacleObservation fresh(ObstacleObservation observation) throws RefusedException {
    long now = requireClock();
    if (!observation.stamp().isFresh(now, settings.maxPoseAge())) {
      throw observation
          .stamp()
          .stale("the pose of " + observation.name(), now, settings.maxPoseAge());
    }
    return observation;
  }

  private long requireClock() throws RefusedException {
    long now = now();
    if (now == 0) {
      throw new RefusedException(ResultCode.STALE, "use_sim_time is set, and /clock has not begun");
    }
    return now;
  }
}
