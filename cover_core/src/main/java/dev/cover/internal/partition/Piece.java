package dev.cover.internal.partition;

import dev.cover.internal.geometry.Body;
import dev.cover.internal.geometry.Convex;
import org.jspecify.annotations.Nullable;

/** One part of the arm over one span of an edge. Threads may share it. */
final class Piece {
  final Sweep sweep;
  final int part;
  final int level;

  /** The span's first instant. */
  final int first;

  /** A sphere that holds all of it. */
  final double x;

  final double y;
  final double z;
  final double radius;

  // Made on demand. A race makes an equal piece twice, which does no harm.
  private @Nullable Piece earlier;
  private @Nullable Piece later;

  Piece(Sweep sweep, int part, int level, int first) {
    this.sweep = sweep;
    this.part = part;
    this.level = level;
    this.first = first;
    Convex core = sweep.shape.core(part);
    int from = sweep.at(part, first);
    int to = sweep.at(part, first + (1 << (sweep.finest - level)));
    double endX = core.centreAt(sweep.poses, to, 0);
    double endY = core.centreAt(sweep.poses, to, 1);
    double endZ = core.centreAt(sweep.poses, to, 2);
    x = (core.centreAt(sweep.poses, from, 0) + endX) / 2;
    y = (core.centreAt(sweep.poses, from, 1) + endY) / 2;
    z = (core.centreAt(sweep.poses, from, 2) + endZ) / 2;
    radius =
        core.radius()
            + Convex.norm(endX - x, endY - y, endZ - z)
            + core.outerRounding()
            + sweep.chordError(part, level);
  }

  Convex core() {
    return sweep.shape.core(part);
  }

  /** The span's last instant. */
  int last() {
    return first + (1 << (sweep.finest - level));
  }

  boolean follows(Piece other) {
    return sweep.equals(other.sweep) && part == other.part && first == other.last();
  }

  boolean holds(Piece other) {
    return sweep.equals(other.sweep)
        && part == other.part
        && first <= other.first
        && other.last() <= last();
  }

  boolean isFinest() {
    return level == sweep.finest;
  }

  /** The part lies within this of the hull that {@link #place} gives. */
  double margin() {
    return core().outerRounding() + sweep.chordError(part, level);
  }

  double looseness() {
    return sweep.looseness(part, level);
  }

  /** Sets a body to the hull of the core at the span's ends. */
  void place(Body body) {
    if (sweep.stands) {
      placeAt(first, body);
    } else {
      body.set(core(), sweep.poses, sweep.at(part, first), sweep.poses, sweep.at(part, last()));
    }
  }

  /** Sets a body to the core at one instant of the edge. */
  void placeAt(int instant, Body body) {
    body.set(core(), sweep.poses, sweep.at(part, instant));
  }

  Piece earlier() {
    Piece half = earlier;
    if (half == null) {
      half = new Piece(sweep, part, level + 1, first);
      earlier = half;
    }
    return half;
  }

  Piece later() {
    Piece half = later;
    if (half == null) {
      half = new Piece(sweep, part, level + 1, (first + last()) / 2);
      later = half;
    }
    return half;
  }
}
