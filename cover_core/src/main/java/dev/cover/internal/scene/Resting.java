package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Poses;

/** Tells what an object rests on from what it stands beside. */
public final class Resting {
  /**
   * Part of the proof: on a stretch, the held object is never deeper than this in what is under it,
   * in metres. It is what a scene may be wrong by, and a little for the bend of the path.
   */
  public static final double MAX_SINK = PickAndPlace.MAX_RESTING_ERROR + 2e-4;

  /** Part of the proof: a gap must open at this share of the rise. A slope of 60° just does. */
  private static final double MIN_OPENING = 0.5;

  private static final double[] RAISED = Poses.IDENTITY.translate(0, 0, MAX_SINK).toArray();

  private Resting() {}

  /** Whether a solid is wholly below an object. */
  public static boolean isBelow(Convex solid, Convex object) {
    return extent(solid, 1) + extent(object, -1) <= PickAndPlace.MAX_RESTING_ERROR;
  }

  /**
   * Whether a solid is wholly below an object, or is left as the object rises. The gap between them
   * is a convex function of the rise, so it never opens more slowly than it does at first.
   */
  public static boolean isUnder(Convex solid, Convex object) {
    if (isBelow(solid, object)) {
      return true;
    }
    Gjk gjk = new Gjk();
    gjk.a.set(solid);
    gjk.b.set(object, RAISED, 0);
    double distance = gjk.distance(Double.POSITIVE_INFINITY);
    return gjk.lower() > solid.rounding() + object.rounding()
        && gjk.offset(2) >= MIN_OPENING * distance;
  }

  /** How far a solid reaches up, or down for a sense of -1. */
  private static double extent(Convex solid, int sense) {
    double[] point = new double[3];
    solid.support(0, 0, sense, point);
    return sense * point[2] + solid.rounding();
  }
}
