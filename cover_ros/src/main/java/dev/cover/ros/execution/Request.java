package dev.cover.ros.execution;

import dev.cover.ros.perception.Report;
import java.util.List;

/**
 * What a caller of the Plan service or the Move action asks.
 *
 * @param task empty for the default
 * @param arrangement every obstacle, or none to use what was perceived
 * @param goals empty for any
 * @param scratchTimeout seconds allowed for planning off the roadmap; zero for none
 */
public record Request(
    String task,
    List<Report> arrangement,
    List<String> goals,
    Mode mode,
    boolean execute,
    double scratchTimeout) {

  /** Which motion is wanted, in the order of the constants in {@code cover_msgs}. */
  public enum Mode {
    FORWARD,
    REVERSE,
    RESUME,
    GO_BACK
  }
}
