package dev.cover.internal.ros.execution;

import dev.cover.Status;
import dev.cover.internal.cycle.Aim;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Finds the way on, back or home for a pick and place that was stopped, and each next course of a
 * job. It is the old path where that serves, and otherwise a new plan from the state that is
 * believed.
 */
final class Recovery {
  /** After these refusals of the old path, another may do. */
  private static final Set<ResultCode> OF_THE_PATH =
      EnumSet.of(
          ResultCode.NOT_AT_START,
          ResultCode.UNCOVERED,
          ResultCode.PATH_BLOCKED,
          ResultCode.OBJECT_MOVED,
          ResultCode.GRASP_FAILED);

  /** These may pass by themselves, which a client needs to know. */
  private static final Set<ResultCode> PASSING =
      EnumSet.of(ResultCode.STALE, ResultCode.GRIPPER_FAILED);

  /** Tuning: the cosine of the most that a supposed object may lean. */
  private static final double UPRIGHT = 0.98;

  /** Tuning: metres from a supposed object within which a known one is the same. */
  private static final double AT_HAND = 0.05;

  /** Gives the arm to a course, or refuses it. */
  interface Starter {
    void begin(Course course) throws RefusedException;

    /** A job has nothing more to move, as far as can be seen from here. */
    void conclude(Answer verdict);
  }

  private final ArmOwner arm;
  private final Request request;
  private final TaskPlanner task;
  private final Arrangement reports;
  private long lookupNanos;

  Recovery(ArmOwner arm, Request request, TaskPlanner task, Arrangement reports) {
    this.arm = arm;
    this.request = request;
    this.task = task;
    this.reports = reports;
  }

  /** The task that a request is about. Only GO_HOME needs no earlier cycle. */
  static TaskPlanner taskOf(Request request, ArmOwner arm) throws RefusedException {
    LoadedRoadmap roadmap = arm.roadmap();
    String last = arm.errand().getTask();
    boolean isKnown =
        roadmap.tasks().stream()
            .anyMatch(task -> task.picksAndPlaces() && task.name().equals(last));
    boolean isOfKind =
        roadmap.tasks().stream()
            .anyMatch(task -> task.kind() == request.kind() && task.name().equals(last));
    if (request.mode() == Request.Mode.GO_HOME) {
      return roadmap.task(
          request.kind(), request.task().isEmpty() && isOfKind ? last : request.task());
    }
    if (!isKnown) {
      if (last.isEmpty()) {
        arm.requireEmptyHand();
      }
      throw RefusedException.of(
          ResultCode.INVALID,
          "%s needs an earlier cycle of a task of this roadmap; ask for GO_HOME, and then START",
          request.kind().nameOf(request.mode()));
    }
    if (!request.task().isEmpty() && !request.task().equals(last)) {
      throw RefusedException.of(
          ResultCode.INVALID, "the last cycle was of the task %s, not %s", last, request.task());
    }
    return roadmap.task(request.kind(), last);
  }

  /**
   * If nothing serves, the refusal is that of the old path, with why there is no other.
   *
   * @return false if no course is needed, because a job is at its end
   */
  boolean begin(Starter starter) throws RefusedException {
    Trail trail = request.continues() ? arm.trail(request.kind()) : null;
    RefusedException ofOldPath = null;
    // A job's way to its goal is planned anew, since there may be more to move by now.
    boolean mayServe =
        trail != null && !(task.task().isJob() && trail.plan().transfers().isEmpty());
    if (trail != null && mayServe && trail.serves(request.mode()) && isAllowed(trail.plan())) {
      try {
        starter.begin(Course.along(request, reports, trail, joints()));
        return true;
      } catch (RefusedException refusal) {
        if (!OF_THE_PATH.contains(refusal.code())) {
          throw refusal;
        }
        ofOldPath = refusal;
      }
    }
    try {
      Course prelude = trail == null ? null : prelude(trail);
      Course course = prelude == null ? anew(starter) : prelude;
      if (course != null) {
        starter.begin(course);
      }
      return course != null;
    } catch (RefusedException refusal) {
      String first =
          ofOldPath == null || ofOldPath.reason().equals(refusal.reason())
              ? ""
              : ofOldPath.reason() + "; and there is no other way: ";
      throw new RefusedException(
          ofOldPath == null || PASSING.contains(refusal.code()) ? refusal.code() : ofOldPath.code(),
          first
              + refusal.reason()
              + (refusal.reason().contains(Hand.BY_HAND) ? "" : arm.doubts(refusal.reason())));
    }
  }

  /** Only RESUME may name other goals, grasps or spots than the plan was made for. */
  private boolean isAllowed(Plan plan) {
    return request.mode() != Request.Mode.RESUME
        || (allows(request.goals(), plan.goal())
            && plan.transfers().stream()
                .allMatch(
                    one ->
                        allows(request.grasps(), one.held().grasp().name())
                            && allows(request.spots(), one.spot())));
  }

  private static boolean allows(List<String> names, String name) {
    return names.isEmpty() || names.contains(name);
  }

  /**
   * What only the old plan knows how to do: to take the object from its spot again, and to open a
   * hand whose grip is in doubt. Null if neither is needed.
   */
  private @Nullable Course prelude(Trail trail) throws RefusedException {
    if (request.mode() == Request.Mode.GO_HOME) {
      return null;
    }
    boolean isBack = request.mode() == Request.Mode.GO_BACK;
    List<Trail.Leg> legs = new ArrayList<>();
    if (isBack && trail.isPastSpot() && !task.task().choosesObjects()) {
      for (Trail.Leg leg : trail.legsFrom(joints(), /* isForward= */ false)) {
        legs.add(leg);
        if (leg.segment() instanceof Grip grip && grip.isGrasp()) {
          break;
        }
      }
    } else if (trail.segment() instanceof Grip grip
        && arm.isHolding()
        && trail.modelOf(grip).isNear(joints(), grip.state().joints(), 0, grip.widening())) {
      legs.add(new Trail.Leg(grip.isGrasp() ? grip.reversed() : grip, trail.place()));
    }
    return legs.isEmpty()
        ? null
        : new Course(request, reports, trail, legs, trail.plan(), false, true);
  }

  /** Null if a job has nothing to move, and no way to go. */
  private @Nullable Course anew(Starter starter) throws RefusedException {
    Task own = task.task();
    boolean looksAfresh = own.choosesObjects() && !arm.isHolding() && isAtPose();
    Belief.Now now = arm.believed(task, reports, looksAfresh);
    WorkcellState state = now.state();
    Aim aim = aim(state, arm.errand());
    if (state.held() == null && aim.equals(Aim.FINISH) && !(own.isJob() && request.continues())) {
      arm.requirePickable(own);
    }
    boolean mustOpen =
        state.held() == null
            && request.mode() != Request.Mode.GO_HOME
            && state.fingers() != job().opened();
    Grip opening = mustOpen ? task.opening(state) : null;
    if (mustOpen && opening == null) {
      return toWhereFingersCanOpen(state);
    }
    // An object that may be held is an obstacle only to the guard, which proves the plan for it.
    state =
        opening != null
            ? opening.after()
            : state.held() == null ? state : state.with(state.held().object(), null);
    Answer answer = planFrom(state, aim, now.barred());
    boolean isAtEnd =
        own.isJob()
            && aim.equals(Aim.FINISH)
            && state.held() == null
            && answer.status() != Status.INVALID
            && (answer.plan() == null || answer.plan().transfers().isEmpty());
    if (isAtEnd) {
      starter.conclude(answer);
      List<String> goals = limits(aim).getGoalsList();
      boolean isAtGoal =
          isAtAny(roadmap().goals().stream().filter(goal -> allows(goals, goal.name())).toList());
      if ((isAtGoal && opening == null) || (answer.isRefusal() && !request.continues())) {
        return null;
      }
      // Only the way back is sure to be planned for what the hand may hide.
      answer = answer.isRefusal() || !isAtPose() ? planFrom(state, Aim.RETURN, Map.of()) : answer;
    }
    return Course.of(request, reports, task, TaskPlanner.planOf(answer), opening);
  }

  private TaskRoadmap roadmap() {
    return task.lookup().taskRoadmap();
  }

  private boolean isAtAny(List<Terminal> poses) throws RefusedException {
    ArmModel model = new ArmModel("", task.task().arm(), task.scene().clearance());
    double[] q = joints();
    return poses.stream().anyMatch(pose -> model.isAt(q, pose.q()));
  }

  private Remembered.Errand limits(Aim aim) {
    Remembered.Errand none = Remembered.Errand.getDefaultInstance();
    if (!request.continues()) {
      return amended(none, request);
    }
    return request.mode() == Request.Mode.RESUME && !aim.equals(Aim.HOME)
        ? amended(arm.errand(), request)
        : none;
  }

  private Answer planFrom(WorkcellState state, Aim aim, Map<Integer, String> barred)
      throws RefusedException {
    Remembered.Errand limits = limits(aim);
    BiFunction<WorkcellState, Map<Integer, String>, Answer> ask =
        (from, unpicked) ->
            task.planFrom(
                from,
                aim,
                limits.getGoalsList(),
                limits.getGraspsList(),
                limits.getSpotsList(),
                unpicked);
    long began = System.nanoTime();
    Answer answer =
        mayBeHidden(state, aim).stream()
            .flatMap(
                number ->
                    withObjectBetweenFingers(state, number).stream()
                        .map(
                            wary -> {
                              Map<Integer, String> more = new HashMap<>(barred);
                              more.put(number, "the hand may hide it");
                              return ask.apply(wary, more);
                            }))
            .filter(
                wary ->
                    wary.plan() != null
                        && new Guard(wary.plan().segments()).check(state, 0, 0).isEmpty())
            .findFirst()
            .orElseGet(() -> ask.apply(state, barred));
    lookupNanos = Math.max(lookupNanos, System.nanoTime() - began);
    return answer;
  }

  /**
   * An empty hand may hide an object that is reported absent, or that it has delivered while the
   * next one has come. So it backs away if it can. This gives the numbers that such a one may have.
   */
  private List<Integer> mayBeHidden(WorkcellState state, Aim aim) throws RefusedException {
    if (state.held() != null) {
      return List.of();
    }
    if (!task.task().choosesObjects()) {
      boolean mayHide =
          !aim.equals(Aim.FINISH)
              && (state.object(job().object()) == null || arm.errand().getIsDelivered());
      return mayHide ? List.of(job().object()) : List.of();
    }
    return isAtPose()
        ? List.of()
        : task.task().moves().stream()
            .flatMap(
                move ->
                    IntStream.of(move.numbers())
                        .filter(i -> state.object(i) == null)
                        .limit(1)
                        .boxed())
            .toList();
  }

  private boolean isAtPose() throws RefusedException {
    return isAtAny(roadmap().starts()) || isAtAny(roadmap().goals());
  }

  /** The longest of its lookups. */
  long lookupNanos() {
    return lookupNanos;
  }

  private PickAndPlace job() {
    return task.task().moves().getFirst();
  }

  /** Empty if no grasp would have it upright there, or another is known to be there. */
  private Optional<WorkcellState> withObjectBetweenFingers(WorkcellState state, int number) {
    PickAndPlace job = task.task().moveOf(number).orElseThrow();

    AffineTransformMatrix3D X_WT = new Kinematics(task.scene().robot()).toolPose(state.joints());
    return job.grasps().stream()
        .map(grasp -> X_WT.multiply(grasp.X_OT().inverse()))
        .filter(X_WO -> X_WO.applyVector(Vector3D.Unit.PLUS_Z).getZ() > UPRIGHT)
        .filter(
            X_WO ->
                IntStream.of(job.numbers())
                    .filter(other -> other != number)
                    .mapToObj(state::object)
                    .noneMatch(
                        pose ->
                            pose != null
                                && ObjectBeliefs.origin(pose).distance(X_WO.apply(Vector3D.ZERO))
                                    < AT_HAND))
        .findFirst()
        .map(
            X_WO -> {
              Vector3D at = X_WO.apply(Vector3D.ZERO);
              Vector3D ahead = X_WO.applyVector(Vector3D.Unit.PLUS_X);
              double[] pose = {
                at.getX(), at.getY(), at.getZ(), Math.atan2(ahead.getY(), ahead.getX())
              };
              return state.with(
                  number, new SnappedPose(task.scene().movable().get(number), pose, 0));
            });
  }

  private Course toWhereFingersCanOpen(WorkcellState state) throws RefusedException {
    Plan plan = TaskPlanner.planOf(planFrom(state, Aim.HOME, Map.of()));
    Course course = Course.byWayOfHome(request, reports, task, plan);
    Move home = plan.firstMove();
    if (course.trail().modelOf(home).isAt(state.joints(), home.after().joints())) {
      throw RefusedException.of(
          ResultCode.UNCOVERED,
          "the fingers have no room to open at %s; move what is beside them",
          plan.goal());
    }
    return course;
  }

  private Aim aim(WorkcellState state, Remembered.Errand errand) throws RefusedException {
    Movable object =
        state.held() == null ? task.scene().movable().get(job().object()) : state.held().kind();
    boolean isDone =
        state.held() == null
            && errand.getIsDelivered()
            && request.continues()
            && !task.task().isJob();
    if (request.mode() == Request.Mode.RESUME || !request.continues()) {
      return isDone ? Aim.RETURN : Aim.FINISH;
    }
    if (request.mode() == Request.Mode.GO_BACK && isDone) {
      throw RefusedException.of(
          ResultCode.UNCOVERED,
          "%s is on its spot, and no way is known to take it from there; ask for RESUME or GO_HOME",
          object.className());
    }
    return request.mode() == Request.Mode.GO_BACK && state.held() != null
        ? new Aim.PutBack(Recollection.read(object, errand.getOrigin()))
        : Aim.HOME;
  }

  private double[] joints() throws RefusedException {
    return arm.world().joints(task.jointNames()).q();
  }

  /** An errand, with whichever of its goals, grasps and spots a request names anew. */
  static Remembered.Errand amended(Remembered.Errand errand, Request request) {
    return errand.toBuilder()
        .clearGoals()
        .clearGrasps()
        .clearSpots()
        .addAllGoals(or(request.goals(), errand.getGoalsList()))
        .addAllGrasps(or(request.grasps(), errand.getGraspsList()))
        .addAllSpots(or(request.spots(), errand.getSpotsList()))
        .build();
  }

  private static List<String> or(List<String> asked, List<String> atFirst) {
    return asked.isEmpty() ? atFirst : asked;
  }
}
