package dev.cover.internal.scene;

import dev.cover.internal.robot.Arm;
import java.util.List;

/**
 * A motion from any of some poses to any of some others.
 *
 * @param fixed the fixed bodies that are there during this task
 */
public record Task(
    String name, List<NamedPose> from, List<NamedPose> to, Arm arm, List<FixedBody> fixed) {}
