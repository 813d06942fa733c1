package dev.cover.internal.partition;

import dev.cover.internal.geometry.Body;
import dev.cover.internal.geometry.Convex;
import org.jspecify.annotations.Nullable;

/** One part of the arm over one span of an edge. Threads may share it. */
final class SweptSegment {
  final SweptVolume sweptVolume;
  final int part;
  final int level;

  /** The span's first instant. */
  final int first;

  /** A sphere that holds all of it. */
  final double x;

  final double y;
  final double z;
  final double radius;

  // Made on demand. A race makes an equal segment twice, which does no harm.
  private @Nullable SweptSegment earlier;
  private @Nullable SweptSegment later;

  SweptSegment(SweptVolume sweptVolume, int part, int level, int first) {
    this.sweptVolume = sweptVolume;
    this.part = part;
    this.level = level;
    this.first = first;
    Convex core = sweptVolume.shape.core(part);
    int from = sweptVolume.at(part, first);
    int to = sweptVolume.at(part, first + (1 << (sweptVolume.finest - level)));
    double endX = core.centreAt(sweptVolume.poses, to, 0);
    double endY = core.centreAt(sweptVolume.poses, to, 1);
    double endZ = core.centreAt(sweptVolume.poses, to, 2);
    x = (core.centreAt(sweptVolume.poses, from, 0) + endX) / 2;
    y = (core.centreAt(sweptVolume.poses, from, 1) + endY) / 2;
    z = (core.centreAt(sweptVolume.poses, from, 2) + endZ) / 2;
    radius =
        core.radius()
            + Convex.norm(endX - x, endY - y, endZ - z)
            + core.outerRounding()
            + sweptVolume.chordError(part, level);
  }

  Convex core() {
    return sweptVolume.shape.core(part);
  }

  /** The span's last instant. */
  int last() {
    return first + (1 << (sweptVolume.finest - level));
  }

  boolean follows(SweptSegment other) {
    return sweptVolume.equals(other.sweptVolume) && part == other.part && first == other.last();
  }

  boolean holds(SweptSegment other) {
    return sweptVolume.equals(other.sweptVolume)
        && part == other.part
        && first <= other.first
        && other.last() <= last();
  }

  boolean isFinest() {
    return level == sweptVolume.finest;
  }

  /** The part lies within this of the hull that {@link #place} gives. */
  double margin() {
    return core().outerRounding() + sweptVolume.chordError(part, level);
  }

  double looseness() {
    return sweptVolume.looseness(part, level);
  }

  /** Sets a body to the hull of the core at the span's ends. */
  void place(Body body) {
    placeOver(first, last(), body);
  }

  /** The same for any two instants of the edge. */
  void placeOver(int from, int to, Body body) {
    if (sweptVolume.stands) {
      placeAt(from, body);
    } else {
      body.set(
          core(),
          sweptVolume.poses,
          sweptVolume.at(part, from),
          sweptVolume.poses,
          sweptVolume.at(part, to));
    }
  }

  /** Sets a body to the core at one instant of the edge. */
  void placeAt(int instant, Body body) {
    body.set(core(), sweptVolume.poses, sweptVolume.at(part, instant));
  }

  SweptSegment earlier() {
    SweptSegment half = earlier;
    if (half == null) {
      half = new SweptSegment(sweptVolume, part, level + 1, first);
      earlier = half;
    }
    return half;
  }

  SweptSegment later() {
    SweptSegment half = later;
    if (half == null) {
      half = new SweptSegment(sweptVolume, part, level + 1, (first + last()) / 2);
      later = half;
    }
    return half;
  }
}
