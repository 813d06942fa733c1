package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One search for a plan. It puts the stages together, and the first whole plan is the answer. */
final class CycleSearch {
  private final CyclePlanner planner;
  private final ContactRules rules;
  private final PickAndPlace job;
  private final CycleQuestion question;
  private final Prover prover;
  private final WorkcellState state;
  private boolean isGraspable;

  CycleSearch(CyclePlanner planner, CycleQuestion question, WorkcellState state, Prover prover) {
    this.planner = planner;
    this.question = question;
    this.state = state;
    this.prover = prover;
    rules = planner.rules;
    job = rules.job;
  }

  /** A whole cycle from any start that is allowed. */
  CyclePlanner.Result fromStart() {
    Passage reach = prover.passage(state);
    return toward(
        planner.starts,
        question.starts(),
        reach,
        Status.START_BLOCKED,
        starts -> toGoals(goals -> result(fetch(reach, starts, goals))));
  }

  /** A plan from the joints of the state, which it leaves by a departure. */
  CyclePlanner.Result from(Doorway departure, Aim aim) {
    Passage passage = prover.passage(state);
    CollisionChecker near = prover.checker(passage.shape(), departure.contacts(), state);
    // It was found without a margin, and this search may want one.
    if (departure.stretch().obstruction(near, passage.checker()).isPresent()) {
      return result(Optional.empty());
    }
    Held load = state.held();
    return switch (aim) {
      case Aim.Finish _ when load == null ->
          toGoals(goals -> result(fetch(passage, List.of(departure), goals)));
      case Aim.Finish _ ->
          toGoals(goals -> carryOn(departure, onSpots(state, berthsFor(load), goals)));
      case Aim.PutBack(SnappedPose stood) ->
          toward(
              planner.starts,
              question.starts(),
              prover.passage(emptied()),
              Status.GOALS_BLOCKED,
              starts -> carryOn(departure, backTo(stood, starts)));
      case Aim.Home _ -> goTo(planner.starts, question.starts(), passage, departure);
      case Aim.Return _ -> goTo(planner.goals, question.goals(), passage, departure);
    };
  }

  /** Connect alone. Any stored route that ends at a pose of the task may serve. */
  private CyclePlanner.Result goTo(
      List<Terminal> ends, int[] allowed, Passage passage, Doorway departure) {
    Trip trip = state.held() == null ? Trip.RETURN : Trip.CARRY;
    return toward(
        ends,
        allowed,
        passage,
        Status.GOALS_BLOCKED,
        free ->
            Stream.of(Trip.REACH, Trip.RETURN)
                .flatMap(
                    by ->
                        Connection.find(prover.router, by, passage, departure, Doorway.anyOf(free))
                            .stream())
                .flatMap(way -> timed("", way.target().name(), List.of(way.move(trip))).stream())
                .findFirst()
                .map(CyclePlanner.Result::of)
                .orElseGet(
                    () ->
                        CyclePlanner.Result.refusal(
                            Status.UNCOVERED,
                            prover.obstructions.describeWay(free.getFirst().name(), passage))));
  }

  /** Connect, place and connect. */
  private CyclePlanner.Result carryOn(Doorway departure, Place place) {
    Held load = Objects.requireNonNull(state.held());
    return result(
        place.isHopeless(load)
            ? Optional.empty()
            : carry(departure, load, place)
                .flatMap(way -> setDown("", List.of(), way, load, place)));
  }

  private CyclePlanner.Result result(Optional<Plan> plan) {
    boolean ranOut = prover.hasRunOut();
    List<String> grasps =
        state.held() == null
            ? job.grasps().stream().filter(question::allows).map(PickAndPlace.Grasp::name).toList()
            : List.of(state.held().grasp().name());
    Supplier<String> why = () -> prover.obstructions.describe(rules.object.name(), grasps, ranOut);
    return plan.map(CyclePlanner.Result::of)
        .orElseGet(() -> new CyclePlanner.Result(Status.UNCOVERED, null, isGraspable, why));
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
              _ -> onSpots(Pick.after(state, load), storedBerths(load.grasp()), goals));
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

  /** The stage that sets the load of a state on a spot, and goes on to a goal. */
  private Place onSpots(WorkcellState laden, List<Place.Berth> berths, List<Doorway> goals) {
    Held load = Objects.requireNonNull(laden.held());
    return new Place(prover, laden, job.place(), berths, onward(Trip.RETURN, goals, load));
  }

  /** The stage that sets the load down where it stood, and goes on to a start. */
  private Place backTo(SnappedPose stood, List<Doorway> starts) {
    Held load = Objects.requireNonNull(state.held());
    double[] pose = stood.xyzYaw();
    double heading = pose[Region.YAW] + load.turn();
    Region.Range yaw = new Region.Range(pose[Region.YAW], pose[Region.YAW]);
    PickAndPlace.Spot spot = new PickAndPlace.Spot("", Arrays.copyOf(pose, 3), yaw);
    Stream<double[]> stored =
        planner.library.postures().at(job.grasps().indexOf(load.grasp()), pose, heading).stream()
            .map(PostureGrid.Posture::q);
    List<Place.Berth> berths =
        Stream.concat(Stream.of(state.joints()), stored)
            .map(seed -> planner.berth(job.pick(), load.grasp(), spot, heading, seed))
            .toList();
    return new Place(prover, state, job.pick(), berths, onward(Trip.REACH, starts, load));
  }

  private Place.Onward onward(Trip routes, List<Doorway> ends, Held load) {
    return (passage, retreat) -> connect(routes, passage, retreat, Doorway.anyOf(ends), load);
  }

  private List<Place.Berth> storedBerths(PickAndPlace.Grasp grasp) {
    return planner.berths.stream()
        .filter(berth -> berth.grasp().name().equals(grasp.name()) && question.allows(berth.spot()))
        .toList();
  }

  /** A load that is given may be at a turn between the stored ones, so a berth is turned to it. */
  private List<Place.Berth> berthsFor(Held load) {
    List<Place.Berth> berths = new ArrayList<>();
    for (Place.Berth berth : storedBerths(load.grasp())) {
      double off =
          Math.IEEEremainder(berth.heading() - load.turn() - berth.spot().yaw().middle(), Math.TAU);
      if (berth.suits(load)) {
        berths.add(berth);
      } else if (Math.abs(off) <= PickAndPlace.TURN_STEP) {
        berths.add(
            planner.berth(
                job.place(), berth.grasp(), berth.spot(), berth.heading() - off, berth.seed()));
      }
    }
    return berths;
  }

  private <T extends Router.Target> Optional<Connection<T>> connect(
      Trip trip, Passage passage, Doorway from, Router.Targets<T> targets, Held load) {
    Optional<Connection<T>> way = Connection.find(prover.router, trip, passage, from, targets);
    if (way.isEmpty()) {
      passage
          .obstructions()
          .forEach(prover.obstructions.blame(load.grasp(), Obstructions.Stage.ROUTE)::add);
    }
    return way;
  }

  /** The state with an open hand, and the object gone. */
  private WorkcellState emptied() {
    return state.withHand(job.opened(), null).with(job.object(), null);
  }

  private CyclePlanner.Result toGoals(Function<List<Doorway>, CyclePlanner.Result> search) {
    return toward(
        planner.goals, question.goals(), prover.passage(emptied()), Status.GOALS_BLOCKED, search);
  }

  /**
   * Searches with those of some poses that are free. If none is, the status is claimed only if an
   * object is proved too near every one.
   */
  private CyclePlanner.Result toward(
      List<Terminal> ends,
      int[] allowed,
      Passage passage,
      Status blocked,
      Function<List<Doorway>, CyclePlanner.Result> search) {
    List<Terminal> all = Arrays.stream(allowed).mapToObj(ends::get).toList();
    List<Doorway> free =
        all.stream()
            .filter(end -> passage.checker().isFree(Curve.point(end.q())))
            .map(end -> Doorway.inTheOpen(end.name(), end.q(), passage))
            .toList();
    if (!free.isEmpty()) {
      return search.apply(free);
    }
    Set<String> causes = new LinkedHashSet<>();
    boolean isProved = true;
    for (Terminal end : all) {
      List<String> blockers =
          passage.state().objects().stream()
              .filter(Objects::nonNull)
              .map(
                  pose ->
                      PlacedObstacle.of(pose.obstacle(), pose.xyzYaw(), rules.scene.clearance()))
              .filter(obstacle -> passage.checker().contactWith(end.q(), obstacle).isPresent())
              .map(obstacle -> obstacle.name() + " blocks " + end.name())
              .toList();
      causes.addAll(blockers);
      if (blockers.isEmpty()) {
        isProved = false;
        causes.add(end.name() + " is not proved free: " + prover.whyNotFree(passage, end.q()));
      }
    }
    return CyclePlanner.Result.refusal(
        isProved ? blocked : Status.UNCOVERED, String.join("; ", causes));
  }
}
