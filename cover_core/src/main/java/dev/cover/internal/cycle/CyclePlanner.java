package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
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
  public record WorkBound(int attempts, int releases, long placements) {
    WorkBound plus(WorkBound more) {
      return new WorkBound(
          attempts + more.attempts, releases + more.releases, placements + more.placements);
    }
  }

  /** Two reports of one true pose differ by up to so many of its tolerances. */
  static final double MARGIN = 2;

  /** Tuning: the bound of a search with one margin. */
  public static final WorkBound ONE_SEARCH = new WorkBound(96, 256, 6000);

  /** Tuning: the same for leaving given joints, and for new routes where no stored one serves. */
  private static final WorkBound DEPARTING = new WorkBound(0, 0, 6000);

  private static final WorkBound SEARCHING = new WorkBound(96, 256, 60_000);
  private static final int SHORTENINGS = 24;

  /** Tuning: fingers that are read this near to their open position are not moved, in metres. */
  private static final double OPEN_WITHIN = 1e-3;

  /** The bound of a lookup from a start, and of one from given joints. */
  public static final WorkBound BOUND = ONE_SEARCH.plus(ONE_SEARCH).plus(ONE_SEARCH);

  public static final WorkBound BOUND_FROM_JOINTS = BOUND.plus(DEPARTING).plus(SEARCHING);

  /**
   * A plan, or why there is none.
   *
   * @param plan present exactly when the status is solved
   * @param isGraspable whether the four stretches of some grasp were free
   * @param explanation gives the cause of a refusal
   */
  public record Result(
      Status status, @Nullable Plan plan, boolean isGraspable, Supplier<String> explanation) {
    static Result of(Plan plan) {
      return new Result(Status.SOLVED, plan, true, () -> "");
    }

    static Result refusal(Status status, String message) {
      return new Result(status, null, false, () -> message);
    }
  }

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

  /** The lookup of a whole cycle. The same question gets the same answer. */
  public Result plan(CycleQuestion question) {
    return preferringMargin(prover -> search(question, prover).fromStart());
  }

  /** One search without a margin, with any source of routes and any bound, as a build needs. */
  public Result plan(CycleQuestion question, Router router, WorkBound bound) {
    return search(question, new Prover(this, router, bound, 0)).fromStart();
  }

  /**
   * The lookup of a plan that begins at a state, whose objects are the question's. An empty hand
   * that is to finish a cycle must be opened before that plan is run, which is proved possible.
   */
  public Result plan(CycleQuestion question, WorkcellState given, Aim aim) {
    Held held = given.held();
    boolean opens = held == null && aim.equals(Aim.FINISH);
    double fingers =
        held != null ? held.grasp().closed() : opens ? rules.job.opened() : given.fingers();
    WorkcellState state = given.withHand(fingers, held);
    Departure departure = new Departure(new Prover(this, stored, DEPARTING, 0), state);
    double travel = Math.abs(given.fingers() - fingers) * rules.robot().linkage().lever();
    String atFingers =
        opens && travel > OPEN_WITHIN
            ? departure.inTheWayOfOpening(given.fingers()).orElse(null)
            : null;
    if (atFingers != null) {
      return Result.refusal(
          Status.UNCOVERED,
          "the fingers cannot open here, beside " + atFingers + "; take the arm home first");
    }
    Doorway doorway = departure.find().orElse(null);
    if (doorway == null) {
      return Result.refusal(
          Status.UNCOVERED,
          "the arm has no safe way out from where it stands: "
              + departure.obstruction()
              + "; guide it clear by hand, or move what is in its way");
    }
    Function<Prover, Result> search =
        prover -> new CycleSearch(this, question, state, prover).from(doorway, aim);
    Result result = preferringMargin(search);
    if (result.status() != Status.UNCOVERED) {
      return result;
    }
    // The stored routes were found for the ends of stretches, and these joints may be far from any.
    Router searching = new SearchingRouter(stored, SHORTENINGS, new SplittableRandom(1));
    return lackingMargin(search.apply(new Prover(this, searching, SEARCHING, 0)));
  }

  /** The grip that opens an empty hand where it is. Empty if that is not proved free. */
  public Optional<Grip> opening(WorkcellState given) {
    WorkcellState opened = given.withHand(rules.job.opened(), null);
    Departure here = new Departure(new Prover(this, stored, DEPARTING, 0), opened);
    return here.inTheWayOfOpening(given.fingers()).isPresent()
        ? Optional.empty()
        : Optional.of(here.opening(given.fingers()));
  }

  /** A refusal costs two searches, since half the margin is tried only where none at all serves. */
  private Result preferringMargin(Function<Prover, Result> search) {
    Result roomy = search.apply(new Prover(this, stored, ONE_SEARCH, MARGIN));
    if (roomy.plan() != null) {
      return roomy;
    }
    Result bare = search.apply(new Prover(this, stored, ONE_SEARCH, 0));
    Result half =
        bare.plan() == null ? bare : search.apply(new Prover(this, stored, ONE_SEARCH, MARGIN / 2));
    return lackingMargin(half.plan() == null ? bare : half);
  }

  private static Result lackingMargin(Result result) {
    return result.plan() == null ? result : Result.of(result.plan().withoutMargin());
  }

  private CycleSearch search(CycleQuestion question, Prover prover) {
    // Its joints are those of the start that the search chooses.
    WorkcellState state =
        new WorkcellState(new double[0], rules.job.opened(), null, question.objects());
    return new CycleSearch(this, question, state, prover);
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
