package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.World;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * What the stages of one search share: its bound, its router, and its record of what stood in the
 * way. Every checker is made here from a {@link Contacts} and a state, so a segment that carries
 * those two carries no more than was proved.
 */
final class Prover {
  final Workbench bench;
  final ContactRules rules;
  final StretchMaker stretches;
  final HandScreen screen;
  final Router router;
  final Setbacks setbacks;
  final Obstructions obstructions = new Obstructions();

  /** Its checkers keep so many tolerances more from each object. */
  final double margin;

  private final CollisionChecker scratch;
  private int attemptsLeft;
  private int releasesLeft;

  /** For the object of a number, with no knowledge of other searches. */
  Prover(Workbench bench, int object, Router router, WorkBound bound, double margin) {
    this(bench, object, router, bound, margin, new Setbacks(0));
  }

  Prover(
      Workbench bench,
      int object,
      Router router,
      WorkBound bound,
      double margin,
      Setbacks setbacks) {
    this.bench = bench;
    this.margin = margin;
    this.router = router;
    this.setbacks = setbacks;
    rules = bench.rules.of(object);
    stretches = bench.stretches;
    screen = bench.screen;
    scratch = bench.scratch;
    bench.allow(bound);
    attemptsLeft = bound.attempts();
    releasesLeft = bound.releases();
  }

  /** The arm of a state, in the open. */
  Passage passage(WorkcellState state) {
    ArmShape shape = rules.shapeOf(state);
    return new Passage(state, shape, rules.open, () -> checker(shape, rules.open, state));
  }

  CollisionChecker checker(ArmShape shape, Contacts contacts, WorkcellState state) {
    return scratch.in(world(shape, contacts, state));
  }

  /** The same for a passage's arm, out of the allowance for making a plan quicker. */
  CollisionChecker finisher(Passage passage, Contacts contacts) {
    return bench.finishing.in(world(passage.shape(), contacts, passage.state()));
  }

  private World world(ArmShape shape, Contacts contacts, WorkcellState state) {
    Obstacles objects = objects(contacts, state, margin, _ -> true);
    return World.of(shape, rules.maxTilt(), objects, contacts.fixed(excess(state)));
  }

  /** A finisher that adds no margin, and heeds no tilt. */
  CollisionChecker exactChecker(ArmShape shape, Contacts contacts, WorkcellState state) {
    Obstacles objects = objects(contacts, state, 0, _ -> true);
    return bench.finishing.in(
        World.of(shape, Task.ANY_TILT, objects, contacts.fixed(excess(state))));
  }

  /** Some of the objects of a state, by their number. */
  private static Obstacles objects(
      Contacts contacts, WorkcellState state, double margin, IntPredicate which) {
    List<Obstacles.Piece> pieces = new ArrayList<>();
    for (int number = 0; number < state.objects().size(); number++) {
      SnappedPose pose = state.object(number);
      if (pose != null && which.test(number)) {
        double more = contacts.isAtHand(number) ? 0 : margin * pose.obstacle().tolerance();
        pieces.addAll(contacts.object(number, pose.widened(more), excess(state)).pieces());
      }
    }
    return new Obstacles(pieces);
  }

  private static double excess(WorkcellState state) {
    return state.held() == null ? 0 : state.held().excess();
  }

  /** The objects that the hand and its load must mind on a stretch, but for its own. */
  Obstacles bystanders(Contacts near, WorkcellState state) {
    return objects(near, state, margin, number -> number != rules.number);
  }

  /** What is too near at a configuration. It ends the search, since it renews the allowance. */
  String whyNotFree(Passage passage, double[] q) {
    scratch.allow(Long.MAX_VALUE);
    return passage.checker().contact(q).map(Contact::describe).orElse("it is not proved free");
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
