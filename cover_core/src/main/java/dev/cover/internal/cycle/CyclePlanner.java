package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Answers questions about one task that picks and places, with bounded work. For one thread. */
public final class CyclePlanner {
  /** Two reports of one true pose differ by up to so many of its tolerances. */
  static final double MARGIN = 2;

  /** Tuning: how often a route that a lookup has searched for is tried for a short cut. */
  private static final int SHORTENINGS = 24;

  /** Tuning: fingers that are read this near to their open position are not moved, in metres. */
  private static final double OPEN_WITHIN = 1e-3;

  final TaskRules rules;

  /** One for each move. */
  final List<Workbench> benches;

  private final Task task;
  private final Kinematics kinematics;

  /** There is a library for each of the task's moves. */
  public CyclePlanner(
      TaskRules rules,
      List<Terminal> starts,
      List<Terminal> goals,
      List<CycleLibrary> libraries,
      Timing timing) {
    this.rules = rules;
    task = rules.task();
    kinematics = new Kinematics(rules.scene().robot());
    benches =
        IntStream.range(0, libraries.size())
            .mapToObj(
                i -> new Workbench(rules.moves().get(i), starts, goals, libraries.get(i), timing))
            .toList();
  }

  /** The lookup of a whole cycle or job. The same question gets the same answer. */
  public Outcome plan(CycleQuestion question) {
    WorkcellState state = atAnyStart(question);
    return task.choosesObjects()
        ? new JobSearch(this, question, state).fromStart()
        : preferringMargin(only(), prover -> new CycleSearch(prover, question, state).fromStart());
  }

  /**
   * The same without a margin, and with any routes for each move and any bound, as a build needs.
   */
  public Outcome plan(CycleQuestion question, List<? extends Router> routers, WorkBound bound) {
    WorkcellState state = atAnyStart(question);
    if (task.choosesObjects()) {
      return new JobSearch(this, question, state, routers, bound).fromStart();
    }
    Prover prover = new Prover(benches.getFirst(), only(), routers.getFirst(), bound, 0);
    return new CycleSearch(prover, question, state).fromStart();
  }

  /**
   * The lookup of a plan that begins at a state, whose objects are the question's. An empty hand
   * that is to finish must be opened before that plan is run, which is proved possible.
   */
  public Outcome plan(CycleQuestion question, WorkcellState given, Aim aim) {
    Held held = given.held();
    boolean opens = held == null && aim.equals(Aim.FINISH);
    double fingers = held != null ? held.grasp().closed() : opens ? opened() : given.fingers();
    WorkcellState state = given.withHand(fingers, held);
    int atHand = objectAtHand(state);
    Departure departure = departure(atHand, state);
    double travel = Math.abs(given.fingers() - fingers) * rules.scene().robot().linkage().lever();
    String atFingers =
        opens && travel > OPEN_WITHIN
            ? departure.inTheWayOfOpening(given.fingers()).orElse(null)
            : null;
    if (atFingers != null) {
      return Outcome.refusal(
          Status.UNCOVERED,
          "the fingers cannot open here, beside " + atFingers + "; take the arm home first");
    }
    Doorway doorway = departure.find().orElse(null);
    if (doorway == null) {
      return Outcome.refusal(
          Status.UNCOVERED,
          "the arm has no safe way out from where it stands: "
              + departure.obstruction()
              + "; guide it clear by hand, or move what is in its way");
    }
    Function<Aim, Outcome> alone =
        toward ->
            search(
                atHand, prover -> new CycleSearch(prover, question, state).from(doorway, toward));
    return aim.equals(Aim.FINISH) && task.choosesObjects()
        ? new JobSearch(this, question, state).from(doorway, () -> alone.apply(Aim.RETURN))
        : alone.apply(aim);
  }

  /** The grip that opens an empty hand where it is. Empty if that is not proved free. */
  public Optional<Grip> opening(WorkcellState given) {
    Departure here = departure(objectAtHand(given), given.withHand(opened(), null));
    return here.inTheWayOfOpening(given.fingers()).isPresent()
        ? Optional.empty()
        : Optional.of(here.opening(given.fingers()));
  }

  /**
   * The stored routes were found for the ends of stretches, and given joints may be far from any.
   */
  static Router searching(Workbench bench) {
    return new SearchingRouter(bench.stored, SHORTENINGS, new SplittableRandom(1));
  }

  Workbench benchOf(int number) {
    return benches.stream()
        .filter(bench -> bench.rules.job.isFor(number))
        .findFirst()
        .orElseThrow();
  }

  private Outcome search(int number, Function<Prover, Outcome> search) {
    Outcome outcome = preferringMargin(number, search);
    Workbench bench = benchOf(number);
    return outcome.status() == Status.UNCOVERED
        ? search
            .apply(new Prover(bench, number, searching(bench), WorkBound.SEARCHING, 0))
            .withoutMargin()
        : outcome;
  }

  /** A refusal costs two searches, since half the margin is tried only where none at all serves. */
  private Outcome preferringMargin(int number, Function<Prover, Outcome> search) {
    Workbench bench = benchOf(number);
    Function<Double, Outcome> with =
        margin ->
            search.apply(new Prover(bench, number, bench.stored, WorkBound.ONE_SEARCH, margin));
    Outcome roomy = with.apply(MARGIN);
    if (roomy.plan() != null) {
      return roomy;
    }
    Outcome bare = with.apply(0.0);
    Outcome half = bare.plan() == null ? bare : with.apply(MARGIN / 2);
    return (half.plan() == null ? bare : half).withoutMargin();
  }

  private Departure departure(int number, WorkcellState state) {
    Workbench bench = benchOf(number);
    return new Departure(new Prover(bench, number, bench.stored, WorkBound.DEPARTING, 0), state);
  }

  /** The task's object that is held, or else the one that stands nearest to the tool. */
  private int objectAtHand(WorkcellState state) {
    if (state.held() != null) {
      return state.held().object();
    }
    Vector3D tool = kinematics.toolPose(state.joints()).apply(Vector3D.ZERO);
    int nearest = only();
    double least = Double.POSITIVE_INFINITY;
    for (Workbench bench : benches) {
      for (int number : bench.rules.job.numbers()) {
        SnappedPose pose = state.object(number);
        double distance =
            pose == null ? least : tool.distance(Vector3D.of(Arrays.copyOf(pose.xyzYaw(), 3)));
        nearest = distance < least ? number : nearest;
        least = Math.min(least, distance);
      }
    }
    return nearest;
  }

  /** The object of a task that has no choice. */
  private int only() {
    return task.moves().getFirst().object();
  }

  private double opened() {
    return task.moves().getFirst().opened();
  }

  /** Its joints are those of the start that the search chooses. */
  private WorkcellState atAnyStart(CycleQuestion question) {
    return new WorkcellState(new double[0], opened(), null, question.objects());
  }
}
