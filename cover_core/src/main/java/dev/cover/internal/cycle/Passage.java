package dev.cover.internal.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The world of a step's free motion in one lookup, and the lines already tried in it. */
public final class Passage {
  /** Arrays are compared by identity. */
  private record Line(double[] from, double[] to) {}

  private final CollisionChecker checker;
  private final Map<Line, Boolean> tried = new HashMap<>();
  private final Consumer<String> obstructions;

  Passage(CollisionChecker checker, Consumer<String> obstructions) {
    this.checker = checker;
    this.obstructions = obstructions;
  }

  public CollisionChecker checker() {
    return checker;
  }

  /** Whether a line was tried before and is not free. It costs no proof. */
  boolean isKnownBlocked(double[] from, double[] to) {
    return !tried.getOrDefault(new Line(from, to), true);
  }

  boolean isFree(double[] from, double[] to) {
    return tried.computeIfAbsent(new Line(from, to), this::prove);
  }

  private boolean prove(Line line) {
    boolean isFree = checker.isFree(Curve.line(line.from(), line.to()));
    if (!isFree) {
      obstructions.accept(checker.obstruction());
    }
    return isFree;
  }
}
