package dev.cover.internal.exchange;

import dev.cover.internal.scene.NamedPose;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * A scene with one task, ready to be written.
 *
 * @param spare poses that the task does not use
 * @param selfClearance unless it is left to the default
 * @param comments sentences for the head of the file
 */
record SceneDraft(
    Workcell cell,
    NamedPose start,
    List<NamedPose> goals,
    List<NamedPose> spare,
    double clearance,
    OptionalDouble selfClearance,
    List<String> comments) {
  /** In metres, where nothing asks for more or leaves less. */
  static final double USUAL_CLEARANCE = 0.005;

  /** This draft, with those comments before its own. */
  SceneDraft headed(List<String> first) {
    List<String> all = Stream.concat(first.stream(), comments.stream()).toList();
    return new SceneDraft(cell, start, goals, spare, clearance, selfClearance, all);
  }
}
