package dev.cover.internal.ros.planning;

import dev.cover.internal.collision.Deviation;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Robot;
import java.util.List;

/**
 * The arm as it is during one motion, with its fingers and what it holds, and how near the real one
 * must be to it. Belongs to one thread at a time.
 */
public final class ArmModel {
  private final String purpose;
  private final Arm arm;

  private final Leeway leeway;
  private final Plant plant;
  private final List<String> jointNames;

  /** The purpose names the motion in messages, as in "the task pick". */
  public ArmModel(String purpose, Arm arm, double clearance) {
    this.purpose = purpose;
    this.arm = arm;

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
   * @param widening the metres by which the gap that was proved there is wider than the clearance
   */
  public boolean isNear(double[] q, double[] onPath, double fingerError, double widening) {
    return leeway.isNear(q, onPath, fingerError, widening);
  }

  /** Whether an arm is within the clearance of a pose. */
  public boolean isAt(double[] q, double[] pose) {
    return leeway.isNear(q, pose, 0);
  }

  /**
   * Why {@link #isNear} is false, naming two links if they are the cause.
   *
   * @param place what to call {@code onPath}, such as "its path"
   */
  public String whyNotNear(
      double[] q, double[] onPath, double fingerError, double widening, String place) {
    return ErrorMessages.notNear(leeway, widening, q, onPath, fingerError, place);
  }
}
