package dev.cover.internal.partition;

/**
 * An outer cut, with all that its proof asks of the arm. It holds, in the cell that it was made
 * for, for anything that reaches no further along each direction than that direction's extent.
 *
 * @param directions one, or two if it turns with the obstacle
 * @param extents in metres
 */
record OuterCut(CutPlane plane, double[][] directions, double[] extents) {}
