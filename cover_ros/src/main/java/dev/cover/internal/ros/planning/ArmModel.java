package dev.cover.internal.ros.planning;

import dev.cover.internal.collision.Deviation;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.retiming.Ramps;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.List;

/**
 * The arm as it is during one motion, with its fingers and what it holds, and how near the real one
 * must be to it. Belongs to one thread at a time.
 */
public final class ArmModel {
  private final String purpose;
  private final Arm arm;
  private final double clearance;
  private final Leeway leeway;
  private final Plant plant;
  private final List<String> jointNames;

  /**
   * What is left of a trajectory.
   *
   * @param trajectory from rest
   * @param origin the time on the whole one at which it begins
   */
  public record Remainder(Trajectory trajectory, double origin) {}

  /** The purpose names the motion in messages, as in "the task pick". */
  public ArmModel(String purpose, Arm arm, double clearance) {
    this.purpose = purpose;
    this.arm = arm;
    this.clearance = clearance;
    leeway = new Leeway(arm, clearance);
    plant = Plant.of(arm);
    jointNames = arm.robot().jointNames();
  }

  public String purpose() {
    return purpose;
  }

  public Arm arm() {
    return arm;
  }

  public Plant plant() {
    return plant;
  }

  public Robot robot() {
    return arm.robot();
  }

  public List<String> jointNames() {
    return jointNames;
  }

  public Deviation deviation() {
    return leeway.deviation();
  }

  /**
   * Whether an arm at {@code q} may start from, or go on at, a configuration of a proved path. It
   * allocates nothing.
   *
   * @param fingerError in metres
   */
  public boolean isNear(double[] q, double[] onPath, double fingerError) {
    return leeway.isNear(q, onPath, fingerError);
  }

  /**
   * Why {@link #isNear} is false, naming two links if they are the cause.
   *
   * @param place what to call {@code onPath}, such as "its path"
   */
  public String whyNotNear(double[] q, double[] onPath, double fingerError, String place) {
    return ErrorMessages.notNear(leeway, clearance, q, onPath, fingerError, place);
  }

  /**
   * The rest of a trajectory, for an arm that stands somewhere on it.
   *
   * @param remedy ends the refusal of an arm that does not
   */
  public Remainder remainder(Trajectory trajectory, double[] q, String remedy)
      throws RefusedException {
    TrajectoryProjection place = TrajectoryProjection.on(trajectory, deviation(), q);
    double[] onPath = Trajectories.position(trajectory, place.time());
    if (!isNear(q, onPath, 0)) {
      throw new RefusedException(
          ResultCode.NOT_AT_START, whyNotNear(q, onPath, 0, "the last path") + "; " + remedy);
    }
    Trajectory rest =
        Ramps.resume(plant, trajectory, place.time())
            .orElseThrow(
                () ->
                    new RefusedException(
                        ResultCode.UNCOVERED, "no start from here keeps within the limits"));
    return new Remainder(rest.turnedTo(robot(), q), place.time());
  }
}
