package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * One lookup. It takes the candidates in turn, proves the approach and the lift of each, and asks
 * the router for the motions between. The first whole cycle is the answer.
 */
final class CycleSearch {
  private final CyclePlanner planner;
  private final ContactRules rules;
  private final PickAndPlace job;
  private final CycleQuestion question;
  private final Router router;
  private final CyclePlanner.WorkBound bound;
  private final double[] picked;
  private final double excess;
  private final List<SnappedPose> all;
  private final List<SnappedPose> rest;
  private final Obstacles others;
  private final Obstructions obstructions = new Obstructions();
  private final Passage reach;
  private final CollisionChecker approach;
  private final Map<Candidates.Grip, Load> loads = new HashMap<>();
  private final Map<Candidates.Grip, Boolean> screened = new HashMap<>();
  private final List<double[]> starts = new ArrayList<>();
  private final List<double[]> goals = new ArrayList<>();

  /** The grasp of the present attempt, to which obstructions are put down. */
  private int grasp;

  private int attempts;
  private int releasesTried;
  private boolean isGraspable;

  /** A release whose lowering is free, and the way from it to a goal. */
  private record Ending(
      CycleLibrary.Release release,
      Stretch lowering,
      Stretch retreat,
      Passage back,
      List<double[]> route) {}

  CycleSearch(
      CyclePlanner planner, CycleQuestion question, Router router, CyclePlanner.WorkBound bound) {
    this.planner = planner;
    this.question = question;
    this.router = router;
    this.bound = bound;
    rules = planner.rules;
    job = rules.job;
    SnappedPose object = Objects.requireNonNull(question.objects().get(job.object()));
    picked = object.xyzYaw();
    excess = object.excess();
    all = question.objects().stream().filter(Objects::nonNull).toList();
    rest = all.stream().filter(pose -> !pose.obstacle().equals(object.obstacle())).toList();
    others = Obstacles.of(placed(rest));
    reach =
        passage(
            checker(rules.empty, rules.fixed, rules.standing(picked, excess, /* isNear= */ false)));
    approach =
        checker(
            rules.empty,
            rules.fixedNear(/* atPick= */ true),
            rules.standing(picked, excess, /* isNear= */ true));
  }

  CyclePlanner.Result run() {
    CollisionChecker atGoal = checker(rules.empty);
    addFree(planner.starts, question.starts(), reach.checker(), starts);
    addFree(planner.goals, question.goals(), atGoal, goals);
    if (starts.isEmpty()) {
      return blocked(Status.START_BLOCKED, planner.starts, question.starts(), all);
    }
    if (goals.isEmpty()) {
      return blocked(Status.GOALS_BLOCKED, planner.goals, question.goals(), rest);
    }
    Candidates candidates = new Candidates(job, planner.library.postures(), picked, obstructions);
    for (Candidates.Candidate next = candidates.take();
        next != null && !hasRunOut();
        next = candidates.take()) {
      grasp = next.grip().grasp();
      if (!question.allows(job.grasps().get(grasp))
          || !screened.computeIfAbsent(next.grip(), this::isHandFree)
          || load(next.grip()).isHopeless(next.grip())) {
        candidates.dropGrip(next);
        continue;
      }
      attempts++;
      Cycle cycle = attempt(next);
      if (cycle != null) {
        return new CyclePlanner.Result(Status.SOLVED, plan(cycle), cycle, true, () -> "");
      }
      candidates.penalize(next);
    }
    boolean ranOut = hasRunOut();
    return new CyclePlanner.Result(
        Status.UNCOVERED, null, null, isGraspable, () -> obstructions.describe(rules, ranOut));
  }

  private Plan plan(Cycle cycle) {
    Contacts open = rules.open();
    Move.End none = new Move.End(0, open);
    Held held = new Held(job.object(), rules.object, cycle.grasp(), cycle.turn(), excess);
    Step first = cycle.step(Step.Kind.REACH);
    Step second = cycle.step(Step.Kind.CARRY);
    Step third = cycle.step(Step.Kind.RETURN);
    Move reaching =
        new Move(
            "reach",
            new WorkcellState(
                first.trajectory().positions()[0], job.opened(), null, question.objects()),
            first.arm(),
            first.trajectory(),
            open,
            none,
            new Move.End(first.trailing(), rules.onStretch(true, false)));
    Move carrying =
        new Move(
            "carry",
            reaching.after().withHand(second.fingers(), held).with(job.object(), null),
            second.arm(),
            second.trajectory(),
            open,
            new Move.End(second.leading(), rules.onStretch(true, true)),
            new Move.End(second.trailing(), rules.onStretch(false, true)));
    SnappedPose placed =
        new SnappedPose(rules.object, cycle.placed(), excess + ContactRules.GRASP_ERROR);
    Move returning =
        new Move(
            "return",
            carrying.after().withHand(job.opened(), null).with(job.object(), placed),
            third.arm(),
            third.trajectory(),
            open,
            new Move.End(third.leading(), rules.onStretch(false, false)),
            none);
    Arm sweep = cycle.grasp().closing();
    return new Plan(
        planner.starts.get(cycle.start()).name(),
        planner.goals.get(cycle.goal()).name(),
        -1,
        List.of(
            reaching,
            new Grip(
                "grasp",
                cycle.grasp().name(),
                reaching.after(),
                carrying.state(),
                held,
                sweep,
                rules.gripping(true)),
            carrying,
            new Grip(
                "release",
                cycle.spot().name(),
                carrying.after(),
                returning.state(),
                held,
                sweep,
                rules.gripping(false)),
            returning));
  }

  private boolean hasRunOut() {
    return attempts == bound.attempts() || planner.scratch.isSpent();
  }

  private static void addFree(
      List<Terminal> all, int[] allowed, CollisionChecker checker, List<double[]> free) {
    for (int index : allowed) {
      if (checker.isFree(Curve.point(all.get(index).q()))) {
        free.add(all.get(index).q());
      }
    }
  }

  /** The status is claimed only if an obstacle is proved too near every one of the ends. */
  private CyclePlanner.Result blocked(
      Status status, List<Terminal> ends, int[] allowed, List<SnappedPose> poses) {
    Set<String> causes = new LinkedHashSet<>();
    boolean isProved = true;
    for (int index : allowed) {
      Terminal end = ends.get(index);
      boolean isBlocked = false;
      for (SnappedPose pose : poses) {
        PlacedObstacle obstacle =
            PlacedObstacle.of(pose.obstacle(), pose.xyzYaw(), rules.scene.clearance());
        if (planner.scratch.contactWith(end.q(), obstacle).isPresent()) {
          isBlocked = true;
          causes.add(obstacle.name() + " blocks " + end.name());
        }
      }
      if (!isBlocked) {
        isProved = false;
        causes.add(end.name() + " is not proved free");
      }
    }
    return new CyclePlanner.Result(
        isProved ? status : Status.UNCOVERED, null, null, false, () -> String.join("; ", causes));
  }

  private boolean isHandFree(Candidates.Grip grip) {
    Optional<String> inTheWay =
        handObstruction(load(grip).shape, toolPose(grip), /* atPick= */ true);
    inTheWay.ifPresent(name -> obstructions.add(grasp, Obstructions.Stage.HAND, name));
    return inTheWay.isEmpty();
  }

  private Optional<String> handObstruction(
      ArmShape holding, AffineTransformMatrix3D X_WT, boolean atPick) {
    PickAndPlace.Station station = atPick ? job.pick() : job.place();
    Vector3D back = StretchMaker.backwards(X_WT).multiply(station.alongTool());
    Vector3D up = Vector3D.of(0, 0, station.vertical());
    HandScreen screen = planner.screen;
    return screen
        .obstruction(holding, X_WT, up, others)
        .or(() -> screen.obstruction(rules.empty, X_WT, back, others))
        .or(
            () ->
                atPick
                    ? screen.obstruction(rules.empty, X_WT, back, rules.fixedNear(true))
                    : Optional.empty());
  }

  private AffineTransformMatrix3D toolPose(Candidates.Grip grip) {
    return job.grasps().get(grip.grasp()).X_WT(picked, picked[Region.YAW] + grip.turn());
  }

  private @Nullable Cycle attempt(Candidates.Candidate candidate) {
    Candidates.Grip grip = candidate.grip();
    AffineTransformMatrix3D X_WT = toolPose(grip);
    double[] q = planner.stretches.solve(X_WT, candidate.seed()).orElse(null);
    if (q == null) {
      obstructions.addOutOfReach(grasp);
      return null;
    }
    Load load = load(grip);
    if (!mayMoveFingers(q, /* atPick= */ true, Obstructions.Stage.ARM)) {
      return null;
    }
    Stretch toGrasp =
        free(
            cramped -> planner.stretch(q, X_WT, job.pick(), /* isVertical= */ false, cramped),
            approach,
            reach,
            Obstructions.Stage.ARM);
    Stretch lift =
        toGrasp == null
            ? null
            : free(
                cramped -> planner.stretch(q, X_WT, job.pick(), /* isVertical= */ true, cramped),
                load.near(true),
                load.carry(),
                Obstructions.Stage.ARM);
    if (toGrasp == null || lift == null) {
      return null;
    }
    Router.Ends releases =
        near -> load.nearestEnding(grip, near).map(ending -> ending.lowering().exit());
    if (releases.nearest(lift.exit()).isEmpty()) {
      return null;
    }
    isGraspable = true;
    List<double[]> carry =
        router.join(Step.Kind.CARRY, load.carry(), lift.exit(), releases).orElse(null);
    List<double[]> fromStart =
        carry == null
            ? null
            : router
                .join(Step.Kind.REACH, reach, toGrasp.exit(), near -> nearest(starts, near))
                .orElse(null);
    if (carry == null || fromStart == null) {
      return null;
    }
    Ending ending = Objects.requireNonNull(load.byExit.get(carry.getLast()));
    StepTimer timer = planner.emptyTimer;
    Trajectory first =
        timer.time(reach.checker(), null, fromStart.reversed(), toGrasp).orElse(null);
    Trajectory second =
        planner
            .ladenTimer(grasp, load.shape)
            .time(load.carry().checker(), lift, carry, ending.lowering())
            .orElse(null);
    Trajectory third =
        timer.time(ending.back().checker(), ending.retreat(), ending.route(), null).orElse(null);
    if (first == null || second == null || third == null) {
      if (!planner.scratch.isSpent()) {
        obstructions.addUntimed();
      }
      return null;
    }
    PickAndPlace.Grasp taken = job.grasps().get(grasp);
    return new Cycle(
        numberOf(planner.starts, question.starts(), fromStart.getLast()),
        numberOf(planner.goals, question.goals(), ending.route().getLast()),
        taken,
        grip.turn(),
        job.spots().get(ending.release().spot()),
        picked,
        placedPose(ending.release(), grip),
        taken.X_OT(grip.turn()).inverse(),
        List.of(
            new Step(Step.Kind.REACH, job.opened(), rules.empty, first, 0, job.pick().alongTool()),
            new Step(
                Step.Kind.CARRY,
                taken.closed(),
                load.shape,
                second,
                job.pick().vertical(),
                job.place().vertical()),
            new Step(
                Step.Kind.RETURN, job.opened(), rules.empty, third, job.place().alongTool(), 0)));
  }

  private boolean mayMoveFingers(double[] q, boolean atPick, Obstructions.Stage stage) {
    CollisionChecker closing = checker(rules.closing(grasp), rules.fixedNear(atPick));
    boolean isFree = closing.isFree(Curve.point(q));
    obstructions.add(grasp, stage, closing.obstruction());
    return isFree;
  }

  /** A stretch that is free: one that runs on, or else one that barely does. */
  private @Nullable Stretch free(
      Function<Boolean, Optional<Stretch>> maker,
      CollisionChecker near,
      Passage beyond,
      Obstructions.Stage stage) {
    for (boolean isCramped : new boolean[] {false, true}) {
      Stretch stretch = maker.apply(isCramped).orElse(null);
      Optional<String> inTheWay =
          stretch == null ? Optional.empty() : stretch.obstruction(near, beyond.checker());
      if (stretch != null && inTheWay.isEmpty()) {
        return stretch;
      }
      if (isCramped) {
        inTheWay.ifPresentOrElse(
            name -> obstructions.add(grasp, stage, name), () -> obstructions.addOutOfReach(grasp));
      }
    }
    return null;
  }

  private double[] placedPose(CycleLibrary.Release release, Candidates.Grip grip) {
    double[] xyz = job.spots().get(release.spot()).xyz();
    return new double[] {
      xyz[0], xyz[1], xyz[2], Math.IEEEremainder(release.heading() - grip.turn(), Math.TAU)
    };
  }

  private static int numberOf(List<Terminal> ends, int[] allowed, double[] q) {
    return Arrays.stream(allowed)
        .filter(i -> Arrays.equals(ends.get(i).q(), q))
        .findFirst()
        .orElseThrow();
  }

  private Optional<double[]> nearest(List<double[]> ends, double[] q) {
    return ends.stream().min(Comparator.comparingDouble(end -> JointSpace.distance(end, q)));
  }

  private List<PlacedObstacle> placed(List<SnappedPose> poses) {
    return poses.stream().map(pose -> pose.enclosing(rules.scene.clearance())).toList();
  }

  /** A checker among the other obstacles and some more. */
  private CollisionChecker checker(ArmShape shape, Obstacles... more) {
    Obstacles[] layers = new Obstacles[more.length + 1];
    layers[0] = others;
    System.arraycopy(more, 0, layers, 1, more.length);
    return planner.scratch.in(World.of(shape, rules.task.maxTilt(), layers));
  }

  private Passage passage(CollisionChecker checker) {
    return new Passage(checker, name -> obstructions.add(grasp, Obstructions.Stage.ROUTE, name));
  }

  /** A round object is the same load at every turn. */
  private Load load(Candidates.Grip grip) {
    return loads.computeIfAbsent(
        rules.isRound() ? new Candidates.Grip(grip.grasp(), 0) : grip, Load::new);
  }

  /** The arm with the object held in one way, and what is known of the releases for it. */
  private final class Load {
    final ArmShape shape;
    final IdentityHashMap<double[], Ending> byExit = new IdentityHashMap<>();
    private final @Nullable Ending[] endings = new Ending[planner.library.releases().size()];
    private final BitSet unusable = new BitSet();
    private @Nullable Passage carry;

    Load(Candidates.Grip grip) {
      shape = rules.holding(grip.grasp(), grip.turn(), excess);
    }

    Passage carry() {
      if (carry == null) {
        carry = passage(checker(shape, rules.fixed));
      }
      return carry;
    }

    CollisionChecker near(boolean atPick) {
      return checker(shape, rules.fixedNear(atPick, excess));
    }

    /** Whether every release for a grip is known to be unusable. */
    boolean isHopeless(Candidates.Grip grip) {
      for (int i = unusable.nextClearBit(0); i < endings.length; i = unusable.nextClearBit(i + 1)) {
        if (suits(planner.library.releases().get(i), grip)) {
          return false;
        }
      }
      if (unusable.isEmpty()) {
        obstructions.add(grasp, Obstructions.Stage.SPOT, "the limits of the arm");
      }
      return true;
    }

    private boolean suits(CycleLibrary.Release release, Candidates.Grip grip) {
      return release.grasp() == grip.grasp()
          && question.allows(job.spots().get(release.spot()))
          && job.spots().get(release.spot()).yaw().holdsAngle(release.heading() - grip.turn());
    }

    Optional<Ending> nearestEnding(Candidates.Grip grip, double[] q) {
      while (true) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < endings.length; i++) {
          CycleLibrary.Release release = planner.library.releases().get(i);
          double distance = JointSpace.distance(release.q(), q);
          boolean isOpen =
              endings[i] != null || (releasesTried < bound.releases() && !unusable.get(i));
          if (distance < least && isOpen && suits(release, grip)) {
            least = distance;
            best = i;
          }
        }
        if (best < 0) {
          return Optional.empty();
        }
        Ending ending = endings[best] == null ? ending(best, grip) : endings[best];
        if (ending != null) {
          endings[best] = ending;
          byExit.put(ending.lowering().exit(), ending);
          return Optional.of(ending);
        }
        unusable.set(best);
      }
    }

    private @Nullable Ending ending(int number, Candidates.Grip grip) {
      CycleLibrary.Release release = planner.library.releases().get(number);
      Optional<String> inTheWay =
          handObstruction(shape, planner.toolPose(release), /* atPick= */ false);
      if (inTheWay.isPresent()) {
        obstructions.add(grasp, Obstructions.Stage.SPOT, inTheWay.get());
        return null;
      }
      releasesTried++;
      Stretch lowering =
          free(
              cramped -> planner.stretchAt(number, /* isVertical= */ true, cramped),
              near(false),
              carry(),
              Obstructions.Stage.SPOT);
      if (lowering == null
          || !mayMoveFingers(
              lowering.path().waypoints().getFirst(),
              /* atPick= */ false,
              Obstructions.Stage.SPOT)) {
        return null;
      }
      double[] placed = placedPose(release, grip);
      double swelling = excess + ContactRules.GRASP_ERROR;
      Passage back =
          passage(
              checker(
                  rules.empty, rules.fixed, rules.standing(placed, swelling, /* isNear= */ false)));
      CollisionChecker near =
          checker(
              rules.empty,
              rules.fixedNear(false),
              rules.standing(placed, swelling, /* isNear= */ true));
      Stretch retreat =
          free(
              cramped -> planner.stretchAt(number, /* isVertical= */ false, cramped),
              near,
              back,
              Obstructions.Stage.SPOT);
      if (retreat == null) {
        return null;
      }
      return router
          .join(Step.Kind.RETURN, back, retreat.exit(), q -> nearest(goals, q))
          .map(route -> new Ending(release, lowering, retreat, back, route))
          .orElse(null);
    }
  }
}
