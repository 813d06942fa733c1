package dev.cover.internal.partition;

/**
 * One obstacle's finished tree, with the fraction of its region that each signature has.
 *
 * @param may by the paths that a lookup will call blocked
 * @param must by the paths, starts and goals that are proved blocked
 */
public record Partition(PoseTree tree, SignatureHistogram may, SignatureHistogram must) {}
