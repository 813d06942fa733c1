package dev.cover.internal.geometry;

/**
 * What GJK sees: a convex core at one pose, or the hull of it at two, optionally swept over an
 * axis-aligned box. It is scratch, set anew for each query, and reads the poses in place.
 */
public final class Body {
  private static final double[] NO_POSE = Rigid.identity();
  private static final Convex NOTHING = Convex.of(new Shape.Sphere(0), Poses.IDENTITY);

  private final double[] local = new double[3];
  private final double[] both = new double[6];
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
    side = 0;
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
    } else if (poses == 1) {
      supportAt(first, firstAt, dx, dy, dz);
    } else {
      supportOfBoth(dx, dy, dz);
    }
    x += Math.copySign(sweepX, dx);
    y += Math.copySign(sweepY, dy);
    z += Math.copySign(sweepZ, dz);
    return x * dx + y * dy + z * dz;
  }

  private void supportAt(double[] pose, int at, double dx, double dy, double dz) {
    core.support(
        pose[at] * dx + pose[at + 4] * dy + pose[at + 8] * dz,
        pose[at + 1] * dx + pose[at + 5] * dy + pose[at + 9] * dz,
        pose[at + 2] * dx + pose[at + 6] * dy + pose[at + 10] * dz,
        local);
    x = Rigid.apply(pose, at, 0, local[0], local[1], local[2]);
    y = Rigid.apply(pose, at, 1, local[0], local[1], local[2]);
    z = Rigid.apply(pose, at, 2, local[0], local[1], local[2]);
  }

  /** Chooses between the poses without a branch, which would be guessed wrong half of the time. */
  private void supportOfBoth(double dx, double dy, double dz) {
    supportAt(first, firstAt, dx, dy, dz);
    both[0] = x;
    both[1] = y;
    both[2] = z;
    supportAt(second, secondAt, dx, dy, dz);
    both[3] = x;
    both[4] = y;
    both[5] = z;
    double lead = (both[0] - x) * dx + (both[1] - y) * dy + (both[2] - z) * dz;
    side = (int) (Double.doubleToRawLongBits(lead + 0.0) >>> 63); // -0.0 + 0.0 is 0.0
    x = both[3 * side];
    y = both[3 * side + 1];
    z = both[3 * side + 2];
  }
}
