package dev.cover.internal.builder.cycle;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.endpoints.WeightCheck;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.cycle.Router;
import dev.cover.internal.cycle.SearchingRouter;
import dev.cover.internal.cycle.StoredRoutes;
import dev.cover.internal.cycle.Timing;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Builds one pick-and-place task. It asks lookups about random arrangements, searches where they
 * fail, and stores the routes that it found. Fresh arrangements then measure the coverage.
 */
public final class CycleBuilder {
  /** Tuning: arrangements in one round, whose routes are all added at its end, and in one job. */
  private static final int ROUND = 256;

  private static final int BATCH = 16;
  private static final int MAX_ROUNDS = 64;

  /**
   * Tuning: a share is judged on so many arrangements that this many may fail at the target. Growth
   * looks back over that many, and the coverage is measured on as many new ones.
   */
  private static final double FAILURES_AT_TARGET = 4;

  private static final int MAX_WINDOW_ROUNDS = 32;

  private static final int SHORTENINGS = 120;
  private static final CyclePlanner.WorkBound SEARCH_BOUND =
      new CyclePlanner.WorkBound(
          CyclePlanner.ONE_SEARCH.attempts(), CyclePlanner.ONE_SEARCH.releases(), 150_000);

  /** The share of the time that growth may take. */
  private static final double GROWING = 0.7;

  /** Tuning: the share of that which the sample may take, where there are demands too. */
  private static final double SAMPLING = 0.6;

  /** Tuning: a search may fail by chance, and a new route may crowd out an older one. */
  private static final int DEMAND_PASSES = 6;

  private final ContactRules rules;
  private final Terminals terminals;
  private final BuildOptions options;
  private final Workers workers;
  private final BuildListener listener;
  private final SplittableRandom random;
  private final List<Double> growth = new ArrayList<>();
  private final int window;
  private CycleLibrary library;

  /** What became of one arrangement. */
  private record Trial(
      boolean isSolved, boolean isGraspable, List<SearchingRouter.Found> lessons) {}

  /**
   * Finds the postures and releases.
   *
   * @throws BadInputException if the arm can take no grasp to any spot, or reach the object nowhere
   */
  public CycleBuilder(
      Scene scene,
      Task task,
      Terminals terminals,
      BuildOptions options,
      Workers workers,
      BuildListener listener) {
    this.terminals = terminals;
    this.options = options;
    this.workers = workers;
    this.listener = listener;
    rules = new ContactRules(scene, task);
    random = new SplittableRandom(options.seed());
    window =
        ROUND
            * (int)
                Math.clamp(
                    Math.ceil(FAILURES_AT_TARGET / (1 - options.target()) / ROUND),
                    1,
                    MAX_WINDOW_ROUNDS);
    PostureSampler sampler = new PostureSampler(rules, terminals, workers, options.seed());
    List<CycleLibrary.Release> releases = sampler.releases();
    checkSpots(releases);
    checkWeight(releases);
    PostureGrid grid = sampler.grid(releases);
    if (grid.cells().stream().allMatch(List::isEmpty)) {
      throw refusal(
          "can reach no grasp of "
              + Text.quote(rules.object.name())
              + " anywhere in its region. Move the region, or give other grasps");
    }
    library =
        new CycleLibrary(
            grid, releases, List.of(List.of(), List.of(), List.of()), Coverage.Estimate.of(0, 1));
  }

  /** Refuses an object that is too heavy at the spots, with every grasp. */
  private void checkWeight(List<CycleLibrary.Release> releases) {
    if (rules.task.arm().dynamics().isEmpty()) {
      return;
    }
    List<Optional<String>> problems = new ArrayList<>();
    for (int grasp : releases.stream().map(CycleLibrary.Release::grasp).distinct().toList()) {
      List<double[]> choices =
          releases.stream()
              .filter(release -> release.grasp() == grasp)
              .map(CycleLibrary.Release::q)
              .toList();
      problems.add(WeightCheck.problem(rules.job.grasps().get(grasp).holding(), choices, choices));
    }
    if (problems.stream().allMatch(Optional::isPresent)) {
      throw refusal(
          "cannot hold "
              + Text.quote(rules.object.name())
              + " at a spot: "
              + problems.getFirst().orElseThrow());
    }
  }

  public TaskRoadmap build(Deadline deadline) {
    List<CycleQuestion> demanded = demanded();
    Deadline growing = deadline.portion(GROWING);
    StopReason reason = grow(demanded.isEmpty() ? growing : growing.portion(SAMPLING));
    reason = learnFrom(demanded, growing) ? reason : growing.reason();
    List<Trial> trials = new ArrayList<>();
    do {
      trials.addAll(round(/* learns= */ false, deadline));
    } while (trials.size() < window && !deadline.isExpired());
    reason = trials.size() < window ? deadline.reason() : reason;
    Coverage.Estimate solved = Coverage.Estimate.of(count(trials, Trial::isSolved), trials.size());
    Coverage.Estimate graspable =
        Coverage.Estimate.of(count(trials, Trial::isGraspable), trials.size());
    return new CycleRoadmap(
        rules.task,
        terminals.starts(),
        terminals.goals(),
        new CycleLibrary(library.postures(), library.releases(), library.routes(), graspable),
        solved,
        growth.stream().mapToDouble(share -> share).toArray(),
        reason);
  }

  private StopReason grow(Deadline deadline) {
    List<Trial> all = new ArrayList<>();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      List<Trial> trials = round(/* learns= */ true, deadline);
      learn(trials);
      all.addAll(trials);
      List<Trial> recent = all.subList(Math.max(0, all.size() - window), all.size());
      growth.add((double) count(recent, Trial::isSolved) / recent.size());
      listener.progress(rules.task.name(), "growing", growth.getLast(), library.routeCount());
      if (deadline.isExpired()) {
        return deadline.reason();
      }
      int graspable = count(recent, Trial::isGraspable);
      if (all.size() >= window
          && count(recent, Trial::isSolved) >= options.target() * graspable
          && graspable > 0) {
        return StopReason.TARGET;
      }
      if (all.size() >= window && recent.stream().allMatch(trial -> trial.lessons().isEmpty())) {
        return StopReason.EXHAUSTED;
      }
    }
    return StopReason.LIMIT;
  }

  private void learn(List<Trial> trials) {
    List<List<CycleLibrary.Route>> routes =
        library.routes().stream().<List<CycleLibrary.Route>>map(ArrayList::new).toList();
    trials.forEach(
        trial -> trial.lessons().forEach(found -> found.trip().of(routes).add(found.route())));
    library = library.withRoutes(routes);
  }

  /** The whole cycle of each demand in which the object stands. */
  private List<CycleQuestion> demanded() {
    return options.demands().on(rules.task, terminals.starts(), terminals.goals()).stream()
        .filter(demand -> demand.objects().get(rules.job.object()) != null)
        .map(
            demand ->
                new CycleQuestion(
                    demand.objects(),
                    demand.starts().stream().mapToInt(start -> start).toArray(),
                    demand.goals().stream().mapToInt(goal -> goal).toArray(),
                    demand.grasps(),
                    demand.spots()))
        .toList();
  }

  /**
   * Makes trials of the demands, which count towards no figure. They come last and one at a time,
   * so that the sample's routes do not crowd theirs out, and like ones share a route.
   *
   * @return false if the deadline cut it short
   */
  private boolean learnFrom(List<CycleQuestion> demanded, Deadline deadline) {
    boolean isAnyRefused = true;
    for (int pass = 0; pass < DEMAND_PASSES && isAnyRefused; pass++) {
      isAnyRefused = false;
      CyclePlanner planner = planner(new Timing.Proved());
      for (CycleQuestion question : demanded) {
        if (deadline.isExpired()) {
          return false;
        }
        Trial trial = trial(planner, question, random.split(), /* learns= */ true);
        isAnyRefused |= !trial.isSolved() && trial.isGraspable();
        if (!trial.lessons().isEmpty()) {
          learn(List.of(trial));
          planner = planner(new Timing.Proved());
          listener.progress(
              rules.task.name(), "covering the lines", growth.getLast(), library.routeCount());
        }
      }
    }
    return true;
  }

  private CyclePlanner planner(Timing timing) {
    return new CyclePlanner(rules, terminals.starts(), terminals.goals(), library, timing);
  }

  /** Past the deadline, each job makes only its first trial. */
  private List<Trial> round(boolean learns, Deadline deadline) {
    List<SplittableRandom> sources = Stream.generate(random::split).limit(ROUND).toList();
    return workers
        .mapBatches(
            sources,
            BATCH,
            batch -> {
              CyclePlanner planner = planner(learns ? Timing.ROUGH : new Timing.Proved());
              List<Trial> trials = new ArrayList<>();
              do {
                SplittableRandom source = batch.get(trials.size());
                CycleQuestion question =
                    CycleQuestion.sample(
                        rules, terminals.starts().size(), terminals.goals().size(), source);
                trials.add(trial(planner, question, source, learns));
              } while (trials.size() < batch.size() && !deadline.isExpired());
              return trials;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private Trial trial(
      CyclePlanner planner, CycleQuestion question, SplittableRandom source, boolean learns) {
    Router stored = new StoredRoutes(rules.robot(), library.routes());
    // A lookup includes this search, so it solves at least as much.
    CyclePlanner.Result lookup = planner.plan(question, stored, CyclePlanner.ONE_SEARCH);
    if (!learns || lookup.status() != Status.UNCOVERED) {
      return new Trial(lookup.plan() != null, lookup.isGraspable(), List.of());
    }
    SearchingRouter router = new SearchingRouter(stored, SHORTENINGS, source);
    CyclePlanner.Result searched = planner.plan(question, router, SEARCH_BOUND);
    return new Trial(
        false, searched.isGraspable(), searched.plan() == null ? List.of() : router.found());
  }

  private static int count(List<Trial> trials, Predicate<Trial> which) {
    return (int) trials.stream().filter(which).count();
  }

  private void checkSpots(List<CycleLibrary.Release> releases) {
    if (releases.isEmpty()) {
      throw refusal(
          "can reach no spot with any grasp, clear of the fixed bodies. Move the spots, or allow them more yaw");
    }
    for (int i = 0; i < rules.job.spots().size(); i++) {
      int spot = i;
      if (releases.stream().noneMatch(release -> release.spot() == spot)) {
        listener.warn(
            "spot %s of task %s cannot be reached with any grasp. It is left out"
                .formatted(
                    Text.quote(rules.job.spots().get(spot).name()), Text.quote(rules.task.name())));
      }
    }
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(
        rules.scene.name() + ": in task " + Text.quote(rules.task.name()) + ", the arm " + problem);
  }
}
