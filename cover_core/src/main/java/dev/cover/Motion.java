package dev.cover;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.retiming.Feedforward;
import java.util.List;
import java.util.Objects;

/**
 * A trajectory at full speed, from rest to rest. Immutable. What is certified is the quintic
 * through the position, velocity and acceleration of each two neighbouring points. Joints are
 * numbered as in {@link Roadmap#jointNames}.
 */
public final class Motion {
  private final Lookup lookup;
  private final int path;
  private final String start;
  private final String goal;
  private final Trajectory trajectory;
  private final double[][] efforts;
  private final double[][] loadWeights;

  Motion(Lookup lookup, Plan plan) {
    this(lookup, plan.firstMove(), plan.start(), plan.goal(), plan.path());
  }

  Motion(Lookup lookup, Move move, String start, String goal, int path) {
    this.lookup = lookup;
    this.path = path;
    this.start = start;
    this.goal = goal;
    trajectory = move.trajectory();
    efforts = Feedforward.efforts(move.arm(), trajectory);
    loadWeights = Feedforward.loadWeights(move.arm(), trajectory);
  }

  static List<Motion> allOf(Query query) {
    return query.storedAnswers().stream()
        .map(answer -> new Motion(query.lookup(), Objects.requireNonNull(answer.plan())))
        .toList();
  }

  boolean follows(Plan plan) {
    return trajectory.equals(plan.firstMove().trajectory());
  }

  boolean isOf(Lookup other) {
    return lookup.equals(other);
  }

  /**
   * Its number among the task's paths; the quickest is 0. It is -1 if it was planned from scratch.
   */
  public int path() {
    return path;
  }

  /** The name of the pose at which it starts; empty if it was planned from the arm's joints. */
  public String start() {
    return start;
  }

  /** The name of the pose at which it ends. */
  public String goal() {
    return goal;
  }

  /** The number of its points. */
  public int points() {
    return trajectory.times().length;
  }

  /** Seconds from the start to a point. */
  public double time(int point) {
    return trajectory.times()[point];
  }

  /** In radians, or metres for a joint that slides. */
  public double position(int point, int joint) {
    return trajectory.positions()[point][joint];
  }

  /** Per second. */
  public double velocity(int point, int joint) {
    return trajectory.velocities()[point][joint];
  }

  /** Per second squared. */
  public double acceleration(int point, int joint) {
    return trajectory.accelerations()[point][joint];
  }

  /** Whether it has efforts, which it does if the scene's controller has {@code feedforward}. */
  public boolean hasEfforts() {
    return efforts.length > 0;
  }

  /**
   * The feed-forward torque in Nm, or force in N, to be interpolated linearly: what moves the arm
   * and bears its load, without the arm's own weight. This is at full speed.
   *
   * @throws IllegalStateException unless it {@link #hasEfforts}
   */
  public double effort(int point, int joint) {
    if (!hasEfforts()) {
      throw new IllegalStateException(
          "the scene's controller has no feedforward, so a motion has no efforts");
    }
    return efforts[point][joint];
  }

  /**
   * The same when the motion is run at a share of full speed. All but the load's weight falls with
   * the square of that share.
   */
  public double effort(int point, int joint, double speed) {
    double full = effort(point, joint);
    return loadWeights[point][joint] + speed * speed * (full - loadWeights[point][joint]);
  }
}
