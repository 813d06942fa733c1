/**
 * Partitions each obstacle's poses by the paths that they block, and measures the parts. This is
 * the proved form of the paper's Algorithm 2: {@link Partitioner} makes the trees, and {@link
 * CoverageVolume} takes their product.
 *
 * <p><b>Words.</b> An obstacle's <em>region</em> is a box in x, y, z and yaw, mapped onto a unit
 * cube ({@link PoseSpace}). A <em>cell</em> is a box that halving the cube gives. A path's
 * <em>envelope</em> is the set of poses at which the obstacle is too near what the arm sweeps, and
 * a <em>boundary</em> is what is known of one envelope in one cell. A <em>signature</em> has a bit
 * for each path, start and goal ({@link SignatureLayout}). A <em>segment</em> is one convex part of
 * the arm over one span of an edge ({@link SweptSegment}). A solid is a convex <em>core</em>
 * inflated by a radius, its <em>rounding</em>: a sphere is a rounded point. A <em>chord error</em>
 * bounds how far a moving point strays from the straight line between its two end positions.
 *
 * <p><b>Method.</b> No envelope is ever built. The root cell carries every segment of every path. A
 * cell drops the segments that are proved clear of all its poses ({@link EnvelopeTester}), and its
 * halves inherit the rest. In a small cell the envelope's surface is nearly flat, so it is caught
 * between planes: beyond all the <em>outer</em> cuts every pose is free ({@link
 * FreeSidePlaneFitter}), and behind an <em>inner</em> cut every pose blocks ({@link
 * BlockedSidePlaneFitter}). The sliver between them is undecided. {@link LeafRefiner} works on the
 * leaves whose slivers cost the most coverage, and {@link TreeWriter} flattens the result into a
 * {@link PoseTree}.
 *
 * <p><b>Why a leaf is safe.</b> A path's bit is clear at a pose only if each of the path's segments
 * is proved clear of the obstacle at that pose, in one of two ways. Either a plane separates the
 * segment from the hull of all the cell's placements, or the pose is on the free side of an outer
 * cut that was pushed out past that segment. Both proofs demand the clearance, the obstacle's
 * tolerance, the chord error of the arm over the span, the chord error of the obstacle over the
 * cell's yaw, and a margin for arithmetic. So they hold for every instant and every pose, and not
 * just for samples. What holds in a cell holds in its halves. Everything else sets the bit: an
 * undecided sliver, a cut that was not worth keeping, a leaf with no space for another cut. Each
 * obstacle is proved alone, so a bit that is clear in the OR of their signatures is a path that is
 * clear of them all.
 *
 * <p>To check this, read {@code EnvelopeTester.isClear} for the first proof and {@code
 * FreeSidePlaneFitter.fit} for the second. A path may borrow the cuts of its start or goal, if
 * {@code FreeSidePlaneFitter.excess} pushes them out past its own segments, and {@code
 * CutPlane.whole} rounds each stored cut to its safe side. {@code BoundaryRefiner.cutOrBlock}
 * leaves no segment without a cut, {@code TreeWriter.pathsThatMayBeBlocked} stores all of a path's
 * cuts or sets its bit, and {@link PoseTree#signatureAt} reads them back.
 *
 * <p>The bits of starts and goals run the other way: they are set only where blocking is proved,
 * because they are the reasons given for a refusal.
 *
 * <p><b>What proves nothing.</b> {@link CoarseTree}, {@link ClosestApproach}, {@link LeafLoss} and
 * {@link QueryDistribution} only choose where to work. A fault in them, or a poor value of a
 * constant marked "Tuning", costs coverage or time and never safety. For the same reason refinement
 * may stop at any moment. The proof asks only one thing of them: that the direction which {@link
 * ClosestApproach} gives for a cut is no longer than 1.
 *
 * <p><b>Cost.</b> A cut errs by the square of the cell's size, where a plain box errs by the size
 * itself. Leaves gather along the envelopes' surfaces, so each further dimension multiplies their
 * number. The limits in {@link PoseTree} bound a lookup's work however many there are.
 */
@NullMarked
package dev.cover.internal.partition;

import org.jspecify.annotations.NullMarked;
