package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * What the stages of one search share: its bound, its router, and its record of what stood in the
 * way. Every checker is made here from a {@link Contacts} and a state, so a segment that carries
 * those two carries what was proved.
 */
final class Prover {
  final ContactRules rules;
  final StretchMaker stretches;
  final HandScreen screen;
  final Router router;
  final Obstructions obstructions = new Obstructions();
  private final CollisionChecker scratch;
  private int attemptsLeft;
  private int releasesLeft;

  Prover(CyclePlanner planner, Router router, CyclePlanner.WorkBound bound) {
    this.router = router;
    rules = planner.rules;
    stretches = planner.stretches;
    screen = planner.screen;
    scratch = planner.scratch;
    scratch.allow(bound.placements());
    attemptsLeft = bound.attempts();
    releasesLeft = bound.releases();
  }

  /** The arm of a state, in the open. */
  Passage passage(WorkcellState state) {
    ArmShape shape = state.held() == null ? rules.empty : rules.holding(state.held());
    return new Passage(state, shape, rules.open, () -> checker(shape, rules.open, state));
  }

  CollisionChecker checker(ArmShape shape, Contacts contacts, WorkcellState state) {
    Obstacles objects = objects(contacts, state, _ -> true);
    return scratch.in(
        World.of(shape, rules.task.maxTilt(), objects, contacts.fixed(excess(state))));
  }

  /** Some of the objects of a state, by their number. */
  private static Obstacles objects(Contacts contacts, WorkcellState state, IntPredicate which) {
    List<Obstacles.Piece> pieces = new ArrayList<>();
    for (int number = 0; number < state.objects().size(); number++) {
      SnappedPose pose = state.object(number);
      if (pose != null && which.test(number)) {
        pieces.addAll(contacts.object(number, pose, excess(state)).pieces());
      }
    }
    return new Obstacles(pieces);
  }

  private static double excess(WorkcellState state) {
    return state.held() == null ? 0 : state.held().excess();
  }

  /** The objects from which the hand and its load keep the whole clearance at a site. */
  Obstacles bystanders(PickAndPlace.Site site, WorkcellState state) {
    List<Movable> kinds = rules.scene.movable();
    return objects(
        rules.open,
        state,
        number -> number != rules.job.object() && !site.snug().contains(kinds.get(number).name()));
  }

  /** A link that is proved too near an object. */
  Optional<Contact> contactWith(double[] q, SnappedPose pose) {
    return scratch.contactWith(
        q, PlacedObstacle.of(pose.obstacle(), pose.xyzYaw(), rules.scene.clearance()));
  }

  void countAttempt() {
    attemptsLeft--;
  }

  void countRelease() {
    releasesLeft--;
  }

  boolean mayTryRelease() {
    return releasesLeft > 0;
  }

  boolean hasRunOut() {
    return attemptsLeft == 0 || scratch.isSpent();
  }
}
