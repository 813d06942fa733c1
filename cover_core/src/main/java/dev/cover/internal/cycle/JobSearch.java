package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One search for the order of a job. It goes depth first, and each step is a {@link CycleSearch}.
 *
 * <p>Taking an object away hinders nothing, so any object that can be picked will do. Filling a
 * spot may, so the {@link Backlog} offers the harmless spots first. The search goes back to try
 * another spot only if an object is left because of one that the job itself has set down.
 */
final class JobSearch {
  /** Tuning: the searches for new routes, where no stored one leads on from given joints. */
  static final int MAX_NEW_SEARCHES = 2;

  /**
   * Tuning: the searches that may follow the first whole order, beside two for each object in it.
   */
  private static final int BACKTRACKING = 32;

  /** How one search is made, and what has failed in that way. */
  private record Effort(
      List<? extends Router> routers, WorkBound bound, double margin, Setbacks setbacks) {}

  /** A part of the job. Its step holds all that has been done; it is null before the first. */
  private record Node(
      WorkcellState state, List<Doorway> from, @Nullable Step step, int moved, boolean hasMargin) {}

  private record Choice(int move, Step step, boolean hasMargin) {}

  /** An order that can go no further, with why each object that still waits does. */
  private record Leaf(
      int moved,
      @Nullable Plan plan,
      boolean isDone,
      WorkcellState state,
      Map<Integer, Failure> left) {}

  private final CyclePlanner planner;
  private final Task task;
  private final CycleQuestion question;
  private final WorkcellState first;
  private final List<Effort> efforts;
  private final Set<List<Object>> visited = new HashSet<>();
  private List<Doorway> goals = List.of();
  private int searchesLeft;
  private int newSearchesLeft;
  private @Nullable Leaf best;

  /** One that prefers the margin for noise, and then half of it. */
  JobSearch(CyclePlanner planner, CycleQuestion question, WorkcellState first) {
    this(
        planner,
        question,
        first,
        planner.benches.stream().map(bench -> bench.stored).toList(),
        WorkBound.ONE_SEARCH,
        List.of(CyclePlanner.MARGIN, CyclePlanner.MARGIN / 2, 0.0));
  }

  /** One with no margin, and a router for each move. */
  JobSearch(
      CyclePlanner planner,
      CycleQuestion question,
      WorkcellState first,
      List<? extends Router> routers,
      WorkBound bound) {
    this(planner, question, first, routers, bound, List.of(0.0));
  }

  private JobSearch(
      CyclePlanner planner,
      CycleQuestion question,
      WorkcellState first,
      List<? extends Router> routers,
      WorkBound bound,
      List<Double> margins) {
    this.planner = planner;
    this.question = question;
    this.first = first;
    task = planner.rules.task();
    efforts =
        margins.stream()
            .map(margin -> new Effort(routers, bound, margin, new Setbacks(first.objects().size())))
            .toList();
    searchesLeft = WorkBound.searchesOf(task);
  }

  Outcome fromStart() {
    if (task.isJob() && new Backlog(planner.rules, question, first).isDone()) {
      extend(new Node(first, List.of(), null, 0, true));
      return outcome(Objects.requireNonNull(best).plan());
    }
    Prover prover = atEnds();
    return FreeEnds.search(
        prover,
        prover.bench.starts,
        question.starts(),
        prover.passage(first),
        Status.START_BLOCKED,
        starts -> search(prover, starts));
  }

  /** From the joints of the first state. A job that is done has only its way back to plan. */
  Outcome from(Doorway departure, Supplier<Outcome> wayBack) {
    if (task.isJob() && new Backlog(planner.rules, question, first).isDone()) {
      extend(new Node(first, List.of(), null, 0, true));
      Outcome back = wayBack.get();
      return back.plan() == null ? back : outcome(back.plan());
    }
    newSearchesLeft = MAX_NEW_SEARCHES;
    return search(atEnds(), List.of(departure));
  }

  private Prover atEnds() {
    Workbench bench = planner.benches.getFirst();
    return new Prover(bench, bench.rules.number, bench.stored, WorkBound.ONE_SEARCH, 0);
  }

  /** An object of the job may be gone by its end, so none of those is proved to block a goal. */
  private Outcome search(Prover prover, List<Doorway> from) {
    WorkcellState cleared = first.withHand(prover.rules.job.opened(), null);
    for (PickAndPlace move : task.moves()) {
      for (int number : move.numbers()) {
        cleared = cleared.with(number, null);
      }
    }
    return FreeEnds.search(
        prover,
        prover.bench.goals,
        question.goals(),
        prover.passage(cleared),
        Status.GOALS_BLOCKED,
        free -> {
          goals = free;
          extend(new Node(first, from, null, 0, true));
          return outcome(Objects.requireNonNull(best).plan());
        });
  }

  /** Tries each spot in turn for the next object, and returns whether the whole search is over. */
  private boolean extend(Node node) {
    Backlog backlog = new Backlog(planner.rules, question, node.state());
    if (!visited.add(List.of(backlog.filled(), node.moved()))) {
      return false;
    }
    Map<Integer, Failure> failures = new TreeMap<>();
    List<BitSet> tried = task.moves().stream().map(_ -> new BitSet()).toList();
    boolean isOver = !task.isJob() && node.moved() > 0;
    while (!isOver && searchesLeft > 0) {
      Choice choice = choose(node, backlog, tried, failures);
      if (choice == null) {
        break;
      }
      Step step = node.step() == null ? choice.step() : choice.step().following(node.step());
      tried.get(choice.move()).set(step.spot());
      if (extend(
          new Node(
              step.after(),
              List.of(step.retreat()),
              step,
              node.moved() + 1,
              node.hasMargin() && choice.hasMargin()))) {
        return true;
      }
    }
    return (best == null || node.moved() >= best.moved()) && conclude(node, backlog, failures);
  }

  private @Nullable Choice choose(
      Node node, Backlog backlog, List<BitSet> tried, Map<Integer, Failure> failures) {
    for (Backlog.Tier tier : Backlog.Tier.values()) {
      List<List<Integer>> spots =
          IntStream.range(0, tried.size())
              .mapToObj(
                  move ->
                      candidates(node, backlog, move).isEmpty()
                          ? List.<Integer>of()
                          : backlog.spots(move, tier).stream()
                              .filter(spot -> !tried.get(move).get(spot))
                              .toList())
              .toList();
      for (Effort effort : efforts) {
        Choice choice = choose(node, backlog, spots, effort, failures);
        if (choice != null) {
          return choice;
        }
      }
      if (node.moved() == 0 && newSearchesLeft > 0) {
        Choice choice = choose(node, backlog, spots, withNewRoutes(), failures);
        if (choice != null) {
          return choice;
        }
      }
    }
    return null;
  }

  private Effort withNewRoutes() {
    List<Router> routers = planner.benches.stream().map(CyclePlanner::searching).toList();
    return new Effort(routers, WorkBound.SEARCHING, 0, new Setbacks(first.objects().size()));
  }

  private @Nullable Choice choose(
      Node node,
      Backlog backlog,
      List<List<Integer>> spots,
      Effort effort,
      Map<Integer, Failure> failures) {
    boolean isNew = !efforts.contains(effort);
    for (int move = 0; move < spots.size(); move++) {
      for (int number :
          spots.get(move).isEmpty() ? List.<Integer>of() : candidates(node, backlog, move)) {
        Failure known =
            isNew ? failures.get(number) : effort.setbacks().failureOf(number, node.state());
        boolean isWorthIt =
            isNew
                ? known != null && known.obstructions().hasMetRoute() && newSearchesLeft-- > 0
                : known == null;
        if (!isWorthIt || searchesLeft == 0 || !backlog.whyBarred(move, number).isEmpty()) {
          Optional.ofNullable(known).ifPresent(failure -> failures.put(number, failure));
          continue;
        }
        searchesLeft--;
        Prover prover =
            new Prover(
                planner.benches.get(move),
                number,
                effort.routers().get(move),
                effort.bound(),
                effort.margin(),
                effort.setbacks());
        CycleSearch search =
            new CycleSearch(
                prover,
                question,
                node.state(),
                backlog.occupancy(move),
                spots.get(move),
                !task.isJob());
        Step step = search.step(node.from(), goals).orElse(null);
        if (step != null) {
          return new Choice(move, step, effort.equals(efforts.getFirst()));
        }
        Failure failure = search.failure();
        failures.put(number, failure);
        if (failure.obstructions().areAllAtPick() && !prover.bench.scratch.isSpent()) {
          effort.setbacks().add(number, failure, node.state());
        }
      }
    }
    return null;
  }

  private List<Integer> candidates(Node node, Backlog backlog, int move) {
    Held held = node.state().held();
    if (held == null) {
      return backlog.waiting(move);
    }
    return task.moves().get(move).isFor(held.object()) ? List.of(held.object()) : List.of();
  }

  /** Keeps an order if it is the best so far, and returns whether no other could do better. */
  private boolean conclude(Node node, Backlog backlog, Map<Integer, Failure> failures) {
    Map<Integer, Failure> left = new TreeMap<>();
    for (int move = 0; move < task.moves().size(); move++) {
      for (int number : candidates(node, backlog, move)) {
        String barred = backlog.whyBarred(move, number);
        Failure failure = failures.get(number);
        if (node.state().held() == null && !barred.isEmpty()) {
          failure = Failure.of(barred);
        } else if (failure == null) {
          failure =
              Failure.of(
                  searchesLeft == 0
                      ? "the bound on the work was reached"
                      : backlog.occupancy(move).whyNoneIsOpen());
        }
        left.put(number, failure);
      }
    }
    boolean isDone = task.isJob() ? backlog.isDone() : node.moved() > 0;
    if (best == null || node.moved() > best.moved()) {
      planner.benches.forEach(bench -> bench.allow(WorkBound.ONE_SEARCH));
      Plan plan = node.step() == null ? null : node.step().plan().orElse(null);
      if (plan == null && node.step() != null) {
        return false;
      }
      best =
          new Leaf(
              node.moved(),
              plan == null || node.hasMargin() ? plan : plan.withoutMargin(),
              isDone,
              node.state(),
              left);
      searchesLeft = Math.min(searchesLeft, BACKTRACKING + 2 * node.moved());
    }
    return isDone
        || searchesLeft == 0
        || left.values().stream().noneMatch(failure -> isOwnDoing(failure, node.state()));
  }

  /** Whether an object that the job has set down is in the way. */
  private boolean isOwnDoing(Failure failure, WorkcellState state) {
    Set<String> names = failure.obstructions().names();
    for (int number = 0; number < state.objects().size(); number++) {
      SnappedPose pose = state.object(number);
      if (pose != null
          && !pose.equals(first.object(number))
          && names.contains(pose.obstacle().name())) {
        return true;
      }
    }
    return false;
  }

  private Outcome outcome(@Nullable Plan plan) {
    Leaf leaf = Objects.requireNonNull(best);
    Status status =
        leaf.isDone() ? Status.SOLVED : plan == null ? Status.UNCOVERED : Status.PARTIAL;
    int unrouted =
        leaf.isDone()
            ? 0
            : (int) leaf.left().values().stream().filter(Failure::isGraspable).count();
    return new Outcome(
        status,
        plan,
        unrouted,
        () -> leaf.isDone() ? "" : explain(leaf),
        () -> task.isJob() ? left(leaf) : List.of());
  }

  private String explain(Leaf leaf) {
    if (leaf.left().isEmpty()) {
      return "no " + planner.benches.getFirst().rules.object.className() + " is there to be picked";
    }
    return leaf.left().entrySet().stream()
        .map(
            entry -> {
              String name = planner.rules.scene().movable().get(entry.getKey()).name();
              String why = entry.getValue().explanation().get();
              return why.contains(name) ? why : name + " is left: " + why;
            })
        .collect(Collectors.joining(". "));
  }

  private List<Outcome.Left> left(Leaf leaf) {
    List<Outcome.Left> left = new ArrayList<>();
    leaf.left()
        .forEach(
            (number, failure) -> {
              SnappedPose pose = leaf.state().object(number);
              if (pose != null) {
                String message = failure.explanation().get();
                left.add(
                    new Outcome.Left(
                        pose,
                        message,
                        failure.obstructions().mainCause(planner.rules.scene()).orElse(message)));
              }
            });
    return left;
  }
}
