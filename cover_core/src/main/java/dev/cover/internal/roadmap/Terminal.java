package dev.cover.internal.roadmap;

/** A start or goal configuration. The solutions of one tool pose share its name. */
public record Terminal(String name, double[] q) {}
