package dev.cover.internal.geometry;

/**
 * Bounds the distance between two convex cores (Gilbert, Johnson and Keerthi, 1988). The lower
 * bound comes from a separating plane and the upper from two real points, so both hold even when
 * the iteration stalls. One instance serves one thread, and allocates nothing itself.
 */
public final class Gjk {
  /**
   * Tuning: the bounds are brought this close, in metres. A gap that lies between them is proved
   * neither way.
   */
  static final double TOLERANCE = 1e-6;

  /** Tuning: ends a slow convergence, as on curved shapes. The bounds then hold, but are wider. */
  private static final int MAX_STEPS = 48;

  /** The two bodies; set them, {@link #aim}, then ask. */
  public final Body a = new Body();

  public final Body b = new Body();

  private final Simplex simplex = new Simplex();
  private double nx = 1;
  private double ny;
  private double nz;
  private double lower;
  private double upper;

  /** Guesses the direction from a to b. Without it a query starts from the last one's result. */
  public void aim(double x, double y, double z) {
    double length = Convex.norm(x, y, z);
    boolean usable = length > 1e-20;
    nx = usable ? x / length : 1;
    ny = usable ? y / length : 0;
    nz = usable ? z / length : 0;
  }

  /** Whether the cores are proved further apart than {@code gap}. */
  public boolean apart(double gap) {
    run(gap, gap);
    return lower > gap;
  }

  /** Whether the cores are proved nearer than {@code gap}. */
  public boolean within(double gap) {
    run(gap, gap);
    return upper < gap;
  }

  /** An upper bound on the distance, which is tight if it is under {@code horizon}. */
  public double distance(double horizon) {
    return distance(horizon, TOLERANCE);
  }

  /** The same, but it is enough that the bounds are {@code tolerance} metres apart. */
  public double distance(double horizon, double tolerance) {
    clear();
    iterate(horizon, TOLERANCE, Math.max(tolerance, TOLERANCE));
    return upper;
  }

  /**
   * An upper bound on the distance that starts from the last query's nearest points, and so takes
   * few steps after a small move. Since that query, a must not have changed, and b only by the
   * rigid transform {@code X}.
   */
  public double distanceAfter(double[] X, double tolerance) {
    if (simplex.isEmpty() || simplex.isFull()) {
      return distance(Double.POSITIVE_INFINITY, tolerance);
    }
    lower = Double.NEGATIVE_INFINITY;
    upper = Math.sqrt(simplex.move(X));
    if (upper >= TOLERANCE) {
      aim(-simplex.x, -simplex.y, -simplex.z);
      iterate(Double.POSITIVE_INFINITY, TOLERANCE, Math.max(tolerance, TOLERANCE));
    }
    return upper;
  }

  /**
   * If a is the hull of two poses, how far its nearest point is towards the second, from 0 to 1.
   */
  public double blend() {
    return simplex.blend();
  }

  /** The last query's lower bound; not positive if the cores may overlap. */
  public double lower() {
    return lower;
  }

  /** The last query's upper bound. */
  public double upper() {
    return upper;
  }

  /** One coordinate of the unit direction from a to b that gave the lower bound. */
  public double normal(int coordinate) {
    return coordinate == 0 ? nx : coordinate == 1 ? ny : nz;
  }

  /** One coordinate of b's point that gave the upper bound. */
  public double witness(int coordinate) {
    return simplex.witness(coordinate);
  }

  /** One coordinate of the vector from a's point to b's, whose length is the upper bound. */
  public double offset(int coordinate) {
    return -(coordinate == 0 ? simplex.x : coordinate == 1 ? simplex.y : simplex.z);
  }

  private void run(double stopAbove, double stopBelow) {
    clear();
    iterate(stopAbove, stopBelow, TOLERANCE);
  }

  private void clear() {
    simplex.clear();
    lower = Double.NEGATIVE_INFINITY;
    upper = Double.POSITIVE_INFINITY;
  }

  private void iterate(double stopAbove, double stopBelow, double tolerance) {
    double dx = nx;
    double dy = ny;
    double dz = nz;
    for (int step = 0; step < MAX_STEPS; step++) {
      double separation = -b.support(-dx, -dy, -dz) - a.support(dx, dy, dz);
      if (separation > lower) {
        lower = separation;
        nx = dx;
        ny = dy;
        nz = dz;
      }
      if (lower > stopAbove || upper - lower < tolerance) {
        return;
      }
      double before = upper;
      upper = Math.sqrt(simplex.add(a, b));
      if (upper < stopBelow || upper < 1e-9 || !(upper < before) || simplex.isFull()) {
        return;
      }
      dx = -simplex.x / upper;
      dy = -simplex.y / upper;
      dz = -simplex.z / upper;
    }
  }
}
