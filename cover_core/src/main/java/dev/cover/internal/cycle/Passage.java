package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.robot.JointSpace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The arm of one state in the open, and the lines that were already tried there. */
final class Passage {
  /** Tuning: how often a line is halved to keep a load upright. */
  private static final int MAX_BENDS = 2;

  private enum Verdict {
    FREE,
    LEANS,
    BLOCKED
  }

  private final WorkcellState state;
  private final ArmShape shape;
  private final Contacts contacts;
  private final Supplier<CollisionChecker> checker;
  private final Map<Curve, Verdict> tried = new HashMap<>();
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
    return tried.getOrDefault(Curve.line(from, to), Verdict.FREE) != Verdict.FREE;
  }

  boolean isFree(double[] from, double[] to) {
    return verdict(from, to) == Verdict.FREE;
  }

  /**
   * The straight line, or where a load would lean too far on that, a polyline near it that keeps
   * the load upright. Empty if it is not free.
   */
  Optional<List<double[]>> direct(double[] from, double[] to) {
    List<double[]> waypoints = new ArrayList<>(List.of(from));
    return extend(waypoints, to, MAX_BENDS) ? Optional.of(waypoints) : Optional.empty();
  }

  private boolean extend(List<double[]> waypoints, double[] to, int bends) {
    Verdict verdict = verdict(waypoints.getLast(), to);
    if (verdict == Verdict.LEANS && bends > 0) {
      double[] middle = JointSpace.between(waypoints.getLast(), to, 0.5);
      checker().projectUpright(middle);
      return extend(waypoints, middle, bends - 1) && extend(waypoints, to, bends - 1);
    }
    waypoints.add(to);
    return verdict == Verdict.FREE;
  }

  private Verdict verdict(double[] from, double[] to) {
    return tried.computeIfAbsent(Curve.line(from, to), this::prove);
  }

  private Verdict prove(Curve line) {
    if (checker().isFree(line)) {
      return Verdict.FREE;
    }
    obstructions.add(checker().obstruction());
    return checker().obstruction().equals(Contact.UPRIGHT) ? Verdict.LEANS : Verdict.BLOCKED;
  }
}
