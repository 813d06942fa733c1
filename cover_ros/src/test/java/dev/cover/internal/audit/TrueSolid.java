package dev.cover.internal.audit;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Lends the audit's distances, which share nothing with the planner's, to the node's tests. */
public final class TrueSolid {
  /** Metres. The gap between two shapes that overlap is zero only up to rounding. */
  private static final double CONTACT = 1e-6;

  private final ReferenceSolid solid;

  private TrueSolid(ReferenceSolid solid) {
    this.solid = solid;
  }

  /** A convex shape at the origin. */
  public static TrueSolid of(Shape shape) {
    return new TrueSolid(ReferenceSolid.of(shape, Frame.of(Poses.IDENTITY)));
  }

  /** The same solid, taken along to a pose. */
  public TrueSolid at(AffineTransformMatrix3D pose) {
    return new TrueSolid(solid.carriedBy(Frame.of(pose)));
  }

  /** Negative if the two touch, and otherwise a lower bound on the metres between them. */
  public double gapTo(TrueSolid other) {
    return new ReferenceDistance().slack(solid, other.solid, CONTACT);
  }
}
