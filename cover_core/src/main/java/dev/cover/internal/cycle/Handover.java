package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * An object passes between its support and the hand. A place is a pick run backwards, so both are
 * proved here.
 *
 * @param emptyHanded the approach, or the retreat
 * @param laden the lift, or the lowering
 * @param gripping under which the fingers close, or open
 */
record Handover(Doorway emptyHanded, Doorway laden, ArmShape sweep, Contacts gripping) {
  /**
   * What is in the way of the hand alone. It spares the kinematics of stances that cannot work.
   *
   * @param carry has the object in the hand
   */
  static Optional<String> screen(Prover prover, Stance stance, Passage carry, Obstacles others) {
    HandScreen screen = prover.screen;
    Vector3D back = stance.shift(Stance.Line.ALONG_TOOL);
    return screen
        .obstruction(carry.shape(), stance.X_WT, stance.shift(Stance.Line.VERTICAL), others)
        .or(() -> screen.obstruction(prover.rules.empty, stance.X_WT, back, others));
  }

  /** One attempt at a handover. */
  record Attempt(
      Prover prover, String name, Stance stance, Contacts near, Obstructions.Blame blame) {
    /** The first passage has the object on its support, and the second has it in the hand. */
    Optional<Handover> prove(Passage empty, Passage carry) {
      double[] q = stance.joints().orElse(null);
      if (q == null) {
        blame.outOfReach();
        return Optional.empty();
      }
      Held load = Objects.requireNonNull(carry.state().held());
      ArmShape sweep = prover.rules.closing(load.grasp());
      Contacts gripping = new ContactRules.Gripping(near, load.object());
      CollisionChecker fingers = prover.checker(sweep, gripping, empty.state());
      if (!fingers.isFree(Curve.point(q))) {
        blame.add(fingers.obstruction());
        return Optional.empty();
      }
      return doorway(Stance.Line.ALONG_TOOL, empty)
          .flatMap(
              along ->
                  doorway(Stance.Line.VERTICAL, carry)
                      .map(vertical -> vertical.narrowedTo(widening(sweep, gripping, empty, q)))
                      .map(vertical -> new Handover(along, vertical, sweep, gripping)));
    }

    /** A load may sag only as far as the fingers can then open. */
    private double widening(ArmShape sweep, Contacts gripping, Passage empty, double[] q) {
      return Survey.serves(empty.shape().arm())
          ? new Survey(prover, empty.state(), prover.margin).atGrip(sweep, gripping, q)
          : 0;
    }

    /** A stretch that is free: one that runs on, or else one that barely does. */
    private Optional<Doorway> doorway(Stance.Line line, Passage beyond) {
      CollisionChecker atObject = prover.checker(beyond.shape(), near, beyond.state());
      Optional<String> inTheWay = Optional.empty();
      for (StretchMaker.RunOut runOut : StretchMaker.RunOut.values()) {
        Optional<Stretch> stretch = stance.stretch(line, runOut);
        inTheWay = stretch.flatMap(made -> made.obstruction(atObject, beyond.checker()));
        if (stretch.isPresent() && inTheWay.isEmpty()) {
          return Optional.of(new Doorway(name, stretch.get(), near, prover.margin));
        }
      }
      inTheWay.ifPresentOrElse(blame::add, blame::outOfReach);
      return Optional.empty();
    }
  }

  /** The fingers close on a load, or let it go, and so change the state. */
  Draft grip(
      String name,
      Held load,
      SnappedPose standing,
      List<Integer> bearers,
      UnaryOperator<WorkcellState> change) {
    return (state, _) ->
        Optional.of(
            new Grip(
                name,
                laden.name(),
                state,
                change.apply(state),
                load,
                standing,
                bearers,
                sweep.arm(),
                gripping,
                laden.widest()));
  }
}
