package dev.cover.internal.ros.execution;

/**
 * Feedback on a running motion.
 *
 * @param fraction of the trajectory's time that the arm has covered
 * @param deviation in metres
 * @param remaining seconds until the command ends
 */
public record Progress(Phase phase, double fraction, double deviation, double remaining) {
  /** What the motion is doing, with its number in an action's feedback. */
  public enum Phase {
    MOVING(0),
    SETTLING(1),
    BRAKING(2),
    GRIPPING(3);

    private final int code;

    Phase(int code) {
      this.code = code;
    }

    public int code() {
      return code;
    }
  }
}
