package dev.cover.internal.builder.cycle;

import dev.cover.Status;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.cycle.SearchingRouter;
import dev.cover.internal.cycle.StoredRoutes;
import dev.cover.internal.cycle.TaskRules;
import dev.cover.internal.cycle.Timing;
import dev.cover.internal.cycle.WorkBound;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds one task that picks and places. It asks lookups about random arrangements, searches where
 * they fail, and stores the routes that it found. Fresh arrangements then measure the coverage.
 */
public final class CycleBuilder {
  /**
   * Tuning: objects to be moved in one round, whose routes are all added at its end, and the parts
   * into which that is dealt.
   */
  private static final int ROUND = 256;

  private static final int BATCHES = 16;
  private static final int MAX_ROUNDS = 64;

  /**
   * Tuning: a share is judged on so many objects that this many may fail at the target. Growth
   * looks back over that many, and the coverage is measured on as many new ones.
   */
  private static final double FAILURES_AT_TARGET = 4;

  private static final int MAX_WINDOW_ROUNDS = 32;

  /** Tuning: an absence gets this much less, unless the task is graspable in under that share. */
  private static final int ABSENCE_DISCOUNT = 8;

  private static final double SELDOM = 0.05;

  private static final int SHORTENINGS = 120;
  private static final WorkBound SEARCH_BOUND =
      new WorkBound(WorkBound.ONE_SEARCH.attempts(), WorkBound.ONE_SEARCH.releases(), 150_000);

  /** Tuning: the share of the time that finding the postures may take. */
  private static final double PREPARING = 0.6;

  /** The share of the rest that growth may take. */
  private static final double GROWING = 0.7;

  /** Tuning: the share of that which the sample may take, where something else follows it. */
  private static final double SAMPLING = 0.6;

  /** Tuning: a search may fail by chance, and a new route may crowd out an older one. */
  private static final int DEMAND_PASSES = 6;

  private final TaskRules rules;
  private final Task task;
  private final Terminals terminals;
  private final BuildOptions options;
  private final Workers workers;
  private final Deadline deadline;
  private final BuildListener listener;
  private final Preparation preparation;
  private final SplittableRandom random;
  private final List<Double> growth = new ArrayList<>();

  /** The arrangements in a round, and the rounds on which a share is judged. */
  private final int round;

  private final int windowRounds;

  /** The sets of classes that are taken away. */
  private final List<List<String>> absences;

  private List<CycleLibrary> libraries;
  private double graspableShare;

  /**
   * What became of one arrangement.
   *
   * @param movable the objects that new routes would have moved, if that is more
   * @param lessons for each move
   */
  private record Trial(
      boolean isSolved,
      boolean isGraspable,
      int moved,
      int movable,
      int objects,
      List<List<SearchingRouter.Found>> lessons) {}

  /**
   * Finds the postures and releases.
   *
   * @throws dev.cover.BadInputException as {@link FirstLibraries} does
   */
  public CycleBuilder(
      Scene scene,
      Task task,
      Terminals terminals,
      BuildOptions options,
      Workers workers,
      Deadline deadline,
      BuildListener listener) {
    this.deadline = deadline;
    this.task = task;
    this.terminals = terminals;
    this.options = options;
    this.workers = workers;
    this.listener = listener;
    rules = TaskRules.of(scene, task);
    random = new SplittableRandom(options.seed());
    int objects =
        task.isJob() ? task.moves().stream().mapToInt(move -> move.numbers().length).sum() : 1;
    round = Math.max(BATCHES, ROUND / objects);
    double needed = FAILURES_AT_TARGET / (1 - options.target());
    windowRounds =
        (int)
            Math.clamp(
                Math.ceil(needed / ROUND),
                1,
                Math.min(
                    MAX_WINDOW_ROUNDS, Math.ceilDiv(MAX_WINDOW_ROUNDS * ROUND, round * objects)));
    absences = absencesOf(scene, task);
    preparation = new Preparation(task.name(), workers, deadline.portion(PREPARING), listener);
    libraries = new FirstLibraries(rules, terminals, preparation, options.seed(), listener).find();
    if (preparation.isCutShort()) {
      listener.warn(
          "task %s had no time to find all its postures, so it may cover less and move more slowly; give a longer --budget"
              .formatted(Text.quote(task.name())));
    }
  }

  private static List<List<String>> absencesOf(Scene scene, Task task) {
    List<String> spare =
        scene.classNames().stream()
            .filter(
                name -> {
                  int number = scene.numbersOf(name)[0];
                  return task.moves().stream()
                      .noneMatch(move -> move.isFor(number) || move.standsOn(number));
                })
            .toList();
    return Stream.concat(
            spare.stream().map(List::of), Stream.of(spare).filter(all -> all.size() > 1))
        .toList();
  }

  public TaskRoadmap build() {
    List<CycleQuestion> demanded = demanded();
    Deadline growing = deadline.portion(GROWING);
    boolean isAlone = demanded.isEmpty() && absences.isEmpty();
    StopReason reason =
        grow(this::sample, windowRounds, growth, isAlone ? growing : growing.portion(SAMPLING));
    int absenceRounds =
        graspableShare < SELDOM ? windowRounds : Math.ceilDiv(windowRounds, ABSENCE_DISCOUNT);
    if (!absences.isEmpty() && !growing.isExpired()) {
      Deadline own = demanded.isEmpty() ? growing : growing.portion(SAMPLING);
      grow(
          source -> sample(source).without(absences.get(source.nextInt(absences.size()))),
          absenceRounds,
          new ArrayList<>(),
          own);
      reason = own.isExpired() ? own.reason() : reason;
    }
    reason = learnFrom(demanded, growing) ? reason : growing.reason();
    List<Trial> trials = measure(this::sample, windowRounds, "the coverage");
    List<CycleRoadmap.Absence> without = new ArrayList<>();
    for (List<String> classes : deadline.isExpired() ? List.<List<String>>of() : absences) {
      List<Trial> own =
          measure(
              source -> sample(source).without(classes),
              Math.ceilDiv(absenceRounds, absences.size()),
              "it without " + ErrorMessages.list(classes));
      without.add(new CycleRoadmap.Absence(classes, share(own, Trial::isSolved)));
    }
    return new CycleRoadmap(
        task,
        terminals.starts(),
        terminals.goals(),
        libraries,
        share(trials, Trial::isSolved),
        share(trials, Trial::isGraspable),
        trials.stream()
            .mapToDouble(trial -> (double) trial.moved() / Math.max(1, trial.objects()))
            .average()
            .orElse(0),
        List.copyOf(without),
        growth.stream().mapToDouble(share -> share).toArray(),
        deadline.isExpired() || preparation.isCutShort() ? deadline.reason() : reason);
  }

  private CycleQuestion sample(SplittableRandom source) {
    return CycleQuestion.sample(rules, terminals.starts().size(), terminals.goals().size(), source);
  }

  private List<Trial> measure(
      Function<SplittableRandom, CycleQuestion> questions, int rounds, String what) {
    List<Trial> trials = new ArrayList<>();
    do {
      listener.stage(
          "%s: measuring %s, %d %%"
              .formatted(task.name(), what, 100 * trials.size() / (rounds * round)));
      trials.addAll(round(questions, /* learns= */ false, deadline));
    } while (trials.size() < rounds * round && !deadline.isExpired());
    return trials;
  }

  /** Adds the share that is solved after each round to a list. */
  private StopReason grow(
      Function<SplittableRandom, CycleQuestion> questions,
      int rounds,
      List<Double> shares,
      Deadline deadline) {
    int window = rounds * round;
    List<Trial> all = new ArrayList<>();
    for (int done = 0;
        done < Math.min(MAX_ROUNDS, 2 * MAX_WINDOW_ROUNDS * rounds / windowRounds);
        done++) {
      List<Trial> trials = round(questions, /* learns= */ true, deadline);
      learn(trials);
      all.addAll(trials);
      List<Trial> recent = all.subList(Math.max(0, all.size() - window), all.size());
      shares.add(share(recent, Trial::isSolved).value());
      graspableShare = share(recent, Trial::isGraspable).value();
      listener.progress(task.name(), "growing", growth.getLast(), routeCount());
      if (deadline.isExpired()) {
        return deadline.reason();
      }
      int movable = recent.stream().mapToInt(Trial::movable).sum();
      if (all.size() >= window
          && recent.stream().mapToInt(Trial::moved).sum() >= options.target() * movable
          && movable > 0) {
        return StopReason.TARGET;
      }
      if (all.size() >= window
          && recent.stream().flatMap(trial -> trial.lessons().stream()).allMatch(List::isEmpty)) {
        return StopReason.EXHAUSTED;
      }
    }
    return StopReason.LIMIT;
  }

  private void learn(List<Trial> trials) {
    List<CycleLibrary> grown = new ArrayList<>();
    for (CycleLibrary library : libraries) {
      List<List<CycleLibrary.Route>> routes =
          library.routes().stream().<List<CycleLibrary.Route>>map(ArrayList::new).toList();
      trials.stream()
          .filter(trial -> !trial.lessons().isEmpty())
          .flatMap(trial -> trial.lessons().get(grown.size()).stream())
          .forEach(found -> found.trip().of(routes).add(found.route()));
      grown.add(library.withRoutes(routes));
    }
    libraries = List.copyOf(grown);
  }

  private int routeCount() {
    return libraries.stream().mapToInt(CycleLibrary::routeCount).sum();
  }

  /** The whole cycle or job of each demand in which there is something to pick. */
  private List<CycleQuestion> demanded() {
    return options.demands().on(task, terminals.starts(), terminals.goals()).stream()
        .filter(
            demand ->
                task.choosesObjects()
                    || demand.objects().get(task.moves().getFirst().object()) != null)
        .map(
            demand ->
                new CycleQuestion(
                    demand.objects(),
                    demand.starts().stream().mapToInt(start -> start).toArray(),
                    demand.goals().stream().mapToInt(goal -> goal).toArray(),
                    demand.grasps(),
                    demand.spots(),
                    Map.of()))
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
        isAnyRefused |= trial.moved() < trial.movable();
        if (!trial.lessons().isEmpty()) {
          learn(List.of(trial));
          planner = planner(new Timing.Proved());
          listener.progress(task.name(), "covering the lines", growth.getLast(), routeCount());
        }
      }
    }
    return true;
  }

  private CyclePlanner planner(Timing timing) {
    return new CyclePlanner(rules, terminals.starts(), terminals.goals(), libraries, timing);
  }

  /** Past the deadline a batch makes only its first trial, and only the first batch learns. */
  private List<Trial> round(
      Function<SplittableRandom, CycleQuestion> questions, boolean learns, Deadline deadline) {
    List<SplittableRandom> sources = Stream.generate(random::split).limit(round).toList();
    return workers
        .mapBatches(
            sources,
            Math.ceilDiv(round, BATCHES),
            batch -> {
              if (learns && deadline.isExpired() && !batch.contains(sources.getFirst())) {
                return List.<Trial>of();
              }
              CyclePlanner planner = planner(learns ? Timing.ROUGH : new Timing.Proved());
              List<Trial> trials = new ArrayList<>();
              do {
                SplittableRandom source = batch.get(trials.size());
                trials.add(trial(planner, questions.apply(source), source, learns));
              } while (trials.size() < batch.size() && !deadline.isExpired());
              return trials;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private Trial trial(
      CyclePlanner planner, CycleQuestion question, SplittableRandom source, boolean learns) {
    List<StoredRoutes> stored =
        libraries.stream()
            .map(library -> new StoredRoutes(rules.scene().robot(), library.routes()))
            .toList();
    // A cycle's lookup includes this search, so it solves at least as much. A job's order may
    // differ.
    Outcome lookup =
        learns || !task.isJob()
            ? planner.plan(question, stored, WorkBound.ONE_SEARCH)
            : planner.plan(question);
    int objects =
        task.isJob()
            ? (int)
                IntStream.range(0, question.objects().size())
                    .filter(i -> question.objects().get(i) != null && task.moveOf(i).isPresent())
                    .count()
            : 1;
    boolean isSolved = lookup.status() == Status.SOLVED;
    boolean mayGain = task.isJob() ? lookup.unrouted() > 0 : lookup.status() == Status.UNCOVERED;
    if (!learns || !mayGain) {
      return new Trial(
          isSolved, lookup.isGraspable(), lookup.moved(), lookup.moved(), objects, List.of());
    }
    List<SearchingRouter> routers =
        stored.stream().map(first -> new SearchingRouter(first, SHORTENINGS, source)).toList();
    Outcome searched = planner.plan(question, routers, SEARCH_BOUND);
    return new Trial(
        false,
        searched.isGraspable(),
        lookup.moved(),
        Math.max(lookup.moved(), searched.moved() + searched.unrouted()),
        objects,
        searched.moved() > lookup.moved()
            ? routers.stream().map(SearchingRouter::found).toList()
            : List.of());
  }

  private static Coverage.Estimate share(List<Trial> trials, Predicate<Trial> which) {
    return Coverage.Estimate.of((int) trials.stream().filter(which).count(), trials.size());
  }
}
