package dev.cover.internal.scene;

/** The poses that an obstacle may take. A scene that gives no yaw means a yaw of zero. */
public record Region(Range x, Range y, Range z, Range yaw) {
  public static final int YAW = 3;

  /** A closed interval; a fixed coordinate has {@code low == high}. */
  public record Range(double low, double high) {
    public double width() {
      return high - low;
    }
  }

  /** The range of coordinate 0 to 3: x, y, z, yaw. */
  public Range range(int coordinate) {
    return switch (coordinate) {
      case 0 -> x;
      case 1 -> y;
      case 2 -> z;
      case YAW -> yaw;
      default -> throw new IllegalArgumentException("no coordinate " + coordinate);
    };
  }
}
