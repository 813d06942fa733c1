package dev.cover.internal.report;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import dev.cover.internal.text.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Figures in words, the same in every locale. A bound is rounded so that it stays one. */
final class FigureFormat {
  static final List<String> COORDINATES = List.of("x", "y", "z", "yaw");

  private FigureFormat() {}

  static String atLeast(double fraction) {
    return percent(fraction, RoundingMode.FLOOR);
  }

  static String atMost(double fraction) {
    return percent(fraction, RoundingMode.CEILING);
  }

  static String about(double fraction) {
    return percent(fraction, RoundingMode.HALF_UP);
  }

  static String interval(Coverage coverage) {
    return atLeast(coverage.lower()) + " to " + atMost(coverage.upper());
  }

  static String relative(Coverage.Proved coverage) {
    OptionalDouble relative = coverage.relative();
    return relative.isPresent() ? atLeast(relative.getAsDouble()) : "none";
  }

  static String sampled(Coverage.Estimate estimate) {
    return String.format(
        Locale.ROOT,
        "%s of %d lookups; %s to %s at 99 %% confidence",
        about(estimate.value()),
        estimate.samples(),
        atLeast(estimate.lower()),
        atMost(estimate.upper()));
  }

  static String kind(Movable obstacle) {
    return obstacle.parts().size() > 1 ? "parts" : kind(obstacle.shape());
  }

  static String kind(Shape shape) {
    return switch (shape) {
      case Shape.Sphere _ -> "sphere";
      case Shape.Cylinder _ -> "cylinder";
      case Shape.Box _ -> "box";
      case Shape.Mesh _ -> "mesh";
    };
  }

  static String region(Region region) {
    List<String> parts = new ArrayList<>();
    for (int c = 0; c < COORDINATES.size(); c++) {
      Region.Range range = region.range(c);
      if (range.width() > 0) {
        parts.add(
            COORDINATES.get(c)
                + " "
                + Numbers.show(range.low())
                + " to "
                + Numbers.show(range.high()));
      } else if (c != Region.YAW || range.low() != 0) {
        parts.add(COORDINATES.get(c) + " " + Numbers.show(range.low()));
      }
    }
    return String.join(", ", parts);
  }

  static String stopped(StopReason reason) {
    return switch (reason) {
      case TARGET -> "the coverage target was reached";
      case EXHAUSTED -> "no further path was found that gains anything";
      case LIMIT -> "the limit on paths, or on work, was reached";
      case BUDGET -> "the time budget ran out; a larger --budget may cover more";
      case INTERRUPTED -> "it was interrupted; the roadmap is sound, but may cover less";
      case GIVEN -> "the paths were given, and none was planned";
    };
  }

  /** A start's name, numbered if it is one of several solutions of a tool pose. */
  static String startName(TaskRoadmap task, int start) {
    String name = task.starts().get(start).name();
    List<Integer> namesakes =
        IntStream.range(0, task.starts().size())
            .filter(s -> task.starts().get(s).name().equals(name))
            .boxed()
            .toList();
    return namesakes.size() == 1 ? name : name + " #" + (namesakes.indexOf(start) + 1);
  }

  /** Twelve places first, so that the last bits of a sum do not tip the rounding. */
  private static String percent(double fraction, RoundingMode rounding) {
    BigDecimal exact = new BigDecimal(fraction).setScale(12, RoundingMode.HALF_UP);
    return exact.movePointRight(2).setScale(2, rounding).toPlainString() + " %";
  }
}
