package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers questions about one pick-and-place task, with bounded work. For one thread. */
public final class CyclePlanner {
  /**
   * The most work that a lookup does.
   *
   * @param attempts postures at a grasp that are solved for, each with its two stretches
   * @param releases stored configurations at the spots that are looked at
   * @param placements of the arm, in all proofs of clearance together
   */
  public record WorkBound(int attempts, int releases, long placements) {}

  /** The bound of every lookup. */
  public static final WorkBound BOUND = new WorkBound(96, 256, 6000);

  /**
   * A plan, or why there is none.
   *
   * @param plan present exactly when the status is solved
   * @param isGraspable whether the four stretches of some grasp were free
   * @param explanation gives the cause of a refusal
   */
  public record Result(
      Status status, @Nullable Plan plan, boolean isGraspable, Supplier<String> explanation) {}

  final ContactRules rules;
  final List<Terminal> starts;
  final List<Terminal> goals;
  final CycleLibrary library;
  final CollisionChecker scratch;
  final StretchMaker stretches;
  final HandScreen screen;
  final Timing timing;

  /** The stored releases. Their stretches do not depend on the question, so they are kept. */
  final List<Place.Berth> berths;

  private final Router stored;

  public CyclePlanner(
      ContactRules rules, List<Terminal> starts, List<Terminal> goals, CycleLibrary library) {
    this(rules, starts, goals, library, new Timing.Proved());
  }

  public CyclePlanner(
      ContactRules rules,
      List<Terminal> starts,
      List<Terminal> goals,
      CycleLibrary library,
      Timing timing) {
    this.rules = rules;
    this.starts = starts;
    this.goals = goals;
    this.library = library;
    this.timing = timing;
    scratch = new CollisionChecker(World.of(rules.empty, Task.ANY_TILT));
    stretches = new StretchMaker(rules.robot());
    screen = new HandScreen(rules.robot());
    stored = new StoredRoutes(rules.robot(), library.routes());
    PickAndPlace job = rules.job;
    berths =
        library.releases().stream()
            .map(
                r ->
                    berth(
                        job.place(),
                        job.grasps().get(r.grasp()),
                        job.spots().get(r.spot()),
                        r.heading(),
                        r.q()))
            .toList();
  }

  /** The lookup. The same question gets the same answer. */
  public Result plan(CycleQuestion question) {
    return plan(question, stored, BOUND);
  }

  /** The same search with another source of routes and another bound, as a build needs. */
  public Result plan(CycleQuestion question, Router router, WorkBound bound) {
    return new CycleSearch(this, question, new Prover(this, router, bound)).run();
  }

  Place.Berth berth(
      PickAndPlace.Site site,
      PickAndPlace.Grasp grasp,
      PickAndPlace.Spot spot,
      double heading,
      double[] seed) {
    Supplier<Stance> stance =
        () -> new Stance(stretches, site, grasp.X_WT(spot.xyz(), heading), seed);
    return new Place.Berth(grasp, spot, heading, seed, new Once<>(stance));
  }
}
