package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** One search for a plan. It puts the stages together, and the first whole plan is the answer. */
final class CycleSearch {
  private final CyclePlanner planner;
  private final ContactRules rules;
  private final PickAndPlace job;
  private final CycleQuestion question;
  private final Prover prover;
  private final WorkcellState state;
  private boolean isGraspable;

  CycleSearch(CyclePlanner planner, CycleQuestion question, Prover prover) {
    this.planner = planner;
    this.question = question;
    this.prover = prover;
    rules = planner.rules;
    job = rules.job;
    state = new WorkcellState(new double[0], job.opened(), null, question.objects());
  }

  CyclePlanner.Result run() {
    Passage reach = prover.passage(state);
    WorkcellState cleared = state.with(job.object(), null);
    List<Doorway> starts = free(planner.starts, question.starts(), reach);
    List<Doorway> goals = free(planner.goals, question.goals(), prover.passage(cleared));
    if (starts.isEmpty()) {
      return blocked(Status.START_BLOCKED, planner.starts, question.starts(), state);
    }
    if (goals.isEmpty()) {
      return blocked(Status.GOALS_BLOCKED, planner.goals, question.goals(), cleared);
    }
    Plan plan = fetch(reach, starts, goals).orElse(null);
    boolean ranOut = prover.hasRunOut();
    return plan != null
        ? new CyclePlanner.Result(Status.SOLVED, plan, true, () -> "")
        : new CyclePlanner.Result(
            Status.UNCOVERED, null, isGraspable, () -> prover.obstructions.describe(rules, ranOut));
  }

  /** Connect, pick, connect, place and connect. It takes the candidates for the pick in turn. */
  private Optional<Plan> fetch(Passage reach, List<Doorway> starts, List<Doorway> goals) {
    SnappedPose standing = Objects.requireNonNull(state.object(job.object()));
    Pick pick = new Pick(prover, reach, job.pick(), standing);
    Map<Candidates.Hold, Place> places = new HashMap<>();
    Map<Candidates.Hold, Boolean> hasRoom = new HashMap<>();
    Candidates candidates =
        new Candidates(job, planner.library.postures(), standing.xyzYaw(), prover.obstructions);
    for (Candidates.Candidate next = candidates.take();
        next != null && !prover.hasRunOut();
        next = candidates.take()) {
      Candidates.Hold hold = next.hold();
      Held load = rules.held(job.grasps().get(hold.grasp()), hold.turn(), standing.excess());
      // A round object is the same load at every turn.
      Place place =
          places.computeIfAbsent(
              rules.isRound() ? new Candidates.Hold(hold.grasp(), 0) : hold,
              _ -> onSpots(Pick.after(state, load), load, goals));
      Stance stance = pick.stance(load, next.seed());
      if (!question.allows(load.grasp())
          || !hasRoom.computeIfAbsent(hold, _ -> pick.hasRoom(load, stance, place.carry))
          || place.isHopeless(load)) {
        candidates.dropHold(next);
        continue;
      }
      Optional<Plan> plan =
          pick.prove(load, stance, place.carry)
              .flatMap(picked -> through(picked, load, place, reach, starts));
      if (plan.isPresent()) {
        return plan;
      }
      candidates.penalize(next);
    }
    return Optional.empty();
  }

  /** The way on from a pick is the likelier to fail, so it is looked for before the way to it. */
  private Optional<Plan> through(
      Handover picked, Held load, Place place, Passage reach, List<Doorway> starts) {
    Connection<Place.Ending> carry = carry(picked.laden(), load, place).orElse(null);
    if (carry == null) {
      return Optional.empty();
    }
    return connect(Trip.REACH, reach, picked.emptyHanded(), Doorway.anyOf(starts), load)
        .map(Connection::reversed)
        .flatMap(
            way ->
                setDown(
                    way.from().name(),
                    List.of(way.move(Trip.REACH), Pick.grasp(picked, load)),
                    carry,
                    load,
                    place));
  }

  private Optional<Connection<Place.Ending>> carry(Doorway from, Held load, Place place) {
    if (place.nearest(load, from.exit()).isEmpty()) {
      return Optional.empty();
    }
    isGraspable = true;
    return connect(Trip.CARRY, place.carry, from, q -> place.nearest(load, q), load);
  }

  /** The plan of some drafts, and then of a carry with all that follows it. */
  private Optional<Plan> setDown(
      String start, List<Draft> before, Connection<Place.Ending> carry, Held load, Place place) {
    Connection<Doorway> back = carry.target().onward();
    List<Draft> drafts = new ArrayList<>(before);
    drafts.add(carry.move(Trip.CARRY));
    drafts.add(place.release(carry.target(), load));
    drafts.add(back.move(Trip.RETURN));
    return timed(start, back.target().name(), drafts);
  }

  private Optional<Plan> timed(String start, String goal, List<Draft> drafts) {
    List<Segment> segments = new ArrayList<>();
    for (Draft draft : drafts) {
      WorkcellState before = segments.isEmpty() ? state : segments.getLast().after();
      Segment segment = draft.after(before, planner.timing).orElse(null);
      if (segment == null) {
        if (!planner.scratch.isSpent()) {
          prover.obstructions.addUntimed();
        }
        return Optional.empty();
      }
      segments.add(segment);
    }
    return Optional.of(new Plan(start, goal, -1, List.copyOf(segments)));
  }

  /** The stage that sets a load on any spot that is allowed, and goes on to a goal. */
  private Place onSpots(WorkcellState laden, Held load, List<Doorway> goals) {
    List<Place.Berth> berths =
        planner.berths.stream()
            .filter(berth -> berth.grasp().name().equals(load.grasp().name()))
            .filter(berth -> question.allows(berth.spot()))
            .toList();
    return new Place(
        prover,
        laden,
        job.place(),
        berths,
        (passage, retreat) -> connect(Trip.RETURN, passage, retreat, Doorway.anyOf(goals), load));
  }

  private <T extends Router.Target> Optional<Connection<T>> connect(
      Trip trip, Passage passage, Doorway from, Router.Targets<T> targets, Held load) {
    Obstructions.Blame blame = prover.obstructions.blame(load.grasp(), Obstructions.Stage.ROUTE);
    return Connection.find(prover.router, trip, passage, from, targets, blame);
  }

  private static List<Doorway> free(List<Terminal> ends, int[] allowed, Passage passage) {
    return Arrays.stream(allowed)
        .mapToObj(ends::get)
        .filter(end -> passage.checker().isFree(Curve.point(end.q())))
        .map(end -> Doorway.inTheOpen(end.name(), end.q(), passage))
        .toList();
  }

  /** The status is claimed only if an obstacle is proved too near every one of the ends. */
  private CyclePlanner.Result blocked(
      Status status, List<Terminal> ends, int[] allowed, WorkcellState among) {
    Set<String> causes = new LinkedHashSet<>();
    boolean isProved = true;
    for (int index : allowed) {
      Terminal end = ends.get(index);
      List<String> blockers =
          among.objects().stream()
              .filter(Objects::nonNull)
              .flatMap(pose -> prover.contactWith(end.q(), pose).stream())
              .map(contact -> contact.other() + " blocks " + end.name())
              .toList();
      isProved &= !blockers.isEmpty();
      causes.addAll(blockers.isEmpty() ? List.of(end.name() + " is not proved free") : blockers);
    }
    return new CyclePlanner.Result(
        isProved ? status : Status.UNCOVERED, null, false, () -> String.join("; ", causes));
  }
}
