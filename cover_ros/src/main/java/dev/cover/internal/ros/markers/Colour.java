package dev.cover.internal.ros.markers;

import dev.cover.Status;

/** What each colour means. Blue, orange and red stay apart for colour-blind eyes. */
enum Colour {
  FIXED(0.62, 0.62, 0.60, 1),
  OUTLINE(0.62, 0.62, 0.60, 0.25),
  OBSTACLE(0.55, 0.35, 0.75, 1),
  LABEL(1, 1, 1, 1),
  COVERED(0.25, 0.65, 1, 0.5),
  UNCOVERED(1, 0.65, 0, 0.9),
  IMPOSSIBLE(0.90, 0.12, 0.12, 0.7),
  FREE_PATH(0.85, 0.92, 1, 0.8),
  BLOCKED_PATH(1, 0.30, 0.25, 0.7),
  CHOSEN_PATH(0.20, 1, 0.45, 1),
  PLANNED(0.20, 1, 0.45, 0.35);

  final double red;
  final double green;
  final double blue;
  final double alpha;

  Colour(double red, double green, double blue, double alpha) {
    this.red = red;
    this.green = green;
    this.blue = blue;
    this.alpha = alpha;
  }

  /** Of a pose at which a lookup answers so. */
  static Colour of(Status status) {
    return switch (status) {
      case SOLVED -> COVERED;
      case UNCOVERED -> UNCOVERED;
      default -> IMPOSSIBLE;
    };
  }
}
