package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.WorkcellState;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The arm of one state in the open, and the lines that were already tried there. */
final class Passage {
  private final WorkcellState state;
  private final ArmShape shape;
  private final Contacts contacts;
  private final Supplier<CollisionChecker> checker;
  private final Map<Curve, Boolean> tried = new HashMap<>();
  private final Set<String> obstructions = new LinkedHashSet<>();

  Passage(
      WorkcellState state, ArmShape shape, Contacts contacts, Supplier<CollisionChecker> checker) {
    this.state = state;
    this.shape = shape;
    this.contacts = contacts;
    this.checker = new Once<>(checker);
  }

  /** Its joints mean nothing here. */
  WorkcellState state() {
    return state;
  }

  ArmShape shape() {
    return shape;
  }

  Contacts contacts() {
    return contacts;
  }

  CollisionChecker checker() {
    return checker.get();
  }

  /** What blocked the lines that are not free. */
  Set<String> obstructions() {
    return obstructions;
  }

  /** Whether a line was tried before and is not free. It costs no proof. */
  boolean isKnownBlocked(double[] from, double[] to) {
    return !tried.getOrDefault(Curve.line(from, to), true);
  }

  boolean isFree(double[] from, double[] to) {
    return tried.computeIfAbsent(Curve.line(from, to), this::prove);
  }

  private boolean prove(Curve line) {
    boolean isFree = checker().isFree(line);
    if (!isFree) {
      obstructions.add(checker().obstruction());
    }
    return isFree;
  }
}
