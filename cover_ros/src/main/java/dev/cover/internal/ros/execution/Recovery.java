package dev.cover.internal.ros.execution;

import dev.cover.internal.cycle.Aim;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the way on, back or home for a pick and place that was stopped. It is the old path where
 * that serves, and otherwise a new plan from the state that is believed.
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

  /** Gives the arm to a course, or refuses it. */
  interface Starter {
    void begin(Course course) throws RefusedException;
  }

  private final ArmOwner arm;
  private final Request request;
  private final TaskPlanner task;
  private final Arrangement reports;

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
    if (request.mode() == Request.Mode.GO_HOME) {
      return roadmap.task(
          request.kind(), request.task().isEmpty() && isKnown ? last : request.task());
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

  /** If nothing serves, the refusal is that of the old path, with why there is no other. */
  void begin(Starter starter) throws RefusedException {
    Trail trail = arm.trail(Request.Kind.PICK_PLACE);
    RefusedException ofOldPath = null;
    if (trail != null && trail.serves(request.mode())) {
      try {
        starter.begin(Course.along(request, reports, trail, joints()));
        return;
      } catch (RefusedException refusal) {
        if (!OF_THE_PATH.contains(refusal.code())) {
          throw refusal;
        }
        ofOldPath = refusal;
      }
    }
    try {
      Course prelude = trail == null ? null : prelude(trail);
      starter.begin(prelude == null ? anew() : prelude);
    } catch (RefusedException refusal) {
      String first =
          ofOldPath == null || ofOldPath.reason().equals(refusal.reason())
              ? ""
              : ofOldPath.reason() + "; and there is no other way: ";
      throw new RefusedException(
          ofOldPath == null || refusal.code() == ResultCode.STALE
              ? refusal.code()
              : ofOldPath.code(),
          first + refusal.reason() + arm.doubtOfHand());
    }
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
    if (isBack && trail.isPastSpot()) {
      for (Trail.Leg leg : trail.legsFrom(joints(), /* isForward= */ false)) {
        legs.add(leg);
        if (leg.segment() instanceof Grip grip && grip.isGrasp()) {
          break;
        }
      }
    } else if (trail.segment() instanceof Grip grip
        && arm.isHolding()
        && trail.modelOf(grip).isNear(joints(), grip.state().joints(), 0)) {
      legs.add(new Trail.Leg(grip.isGrasp() ? grip.reversed() : grip, trail.place()));
    }
    return legs.isEmpty()
        ? null
        : new Course(request, reports, trail, legs, trail.plan(), false, true);
  }

  private Course anew() throws RefusedException {
    PickAndPlace job = task.task().pickAndPlace().orElseThrow();
    WorkcellState state = arm.believed(task, reports);
    Remembered.Errand errand = arm.errand();
    Aim aim = aim(state, errand, task.scene().movable().get(job.object()));
    if (state.held() == null && aim.equals(Aim.FINISH)) {
      arm.requireInRegion(job.object());
    }
    boolean mustOpen =
        state.held() == null
            && request.mode() != Request.Mode.GO_HOME
            && state.fingers() != job.opened();
    Grip opening = mustOpen ? task.opening(state) : null;
    if (mustOpen && opening == null) {
      return toWhereFingersCanOpen(state);
    }
    // An object that may be held is an obstacle only to the guard, which proves the plan for it.
    state = state.held() == null ? state : state.with(job.object(), null);
    boolean isOnward = request.mode() == Request.Mode.RESUME;
    Answer answer =
        task.planFrom(
            opening == null ? state : opening.after(),
            aim,
            isOnward ? or(request.goals(), errand.getGoalsList()) : List.of(),
            isOnward ? or(request.grasps(), errand.getGraspsList()) : List.of(),
            isOnward ? or(request.spots(), errand.getSpotsList()) : List.of());
    return Course.of(request, reports, task, TaskPlanner.planOf(answer), opening);
  }

  private Course toWhereFingersCanOpen(WorkcellState state) throws RefusedException {
    Plan plan = TaskPlanner.planOf(task.planFrom(state, Aim.HOME, List.of(), List.of(), List.of()));
    Course course = Course.byWayOfHome(request, reports, task, plan);
    Move home = plan.firstMove();
    if (course.trail().modelOf(home).isNear(state.joints(), home.after().joints(), 0)) {
      throw RefusedException.of(
          ResultCode.UNCOVERED,
          "the fingers have no room to open at %s; move what is beside them",
          plan.goal());
    }
    return course;
  }

  private Aim aim(WorkcellState state, Remembered.Errand errand, Movable object)
      throws RefusedException {
    boolean isDone = state.held() == null && errand.getIsDelivered();
    if (request.mode() == Request.Mode.RESUME) {
      return isDone ? Aim.RETURN : Aim.FINISH;
    }
    if (request.mode() == Request.Mode.GO_BACK && isDone) {
      throw RefusedException.of(
          ResultCode.UNCOVERED,
          "%s is on its spot, and no way is known to take it from there; ask for RESUME or GO_HOME",
          object.name());
    }
    return request.mode() == Request.Mode.GO_BACK && state.held() != null
        ? new Aim.PutBack(Recollection.read(object, errand.getOrigin()))
        : Aim.HOME;
  }

  private double[] joints() throws RefusedException {
    return arm.world().joints(task.jointNames()).q();
  }

  private static List<String> or(List<String> asked, List<String> atFirst) {
    return asked.isEmpty() ? atFirst : asked;
  }
}
