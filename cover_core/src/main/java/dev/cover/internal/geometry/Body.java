package dev.cover.internal.geometry;

/**
 * What GJK sees: a convex core at one pose, or the hull of it at two, optionally swept over an
 * axis-aligned box. It is scratch, set anew for each query, and reads the poses in place.
 */
public final class Body {
  private static final double[] NO_POSE = Rigid.identity();
  private static final Convex NOTHING = Convex.of(new Shape.Sphere(0), Poses.IDENTITY);

  private final double[] local = new double[3];
  private Convex core = NOTHING;
  private int poses;
  private double[] first = NO_POSE;
  private double[] second = NO_POSE;
  private int firstAt;
  private int secondAt;
  private double sweepX;
  private double sweepY;
  private double sweepZ;

  /** The last support point. */
  double x;

  double y;
  double z;

  /** Which pose gave it: 0 for the first, and 1 for the second. */
  int side;

  /** The core where it was made. */
  public void set(Convex core) {
    this.core = core;
    poses = 0;
    sweepX = 0;
    sweepY = 0;
    sweepZ = 0;
  }

  /** The core at one pose. */
  public void set(Convex core, double[] matrix, int at) {
    set(core);
    poses = 1;
    first = matrix;
    firstAt = at;
  }

  /** The hull of the core at two poses. */
  public void set(Convex core, double[] matrix, int at, double[] later, int laterAt) {
    set(core, matrix, at);
    poses = 2;
    second = later;
    secondAt = laterAt;
  }

  /** Adds every translation up to these distances, either way. */
  public void sweep(double halfX, double halfY, double halfZ) {
    sweepX = halfX;
    sweepY = halfY;
    sweepZ = halfZ;
  }

  /** Finds the support point along a direction, and returns their dot product. */
  public double support(double dx, double dy, double dz) {
    if (poses == 0) {
      core.support(dx, dy, dz, local);
      x = local[0];
      y = local[1];
      z = local[2];
    } else {
      double most = Double.NEGATIVE_INFINITY;
      for (int pose = 0; pose < poses; pose++) {
        double[] matrix = pose == 0 ? first : second;
        int at = pose == 0 ? firstAt : secondAt;
        core.support(
            matrix[at] * dx + matrix[at + 4] * dy + matrix[at + 8] * dz,
            matrix[at + 1] * dx + matrix[at + 5] * dy + matrix[at + 9] * dz,
            matrix[at + 2] * dx + matrix[at + 6] * dy + matrix[at + 10] * dz,
            local);
        double px = Rigid.apply(matrix, at, 0, local[0], local[1], local[2]);
        double py = Rigid.apply(matrix, at, 1, local[0], local[1], local[2]);
        double pz = Rigid.apply(matrix, at, 2, local[0], local[1], local[2]);
        double along = px * dx + py * dy + pz * dz;
        if (!(along <= most)) {
          most = along;
          side = pose;
          x = px;
          y = py;
          z = pz;
        }
      }
    }
    x += Math.copySign(sweepX, dx);
    y += Math.copySign(sweepY, dy);
    z += Math.copySign(sweepZ, dz);
    return x * dx + y * dy + z * dz;
  }
}
