package dev.cover.internal.partition;

import dev.cover.internal.geometry.Angles;
import dev.cover.internal.geometry.Body;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.scene.Region;

/** The obstacle's poses in one cell, in metres and radians. It is scratch for one thread. */
final class CellPoses {
  /** Which yaw of the cell: its least, its greatest or its middle. */
  static final int LOW_YAW = 0;

  static final int HIGH_YAW = 1;
  static final int MIDDLE_YAW = 2;

  /**
   * Tuning: distances are found to about the error of a cut across a surface of this radius, in
   * metres. Real surfaces bend far more, so little is lost.
   */
  private static final double BEND_RADIUS = 2;

  /** Tuning: and in a large cell, to this fraction of its radius. */
  private static final double MAX_TOLERANCE = 0.01;

  final ObstacleModel obstacle;

  /** The middle and the half widths of x, y, z and yaw. */
  final double[] middle = new double[4];

  final double[] half = new double[4];

  /**
   * How far turning takes a point from the chord between the least and greatest yaw. By yaw, a
   * point's second derivative is no longer than the lever. Over a span of twice the half width h,
   * {@code Margins.chordError} therefore gives lever (2h)² / 8 = lever h² / 2.
   */
  double yawChordError;

  /** How far any point of the shape is from where the middle pose puts it, roughly. */
  double radius;

  Cell cell;

  private final double[] sines = new double[3];
  private final double[] cosines = new double[3];
  private final double[][] X_WS = new double[3][Rigid.SIZE];

  CellPoses(ObstacleModel obstacle) {
    this.obstacle = obstacle;
    cell = obstacle.region();
  }

  void setCell(Cell next) {
    cell = next;
    PoseSpace space = obstacle.space;
    space.toPose(cell.centre, middle);
    for (int d = 0; d < space.dimensions(); d++) {
      half[space.coordinates()[d]] = cell.half[d] * space.width()[space.coordinates()[d]];
    }
    double yaw = half[Region.YAW];
    yawChordError = obstacle.lever * yaw * yaw / 2;
    radius = Convex.norm(Convex.norm(half[0], half[1], half[2]), obstacle.lever * yaw, 0);
    Angles.sinCos(middle[Region.YAW], sines, cosines, MIDDLE_YAW);
    Angles.sinCos(middle[Region.YAW] - yaw, sines, cosines, LOW_YAW);
    Angles.sinCos(middle[Region.YAW] + yaw, sines, cosines, HIGH_YAW);
  }

  boolean turns() {
    return half[Region.YAW] > 0;
  }

  /** The number of dimensions that are not yaw; they come first. */
  int translationDims() {
    return obstacle.space.dimensions() - (obstacle.space.turns() ? 1 : 0);
  }

  /** Writes the position of a corner; bit d of {@code corner} chooses the side of dimension d. */
  void corner(int corner, double[] xyz) {
    System.arraycopy(middle, 0, xyz, 0, 3);
    for (int d = 0; d < translationDims(); d++) {
      int c = obstacle.space.coordinates()[d];
      xyz[c] += (corner >> d & 1) == 0 ? -half[c] : half[c];
    }
  }

  /** Sets a body to a core at a position and one of the cell's yaws. */
  void place(Convex core, double[] xyz, int yaw, Body body) {
    body.set(core, pose(xyz, yaw), 0);
  }

  /** Sets a body to all the cell's placements, which lie within {@link #yawChordError} of it. */
  void placeAll(Body body) {
    if (turns()) {
      body.set(obstacle.core, pose(middle, LOW_YAW), 0, pose(middle, HIGH_YAW), 0);
    } else {
      place(obstacle.core, middle, MIDDLE_YAW, body);
    }
    body.sweep(half[0], half[1], half[2]);
  }

  /** Writes a vector turned from one of the cell's yaws to another. It may alias. */
  void turn(double[] vector, int from, int to, double[] out) {
    double cosine = cosines[to] * cosines[from] + sines[to] * sines[from];
    double sine = sines[to] * cosines[from] - cosines[to] * sines[from];
    double x = vector[0];
    out[0] = cosine * x - sine * vector[1];
    out[1] = sine * x + cosine * vector[1];
    out[2] = vector[2];
  }

  /** Writes the transform that takes the obstacle from one position and yaw to another. */
  void move(double[] from, int fromYaw, double[] to, int toYaw, double[] X) {
    double cosine = cosines[toYaw] * cosines[fromYaw] + sines[toYaw] * sines[fromYaw];
    double sine = sines[toYaw] * cosines[fromYaw] - cosines[toYaw] * sines[fromYaw];
    Rigid.upright(
        to[0] - (cosine * from[0] - sine * from[1]),
        to[1] - (sine * from[0] + cosine * from[1]),
        to[2] - from[2],
        sine,
        cosine,
        X);
  }

  /** How closely a distance need be known, beside what the cell's size leaves unknown anyway. */
  double tolerance() {
    return radius * Math.min(radius / BEND_RADIUS, MAX_TOLERANCE);
  }

  private double[] pose(double[] xyz, int yaw) {
    Rigid.upright(xyz[0], xyz[1], xyz[2], sines[yaw], cosines[yaw], X_WS[yaw]);
    return X_WS[yaw];
  }
}
