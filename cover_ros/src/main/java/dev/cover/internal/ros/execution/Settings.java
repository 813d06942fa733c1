package dev.cover.internal.ros.execution;

/** The node's parameters that govern motion. Times are in seconds. */
public record Settings(
    double speed,
    boolean allowExecution,
    double maxPoseAge,
    double maxJointStateAge,
    double maxLag,
    double brakeTimeout,
    double goalTolerance,
    double goalTimeout,
    double fingerTolerance,
    double gripperTimeout,
    int detours) {}
