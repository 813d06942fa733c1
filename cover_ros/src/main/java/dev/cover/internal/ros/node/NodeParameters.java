package dev.cover.internal.ros.node;

import dev.cover.BadInputException;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.ros.execution.Settings;
import dev.cover.internal.ros.parameters.Parameter;
import dev.cover.internal.ros.parameters.ParameterValues;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Every parameter of the node. {@code docs/ros.md} has the same table. */
final class NodeParameters {
  static final Parameter ROADMAP =
      Parameter.of("roadmap", "", "The roadmap file. Setting it, even to the same name, loads it.");
  static final Parameter CONTROLLER =
      Parameter.of("controller", "panda_arm_controller", "The joint trajectory controller's name.")
          .fixed();
  static final Parameter JOINT_STATES =
      Parameter.of("joint_states", "joint_states", "The topic of the arm's joint states.").fixed();
  static final Parameter GRIPPER =
      Parameter.of("gripper", "panda_gripper", "The name of the gripper's node or controller.")
          .fixed();
  static final Parameter GRIP_FORCE =
      Parameter.number("grip_force", 40, 0, 1000, "Newtons with which the gripper grasps.");
  static final Parameter GRIPPER_TIMEOUT =
      Parameter.number(
          "gripper_timeout", 5, 0.01, 600, "Seconds in which the fingers must close or open.");
  static final Parameter SPEED =
      Parameter.number("speed", 0.25, 0.001, 1, "The share of full speed for the next motion.");
  static final Parameter ALLOW_EXECUTION =
      Parameter.of(
          "allow_execution",
          true,
          "Whether the node may move the arm. If it starts as false, it stays so.");
  static final Parameter MAX_POSE_AGE =
      Parameter.number(
          "max_pose_age", 2, 0.001, 86_400, "Seconds after which an obstacle's pose is stale.");
  static final Parameter MAX_JOINT_STATE_AGE =
      Parameter.number(
          "max_joint_state_age", 0.5, 0.001, 60, "Seconds after which a joint state is stale.");
  static final Parameter MAX_LAG =
      Parameter.number(
          "max_lag", 1, 0.01, 60, "Seconds by which the joint states may trail the command.");
  static final Parameter BRAKE_TIMEOUT =
      Parameter.number(
          "brake_timeout",
          0.1,
          0.05,
          60,
          "Seconds in which a brake must be seen to take effect, or the arm is frozen.");
  static final Parameter GOAL_TOLERANCE =
      Parameter.number(
          "goal_tolerance", 0.01, 1e-6, 0.5, "Radians within which each joint has arrived.");
  static final Parameter GOAL_TIMEOUT =
      Parameter.number(
          "goal_timeout", 2, 0, 60, "Seconds allowed for arrival after the trajectory ends.");
  static final Parameter FINGER_TOLERANCE =
      Parameter.number(
          "finger_tolerance", 0.002, 0, 1, "Metres by which a finger may differ from the task's.");
  static final Parameter DETOURS =
      Parameter.count(
          "detours",
          0,
          1000,
          "How often one goal may brake for a blocked path and go on by itself.");
  static final Parameter OBSTACLE_FRAMES =
      Parameter.of(
          "obstacle_frames", List.of(), "NAME=FRAME for each obstacle whose pose is a TF frame.");
  static final Parameter MARKERS =
      Parameter.of("markers", true, "Whether to publish markers for RViz.").fixed();
  static final Parameter USE_SIM_TIME =
      Parameter.of("use_sim_time", false, "Whether time comes from /clock.");

  private NodeParameters() {}

  private static List<Parameter> all(boolean isExecutionLocked) {
    return List.of(
        ROADMAP,
        CONTROLLER,
        JOINT_STATES,
        GRIPPER,
        GRIP_FORCE,
        GRIPPER_TIMEOUT,
        SPEED,
        isExecutionLocked ? ALLOW_EXECUTION.fixed() : ALLOW_EXECUTION,
        MAX_POSE_AGE,
        MAX_JOINT_STATE_AGE,
        MAX_LAG,
        BRAKE_TIMEOUT,
        GOAL_TOLERANCE,
        GOAL_TIMEOUT,
        FINGER_TOLERANCE,
        DETOURS,
        OBSTACLE_FRAMES,
        MARKERS,
        USE_SIM_TIME);
  }

  /** Each name with its default, and its description below. */
  static String help() {
    return all(false).stream()
        .map(p -> "  " + p.name() + ":=" + p.initial() + "\n      " + p.description() + "\n")
        .collect(Collectors.joining());
  }

  /** The values at start-up. */
  static ParameterValues initial(Map<String, Object> overrides) {
    boolean isLocked = overrides.getOrDefault(ALLOW_EXECUTION.name(), true).equals(false);
    return ParameterValues.initial(all(isLocked), overrides);
  }

  static Settings settings(ParameterValues values) {
    return new Settings(
        values.number(SPEED),
        values.flag(ALLOW_EXECUTION),
        values.number(MAX_POSE_AGE),
        values.number(MAX_JOINT_STATE_AGE),
        values.number(MAX_LAG),
        values.number(BRAKE_TIMEOUT),
        values.number(GOAL_TOLERANCE),
        values.number(GOAL_TIMEOUT),
        values.number(FINGER_TOLERANCE),
        values.number(GRIPPER_TIMEOUT),
        (int) values.number(DETOURS));
  }

  /** Reads the roadmap file. */
  static LoadedRoadmap load(ParameterValues values) {
    String file = values.text(ROADMAP);
    if (file.isEmpty()) {
      throw new BadInputException(
          "the parameter roadmap is not set; give --ros-args -p roadmap:=FILE, a file that"
              + " 'cover build' wrote");
    }
    try {
      return new LoadedRoadmap(RoadmapFile.read(Path.of(file)));
    } catch (InvalidPathException bad) {
      throw new BadInputException("roadmap is not a file name: " + bad.getMessage(), bad);
    } catch (OutOfMemoryError full) {
      throw new BadInputException(
          file + " does not fit in memory; allow more, as with COVER_JAVA_OPTS=-Xmx4g", full);
    }
  }

  /** Each obstacle's TF frame. An empty entry is skipped, since YAML cannot give an empty list. */
  static Map<String, String> obstacleFrames(ParameterValues values, Lookup lookup) {
    Map<String, String> frames = new HashMap<>();
    for (String entry : values.texts(OBSTACLE_FRAMES)) {
      if (entry.isEmpty()) {
        continue;
      }
      int split = entry.lastIndexOf('=');
      if (split < 1 || split == entry.length() - 1) {
        throw new BadInputException("obstacle_frames has '" + entry + "'; write NAME=FRAME");
      }
      String name = entry.substring(0, split);
      if (Arrays.stream(lookup.scene().numbersOf(name))
          .anyMatch(i -> lookup.scene().movable().get(i).isCounted())) {
        throw new BadInputException(
            "obstacle_frames: "
                + name
                + " has a count, so report it on ~/obstacles or ~/detections");
      }
      if (lookup.obstacleIndex(name) < 0) {
        throw new BadInputException("obstacle_frames: " + lookup.unknownObstacle(name));
      }
      if (frames.put(name, entry.substring(split + 1)) != null) {
        throw new BadInputException("obstacle_frames names " + name + " twice");
      }
    }
    return frames;
  }
}
