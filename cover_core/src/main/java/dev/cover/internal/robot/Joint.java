package dev.cover.internal.robot;

/** A commanded joint. Limits are finite, in radians (metres if it slides) and seconds. */
public record Joint(
    String name,
    double lower,
    double upper,
    double maxVelocity,
    double maxAcceleration,
    double maxJerk) {}
