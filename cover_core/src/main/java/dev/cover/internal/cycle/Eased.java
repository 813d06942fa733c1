package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Contacts under which some links may stay as near to some bodies as they already are.
 *
 * @param shortfalls the metres by which each of those gaps may be less than the usual one
 * @param links all of the arm's, and its load
 */
record Eased(Contacts usual, Map<Gap, Double> shortfalls, List<String> links) implements Contacts {
  /** Part of the proof: such a gap never closes by more than this, in metres. */
  private static final double MAX_CLOSING = 5e-5;

  /** Tuning: bounds the work. A mesh may need several rounds for one link. */
  private static final int MAX_ROUNDS = 24;

  record Gap(String link, String body) {}

  /**
   * The least easing that leaves an arm free where it stands. Empty if it touches something, is too
   * near itself, or tilts its load too far; {@code hopeless} is then told of that.
   */
  static Optional<Eased> of(
      Prover prover,
      Contacts usual,
      ArmShape shape,
      WorkcellState state,
      Consumer<Contact> hopeless) {
    List<String> links = shape.arm().parts().stream().map(Arm.Part::link).distinct().toList();
    Map<Gap, Double> shortfalls = new LinkedHashMap<>();
    Eased eased = new Eased(usual, Collections.unmodifiableMap(shortfalls), links);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Contact near = prover.checker(shape, eased, state).contact(state.joints()).orElse(null);
      if (near == null) {
        return Optional.of(eased);
      }
      if (near.gap() < 2 * MAX_CLOSING || round == MAX_ROUNDS - 1) {
        hopeless.accept(near);
        break;
      }
      double shortfall = near.clearance() - near.gap() + MAX_CLOSING;
      shortfalls.merge(new Gap(near.link(), near.other()), shortfall, Double::sum);
    }
    return Optional.empty();
  }

  @Override
  public Obstacles fixed(double heldExcess) {
    return ease(usual.fixed(heldExcess));
  }

  @Override
  public Obstacles object(int number, SnappedPose pose, double heldExcess) {
    return ease(usual.object(number, pose, heldExcess));
  }

  @Override
  public boolean isAtHand(int number) {
    return usual.isAtHand(number);
  }

  private Obstacles ease(Obstacles obstacles) {
    List<Obstacles.Piece> pieces = new ArrayList<>();
    for (Obstacles.Piece piece : obstacles.pieces()) {
      List<String> near = new ArrayList<>();
      shortfalls.forEach(
          (gap, metres) -> {
            if (gap.body().equals(piece.name())) {
              List<String> others = links.stream().filter(l -> !l.equals(gap.link())).toList();
              pieces.add(piece.easedBy(metres).sparing(others));
              near.add(gap.link());
            }
          });
      pieces.add(piece.sparing(near));
    }
    return new Obstacles(pieces);
  }
}
