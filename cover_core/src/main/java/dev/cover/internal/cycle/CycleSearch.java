package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One search for one object's way. It puts the stages together, and the first that fit serve. */
final class CycleSearch {
  /** Tuning: a carry is a detour if it takes so many seconds longer than the direct way would. */
  private static final double DETOUR = 0.6;

  /** Tuning: the candidates that are still tried once a detour has been found. */
  private static final int AFTER_DETOUR = 12;

  private final Workbench bench;
  private final ContactRules rules;
  private final PickAndPlace job;
  private final CycleQuestion question;
  private final Prover prover;
  private final WorkcellState state;
  private final Occupancy occupancy;

  /** The numbers of the spots that may be used. */
  private final List<Integer> spots;

  /** Whether the step is sure to be the last, so that its move to the goal must be timed. */
  private final boolean isLast;

  private boolean isGraspable;

  /** The cruise time of the carry of the best step so far, and whether that is a detour. */
  private double carrySeconds = Double.POSITIVE_INFINITY;

  private boolean isDetour;

  /** For a plan of this one object, which may use any open spot that the question allows. */
  CycleSearch(Prover prover, CycleQuestion question, WorkcellState state) {
    this(
        prover,
        question,
        state,
        Occupancy.ofPlace(prover.rules.job, state.with(prover.rules.number, null).objects()));
  }

  private CycleSearch(
      Prover prover, CycleQuestion question, WorkcellState state, Occupancy occupancy) {
    this(
        prover,
        question,
        state,
        occupancy,
        IntStream.range(0, occupancy.spots().size())
            .filter(spot -> occupancy.isOpen(spot) && question.allows(occupancy.spots().get(spot)))
            .boxed()
            .toList(),
        /* isLast= */ true);
  }

  CycleSearch(
      Prover prover,
      CycleQuestion question,
      WorkcellState state,
      Occupancy occupancy,
      List<Integer> spots,
      boolean isLast) {
    this.prover = prover;
    this.question = question;
    this.state = state;
    this.occupancy = occupancy;
    this.spots = spots;
    this.isLast = isLast;
    bench = prover.bench;
    rules = prover.rules;
    job = rules.job;
  }

  /** A whole cycle from any start that is allowed. */
  Outcome fromStart() {
    Passage reach = prover.passage(state);
    return FreeEnds.search(
        prover,
        bench.starts,
        question.starts(),
        reach,
        Status.START_BLOCKED,
        starts -> toGoals(goals -> result(fetch(reach, starts, goals))));
  }

  /** A plan from the joints of the state, which it leaves by a departure. */
  Outcome from(Doorway departure, Aim aim) {
    Passage passage = prover.passage(state);
    if (!hasMargin(departure, passage)) {
      return result(Optional.empty());
    }
    return switch (aim) {
      case Aim.Finish _ -> toGoals(goals -> result(finish(passage, List.of(departure), goals)));
      case Aim.PutBack(SnappedPose stood) ->
          FreeEnds.search(
              prover,
              bench.starts,
              question.starts(),
              prover.passage(emptied()),
              Status.GOALS_BLOCKED,
              starts -> result(carryOn(departure, backTo(stood, starts))));
      case Aim.Home _ -> goTo(bench.starts, question.starts(), passage, departure);
      case Aim.Return _ -> goTo(bench.goals, question.goals(), passage, departure);
    };
  }

  /** One step of a job, from any of some doorways. With the object in the hand there is one. */
  Optional<Step> step(List<Doorway> from, List<Doorway> goals) {
    Passage passage = prover.passage(state);
    List<Doorway> roomy = from.stream().filter(doorway -> hasMargin(doorway, passage)).toList();
    if (roomy.isEmpty()) {
      prover.obstructions.addCramped();
      return Optional.empty();
    }
    return finish(passage, roomy, goals);
  }

  Failure failure() {
    if (spots.isEmpty() && !prover.obstructions.hasAny()) {
      return Failure.of(
          "no cycle was found for " + rules.object.name() + ": " + occupancy.whyNoneIsOpen());
    }
    boolean ranOut = prover.hasRunOut();
    List<String> grasps =
        state.held() == null
            ? job.grasps().stream().filter(question::allows).map(PickAndPlace.Grasp::name).toList()
            : List.of(state.held().grasp().name());
    return new Failure(
        prover.obstructions,
        isGraspable,
        () -> prover.obstructions.describe(rules.object.name(), grasps, ranOut));
  }

  /** A doorway may have been found with less margin than this search wants. */
  private boolean hasMargin(Doorway doorway, Passage passage) {
    if (prover.margin <= doorway.margin()) {
      return true;
    }
    CollisionChecker near =
        doorway.stretch().near().isEmpty()
            ? passage.checker()
            : prover.checker(passage.shape(), doorway.contacts(), state);
    return doorway.stretch().obstruction(near, passage.checker()).isEmpty();
  }

  private Optional<Step> finish(Passage passage, List<Doorway> from, List<Doorway> goals) {
    Held load = state.held();
    return load == null
        ? fetch(passage, from, goals)
        : carryOn(from.getFirst(), onSpots(state, berthsFor(load), goals));
  }

  /** Connect alone. Any stored route that ends at a pose of the task may serve. */
  private Outcome goTo(List<Terminal> ends, int[] allowed, Passage passage, Doorway departure) {
    Trip trip = state.held() == null ? Trip.RETURN : Trip.CARRY;
    return FreeEnds.search(
        prover,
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
                .flatMap(
                    way ->
                        timed(state, List.of(way.move(trip, prover)))
                            .map(move -> new Plan("", way.target().name(), -1, move))
                            .stream())
                .findFirst()
                .map(Outcome::of)
                .orElseGet(
                    () ->
                        Outcome.refusal(
                            Status.UNCOVERED,
                            prover.obstructions.describeWay(free.getFirst().name(), passage))));
  }

  /** Connect, place and connect. */
  private Optional<Step> carryOn(Doorway departure, Place place) {
    Held load = Objects.requireNonNull(state.held());
    return place.isHopeless(load)
        ? Optional.empty()
        : carry(departure, load, place).flatMap(way -> setDown("", List.of(), way, load, place));
  }

  private Outcome result(Optional<Step> step) {
    return step.flatMap(Step::plan).map(Outcome::of).orElseGet(() -> Outcome.of(failure()));
  }

  /**
   * Connect, pick, connect, place and connect. It takes the candidates for the pick in turn, and a
   * few more after a detour.
   */
  private Optional<Step> fetch(Passage reach, List<Doorway> starts, List<Doorway> goals) {
    if (spots.isEmpty()) {
      return Optional.empty();
    }
    SnappedPose standing = Objects.requireNonNull(state.object(rules.number));
    Pick pick = new Pick(prover, reach, job.pick(), standing);
    Map<Candidates.Hold, Place> places = new HashMap<>();
    Map<Candidates.Hold, Boolean> hasRoom = new HashMap<>();
    Candidates candidates =
        new Candidates(job, bench.library.postures(), standing.xyzYaw(), prover.obstructions);
    Optional<Step> best = Optional.empty();
    int triesLeft = AFTER_DETOUR;
    for (Candidates.Candidate next = candidates.take();
        next != null && !prover.hasRunOut() && triesLeft > 0;
        next = candidates.take()) {
      Candidates.Hold hold = next.hold();
      Held load = rules.held(job.grasps().get(hold.grasp()), hold.turn(), standing.excess());
      // A round object is the same load at every turn.
      Place place =
          places.computeIfAbsent(
              rules.object.isRound() ? new Candidates.Hold(hold.grasp(), 0) : hold,
              _ -> onSpots(Pick.after(state, load), storedBerths(load.grasp()), goals));
      Stance stance = pick.stance(load, next.seed());
      if (!question.allows(load.grasp())
          || !hasRoom.computeIfAbsent(hold, _ -> pick.hasRoom(load, stance, place.carry))
          || place.isHopeless(load)) {
        candidates.dropHold(next);
        continue;
      }
      Optional<Step> step =
          pick.prove(load, stance, place.carry)
              .flatMap(
                  picked -> through(picked, pick.grasp(picked, load), load, place, reach, starts));
      if (step.isPresent() && (!isDetour || bench.timing.equals(Timing.ROUGH))) {
        return step;
      }
      triesLeft -= best.isPresent() ? 1 : 0;
      best = step.isPresent() ? step : best;
      candidates.penalize(next);
    }
    return best;
  }

  /** The way on from a pick is the likelier to fail, so it is looked for before the way to it. */
  private Optional<Step> through(
      Handover picked, Draft grasp, Held load, Place place, Passage reach, List<Doorway> starts) {
    Connection<Place.Ending> carry = carry(picked.laden(), load, place).orElse(null);
    if (carry == null || carry.cruiseTime() > carrySeconds - DETOUR / 2) {
      return Optional.empty();
    }
    Optional<Step> step =
        connect(Trip.REACH, reach, picked.emptyHanded(), Doorway.anyOf(starts), load)
            .map(Connection::reversed)
            .flatMap(
                way ->
                    setDown(
                        way.from().name(),
                        List.of(way.move(Trip.REACH, prover), grasp),
                        carry,
                        load,
                        place));
    if (step.isPresent()) {
      double[] from = picked.laden().exit();
      double[] nearest = place.nearest(load, from).orElse(carry.target()).doorway().exit();
      carrySeconds = carry.cruiseTime();
      isDetour = carrySeconds > JointSpace.cruiseTime(rules.robot(), from, nearest) + DETOUR;
    }
    return step;
  }

  private Optional<Connection<Place.Ending>> carry(Doorway from, Held load, Place place) {
    if (place.nearest(load, from.exit()).isEmpty()) {
      return Optional.empty();
    }
    isGraspable = true;
    return connect(Trip.CARRY, place.carry, from, q -> place.nearest(load, q), load);
  }

  /** The step of some drafts, and then of a carry and its release. */
  private Optional<Step> setDown(
      String start, List<Draft> before, Connection<Place.Ending> carry, Held load, Place place) {
    Place.Ending ending = carry.target();
    int spot = ending.berth().number();
    List<Draft> drafts = new ArrayList<>(before);
    drafts.add(carry.move(Trip.CARRY, prover));
    drafts.add(place.release(ending, load, spot < 0 ? List.of() : occupancy.bearersOf(spot)));
    List<Segment> segments = timed(state, drafts).orElse(null);
    if (segments == null) {
      return Optional.empty();
    }
    Once<Optional<? extends Segment>> back =
        new Once<>(
            () ->
                timed(
                        segments.getLast().after(),
                        List.of(ending.onward().move(Trip.RETURN, prover)))
                    .map(List::getFirst));
    return isLast && back.get().isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Step(
                start,
                segments,
                spot,
                ending.handover().emptyHanded(),
                ending.onward().target().name(),
                back));
  }

  private Optional<List<Segment>> timed(WorkcellState first, List<Draft> drafts) {
    List<Segment> segments = new ArrayList<>();
    for (Draft draft : drafts) {
      WorkcellState before = segments.isEmpty() ? first : segments.getLast().after();
      Segment segment = draft.after(before, bench.timing).orElse(null);
      if (segment == null) {
        if (!bench.scratch.isSpent()) {
          prover.obstructions.addUntimed();
        }
        return Optional.empty();
      }
      segments.add(segment);
    }
    return Optional.of(List.copyOf(segments));
  }

  /** The stage that sets the load of a state on a spot, and goes on to a goal. */
  private Place onSpots(WorkcellState laden, List<Place.Berth> berths, List<Doorway> goals) {
    Held load = Objects.requireNonNull(laden.held());
    return new Place(prover, laden, berths, onward(Trip.RETURN, goals, load));
  }

  /** The stage that sets the load down where it stood, and goes on to a start. */
  private Place backTo(SnappedPose stood, List<Doorway> starts) {
    Held load = Objects.requireNonNull(state.held());
    double[] pose = stood.xyzYaw();
    double heading = pose[Region.YAW] + load.turn();
    Region.Range yaw = new Region.Range(pose[Region.YAW], pose[Region.YAW]);
    PickAndPlace.Spot spot =
        new PickAndPlace.Spot("", Arrays.copyOf(pose, 3), yaw, List.of(), false);
    Stream<double[]> stored =
        bench.library.postures().at(job.grasps().indexOf(load.grasp()), pose, heading).stream()
            .map(PostureGrid.Posture::q);
    List<Place.Berth> berths =
        Stream.concat(Stream.of(state.joints()), stored)
            .map(seed -> bench.berths.berth(job.pick(), load.grasp(), spot, -1, heading, seed))
            .toList();
    return new Place(prover, state, berths, onward(Trip.REACH, starts, load));
  }

  private Place.Onward onward(Trip routes, List<Doorway> ends, Held load) {
    return (passage, retreat) -> connect(routes, passage, retreat, Doorway.anyOf(ends), load);
  }

  private List<Place.Berth> storedBerths(PickAndPlace.Grasp grasp) {
    int number = job.grasps().indexOf(grasp);
    List<Place.Berth> berths = new ArrayList<>();
    spots.forEach(
        spot -> berths.addAll(bench.berths.of(number, spot, occupancy.spots().get(spot))));
    return berths;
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
            bench.berths.berth(
                job.place(),
                berth.grasp(),
                berth.spot(),
                berth.number(),
                berth.heading() - off,
                berth.seed()));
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
    return state.withHand(job.opened(), null).with(rules.number, null);
  }

  private Outcome toGoals(Function<List<Doorway>, Outcome> search) {
    return FreeEnds.search(
        prover,
        bench.goals,
        question.goals(),
        prover.passage(emptied()),
        Status.GOALS_BLOCKED,
        search);
  }
}
