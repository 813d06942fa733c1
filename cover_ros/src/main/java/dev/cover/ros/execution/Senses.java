package dev.cover.ros.execution;

import dev.cover.internal.roadmap.Lookup;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.JointStates;
import dev.cover.ros.perception.Perception;
import dev.cover.ros.perception.Report;
import dev.cover.ros.planning.TaskPlanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of the cell right now, with everything too old or doubtful refused. */
public final class Senses {
  private final Perception perception;
  private final JointStates jointStates;
  private final Clocks clocks;
  private volatile Settings settings;

  public Senses(Perception perception, JointStates jointStates, Clocks clocks, Settings settings) {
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
  void configure(Scene scene, Settings changed, Map<String, String> obstacleFrames) {
    settings = changed;
    List<String> obstacles = scene.movable().stream().map(Movable::name).toList();
    perception.expect(scene.robot().baseLink(), obstacles, obstacleFrames);
    Set<String> joints = new HashSet<>(scene.robot().jointNames());
    scene.tasks().forEach(task -> joints.addAll(task.arm().fingers().keySet()));
    jointStates.expect(joints);
  }

  /** The latest fresh report of an obstacle, in the base frame. */
  public Report perceived(String name) throws Refusal {
    return fresh(perception.latest(name));
  }

  /** Seconds since an obstacle's pose was measured. */
  public double age(String name) throws Refusal {
    return perception.latest(name).stamp().age(now());
  }

  /** One report for each obstacle of the scene, in its order: those given, or else those seen. */
  List<Report> arrangement(Lookup lookup, List<Report> given) throws Refusal {
    List<Movable> obstacles = lookup.scene().movable();
    Report[] ordered = new Report[obstacles.size()];
    for (Report report : given) {
      int index = lookup.obstacleIndex(report.name());
      if (index < 0) {
        throw new Refusal(Verdict.INVALID, lookup.unknownObstacle(report.name()));
      }
      Report located = perception.locate(report);
      boolean isStamped = located.stamp().given() != 0;
      ordered[index] = isStamped ? fresh(located) : located;
    }
    for (int i = 0; i < ordered.length; i++) {
      String name = obstacles.get(i).name();
      if (given.isEmpty()) {
        ordered[i] = perceived(name);
      } else if (ordered[i] == null) {
        throw new Refusal(
            Verdict.INVALID,
            "the arrangement leaves out " + name + ": give every obstacle, or none");
      }
    }
    return Arrays.asList(ordered);
  }

  /** The same arrangement, brought up to date. A given pose stands until a newer one is seen. */
  List<Report> updated(Plan plan) throws Refusal {
    List<Report> reports = new ArrayList<>(plan.reports().size());
    for (Report report : plan.reports()) {
      reports.add(isOverruled(plan.request(), report) ? perceived(report.name()) : report);
    }
    return reports;
  }

  /** The best that is known of each obstacle, however old, for an arm that is already stopping. */
  List<Report> lastKnown(Plan plan) {
    List<Report> reports = new ArrayList<>(plan.reports());
    for (int i = 0; i < reports.size(); i++) {
      try {
        if (isOverruled(plan.request(), reports.get(i))) {
          reports.set(i, perception.latest(reports.get(i).name()));
        }
      } catch (Refusal unknown) {
        // The pose that the motion was planned for stands.
      }
    }
    return reports;
  }

  private boolean isOverruled(Request request, Report given) {
    return request.arrangement().isEmpty()
        || perception.heardSince(given.name(), request.received());
  }

  JointStates.Sample joints(TaskPlanner task) throws Refusal {
    return jointStates.sample(task.jointNames(), requireClock(), settings.maxJointStateAge());
  }

  /** Where the arm is, or null if that is not known. */
  public double @Nullable [] jointsIfKnown(TaskPlanner task) {
    try {
      String first = task.jointNames().getFirst();
      return jointStates.isFresh(first, now(), settings.maxJointStateAge())
          ? joints(task).q()
          : null;
    } catch (Refusal unknown) {
      return null;
    }
  }

  /** How far the reported fingers are from the task's, refused with a verdict if too far. */
  double fingerError(Task task, Verdict verdict) throws Refusal {
    double most = 0;
    for (Map.Entry<String, Double> finger : task.arm().fingers().entrySet()) {
      double reported = jointStates.lastPosition(finger.getKey()).orElse(finger.getValue());
      double error = Math.abs(reported - finger.getValue());
      if (Double.isNaN(error) || error > settings.fingerTolerance()) {
        throw Refusal.of(
            verdict,
            "%s is at %.4f, but the task %s needs it at %.4f, within the finger_tolerance of %.4f",
            finger.getKey(),
            reported,
            task.name(),
            finger.getValue(),
            settings.fingerTolerance());
      }
      most = Math.max(most, error);
    }
    return most;
  }

  private Report fresh(Report report) throws Refusal {
    long now = requireClock();
    if (!report.stamp().isFresh(now, settings.maxPoseAge())) {
      throw report.stamp().stale("the pose of " + report.name(), now, settings.maxPoseAge());
    }
    return report;
  }

  private long requireClock() throws Refusal {
    long now = now();
    if (now == 0) {
      throw new Refusal(Verdict.STALE, "use_sim_time is set, and /clock has not begun");
    }
    return now;
  }
}
