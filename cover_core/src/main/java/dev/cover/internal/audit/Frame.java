package dev.cover.internal.audit;

import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** A rigid pose, as the axes and origin of one frame in another. */
record Frame(Vec x, Vec y, Vec z, Vec origin) {
  static final Frame BASE = upright(Vec.ZERO, 0);

  static Frame of(AffineTransformMatrix3D pose) {
    double[] m = pose.toArray();
    return new Frame(
        new Vec(m[0], m[4], m[8]),
        new Vec(m[1], m[5], m[9]),
        new Vec(m[2], m[6], m[10]),
        new Vec(m[3], m[7], m[11]));
  }

  static Frame upright(Vec origin, double yaw) {
    double cos = Math.cos(yaw);
    double sin = Math.sin(yaw);
    return new Frame(new Vec(cos, sin, 0), new Vec(-sin, cos, 0), new Vec(0, 0, 1), origin);
  }

  /** Upright at x, y, z and yaw. */
  static Frame upright(double[] pose) {
    return upright(new Vec(pose[0], pose[1], pose[2]), pose[3]);
  }

  AffineTransformMatrix3D toMatrix() {
    return AffineTransformMatrix3D.of(
        x.x(),
        y.x(),
        z.x(),
        origin.x(),
        x.y(),
        y.y(),
        z.y(),
        origin.y(),
        x.z(),
        y.z(),
        z.z(),
        origin.z());
  }

  Frame at(Vec otherOrigin) {
    return new Frame(x, y, z, otherOrigin);
  }

  Frame inverse() {
    return new Frame(
        unrotate(BASE.x), unrotate(BASE.y), unrotate(BASE.z), unrotate(origin).times(-1));
  }

  Frame times(Frame inner) {
    return new Frame(rotate(inner.x), rotate(inner.y), rotate(inner.z), apply(inner.origin));
  }

  Vec apply(Vec point) {
    return origin.plus(1, rotate(point));
  }

  Vec unrotate(Vec direction) {
    return new Vec(x.dot(direction), y.dot(direction), z.dot(direction));
  }

  /** The furthest that turning to another frame's axes moves a unit vector. */
  double turnTo(Frame other) {
    return Math.sqrt(Math.max(0, 3 - x.dot(other.x) - y.dot(other.y) - z.dot(other.z)) + 1e-15);
  }

  private Vec rotate(Vec v) {
    return x.times(v.x()).plus(v.y(), y).plus(v.z(), z);
  }
}
