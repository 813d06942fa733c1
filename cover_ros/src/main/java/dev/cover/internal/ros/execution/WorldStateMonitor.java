package dev.cover.internal.ros.execution;

import dev.cover.internal.query.Lookup;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of the cell right now, with everything too old or doubtful refused. */
public final class WorldStateMonitor {
  private final Perception perception;
  private final JointStates jointStates;
  private final Clocks clocks;
  private volatile Settings settings;
  private volatile Map<String, Double> assumedFingers = Map.of();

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
    List<String> obstacles = scene.movable().stream().map(Movable::name).toList();
    perception.expect(scene.robot().baseLink(), obstacles, obstacleFrames);
    Set<String> joints = new HashSet<>(scene.robot().jointNames());
    scene.tasks().forEach(task -> joints.addAll(task.arm().fingers().keySet()));
    jointStates.expect(joints);
  }

  /** The latest fresh report of an obstacle, in the base frame. */
  public ObstacleObservation perceived(String name) throws RefusedException {
    return fresh(perception.latest(name));
  }

  /** Seconds since an obstacle's pose was measured. */
  public double age(String name) throws RefusedException {
    return perception.latest(name).stamp().age(now());
  }

  /** One report for each obstacle of the scene, in its order: those given, or else those seen. */
  public List<ObstacleObservation> arrangement(Lookup lookup, List<ObstacleObservation> given)
      throws RefusedException {
    List<Movable> obstacles = lookup.scene().movable();
    ObstacleObservation[] ordered = new ObstacleObservation[obstacles.size()];
    for (ObstacleObservation observation : given) {
      int index = lookup.obstacleIndex(observation.name());
      if (index < 0) {
        throw new RefusedException(ResultCode.INVALID, lookup.unknownObstacle(observation.name()));
      }
      ObstacleObservation located = perception.locate(observation);
      boolean isStamped = located.stamp().given() != 0;
      ordered[index] = isStamped ? fresh(located) : located;
    }
    for (int i = 0; i < ordered.length; i++) {
      String name = obstacles.get(i).name();
      if (given.isEmpty()) {
        ordered[i] = perceived(name);
      } else if (ordered[i] == null) {
        throw new RefusedException(
            ResultCode.INVALID,
            "the arrangement leaves out " + name + ": give every obstacle, or none");
      }
    }
    return Arrays.asList(ordered);
  }

  /**
   * Follows the obstacles of a request.
   *
   * @param given its own arrangement, or empty
   * @param since the ROS time at which it came
   */
  public Arrangement follow(Lookup lookup, List<ObstacleObservation> given, long since)
      throws RefusedException {
    List<ObstacleObservation> located = given.isEmpty() ? given : arrangement(lookup, given);
    return new Arrangement(this, perception, lookup.scene().movable(), located, since);
  }

  public JointStates.Sample joints(ArmModel model) throws RefusedException {
    return jointStates.sample(model.jointNames(), requireClock(), settings.maxJointStateAge());
  }

  /** Where the arm is, or null if that is not known. */
  public double @Nullable [] jointsIfKnown(TaskPlanner task) {
    try {
      String first = task.model().jointNames().getFirst();
      return jointStates.isFresh(first, now(), settings.maxJointStateAge())
          ? joints(task.model()).q()
          : null;
    } catch (RefusedException unknown) {
      return null;
    }
  }

  /** Whether any of the fingers has ever been in the joint states. */
  public boolean reportsFingers(ArmModel model) {
    for (String joint : model.arm().fingers().keySet()) {
      if (jointStates.lastPosition(joint).isPresent()) {
        return true;
      }
    }
    return false;
  }

  /** Says where the fingers are, in case none is ever reported. If not said, they are right. */
  public void assumeFingers(Map<String, Double> positions) {
    assumedFingers = positions;
  }

  /** The fingers' opening by the first of their joints that is reported; NaN if none is. */
  public double opening(ArmModel model) {
    for (String joint : model.arm().fingers().keySet()) {
      OptionalDouble reported = jointStates.lastPosition(joint);
      if (reported.isPresent()) {
        return model.robot().linkage().opening(joint, reported.getAsDouble());
      }
    }
    return Double.NaN;
  }

  /** Metres that the fingers may be from the task's, refused with a verdict if that is too far. */
  public double fingerError(ArmModel model, ResultCode code) throws RefusedException {
    // A driver may report the driven joint alone, which then speaks for those that mimic it.
    Map<String, Double> assumed = reportsFingers(model) ? Map.of() : assumedFingers;
    double most = 0;
    for (Map.Entry<String, Double> finger : model.arm().fingers().entrySet()) {
      double unreported = assumed.getOrDefault(finger.getKey(), finger.getValue());
      double reported = jointStates.lastPosition(finger.getKey()).orElse(unreported);
      double error = model.robot().linkage().metres(finger.getKey(), reported, finger.getValue());
      if (!assumed.isEmpty() && error > settings.fingerTolerance()) {
        throw new RefusedException(
            code,
            "no joint state names the fingers, and a cycle left them closed; ask for RESUME or"
                + " PUT_BACK, or else open the hand and restart the node");
      }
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

  private ObstacleObservation fresh(ObstacleObservation observation) throws RefusedException {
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
