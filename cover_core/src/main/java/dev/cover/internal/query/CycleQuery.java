package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.cycle.Aim;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.cycle.Occupancy;
import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.cycle.WorkBound;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks for a cycle or a job. Its work is bounded as {@link WorkBound} says; it allocates. */
public final class CycleQuery implements Query {
  private final CycleLookup lookup;
  private final Task task;
  private final Question question;
  private final CyclePlanner planner;
  private Answer answer = Answer.refusal(Status.INVALID, "nothing was asked");

  CycleQuery(CycleLookup lookup, boolean isReverse) {
    this.lookup = lookup;
    task = lookup.taskRoadmap().task();
    question = new Question(lookup.scene(), lookup.taskRoadmap(), isReverse);
    planner = lookup.newPlanner();
  }

  /** The refusal for whoever wants a single motion of a task that picks and places. */
  public static Answer noSingleMotion(Task task) {
    return Answer.refusal(
        Status.INVALID,
        "task "
            + Text.quote(task.name())
            + " picks and places, so it has no single motion; ask for its cycle");
  }

  @Override
  public CycleLookup lookup() {
    return lookup;
  }

  @Override
  public Question question() {
    return question;
  }

  @Override
  public Status solve() {
    answer = search();
    return answer.status();
  }

  @Override
  public Answer answer() {
    return answer;
  }

  /** A pick and place is never planned from scratch. */
  @Override
  public @Nullable FallbackPlanner fallback() {
    return null;
  }

  @Override
  public List<Answer> storedAnswers() {
    return List.of();
  }

  /**
   * Looks up a plan that begins at a state. Its objects may stand outside their regions. If its
   * hand is empty and the aim is to finish, the plan is for open fingers, which are proved free to
   * open first. This resets the {@link #question}.
   *
   * @param goals the names of those that are allowed, or none for all; the other lists likewise
   * @param barred as {@link CycleQuestion#barred}
   */
  public Answer solve(
      WorkcellState state,
      Aim aim,
      List<String> goals,
      List<String> grasps,
      List<String> spots,
      Map<Integer, String> barred) {
    question.reset();
    question.place(Collections.nCopies(lookup.scene().movable().size(), null));
    question.fromAnywhere(state.joints());
    question.toGoals(goals);
    question.using(grasps, spots);
    answer = question.check() == Status.SOLVED ? from(state, aim, barred) : question.refusal();
    return answer;
  }

  private Answer search() {
    if (question.isReverse()) {
      return noSingleMotion(task);
    }
    Held held = question.held();
    if (question.check() != Status.SOLVED) {
      return question.refusal();
    }
    double[] q = question.joints();
    List<@Nullable SnappedPose> objects = question.objects();
    if (q != null && question.beginsAtJoints()) {
      return namingStart(
          from(new WorkcellState(q.clone(), opened(), held, objects), Aim.FINISH, Map.of()));
    }
    if (held != null) {
      return Answer.refusal(
          Status.INVALID,
          held.kind().className() + " is held, so give the joints at which the arm is");
    }
    String fault = faultOf(objects);
    return fault.isEmpty()
        ? answerOf(planner.plan(among(objects, question.allowedStarts(), Map.of())))
        : Answer.refusal(Status.INVALID, fault);
  }

  /** The grip that opens an empty hand where it is. Empty if that is not proved free. */
  public Optional<Grip> opening(WorkcellState state) {
    return planner.opening(state);
  }

  private Answer from(WorkcellState state, Aim aim, Map<Integer, String> barred) {
    Robot robot = lookup.scene().robot();
    double[] middle =
        robot.joints().stream().mapToDouble(j -> (j.lower() + j.upper()) / 2).toArray();
    WorkcellState unwound = state.at(Turns.near(robot, state.joints(), middle));
    if (task.arm().fingers().isEmpty()) {
      unwound = unwound.withHand(opened(), state.held());
    }
    String fault = faultOf(unwound, aim);
    if (!fault.isEmpty()) {
      return Answer.refusal(Status.INVALID, fault);
    }
    int[] starts = IntStream.range(0, lookup.taskRoadmap().starts().size()).toArray();
    return answerOf(planner.plan(among(state.objects(), starts, barred), unwound, aim));
  }

  private String faultOf(WorkcellState state, Aim aim) {
    Held held = state.held();
    if (held != null && state.object(held.object()) != null) {
      return held.kind().isCounted()
          ? "one %s is held, and %s stand; give one fewer than its count"
              .formatted(held.kind().className(), held.kind().count())
          : held.kind().name() + " is held, so it has no pose; leave it out of the obstacles";
    }
    if (state.held() == null && aim instanceof Aim.PutBack) {
      return "the hand is empty, so there is nothing to put back";
    }
    String ofObjects =
        state.held() == null && aim.equals(Aim.FINISH) ? faultOf(state.objects()) : "";
    if (!ofObjects.isEmpty()) {
      return ofObjects;
    }
    return state.held() == null && !Double.isFinite(state.fingers())
        ? "the fingers' opening is not known"
        : ErrorMessages.ofLimits(lookup.scene().robot(), state.joints());
  }

  /** A job that has nothing to move is done, but a cycle needs its object. */
  private String faultOf(List<@Nullable SnappedPose> objects) {
    PickAndPlace first = task.moves().getFirst();
    if (!task.isJob()
        && Arrays.stream(first.numbers()).allMatch(number -> objects.get(number) == null)) {
      return lookup.scene().movable().get(first.object()).className()
          + " is absent, but it is the object to be picked; give its pose";
    }
    return task.choosesObjects()
        ? Occupancy.of(task, objects)
            .flatMap(site -> site.whyUnborne(objects).stream())
            .findFirst()
            .orElse("")
        : "";
  }

  private double opened() {
    return task.moves().getFirst().opened();
  }

  private CycleQuestion among(
      List<@Nullable SnappedPose> objects, int[] starts, Map<Integer, String> barred) {
    return new CycleQuestion(
        objects,
        starts,
        question.allowedGoals(),
        Set.copyOf(question.grasps()),
        Set.copyOf(question.spots()),
        barred);
  }

  private Answer answerOf(Outcome outcome) {
    return new Answer(
            outcome.status(), outcome.explanation().get(), outcome.plan(), outcome.left().get())
        .turnedTo(lookup.scene().robot(), question.joints());
  }

  /** An arm that is at a start, to within what the clearance allows, is said to be there. */
  private Answer namingStart(Answer found) {
    Plan plan = found.plan();
    int[] near = question.allowedStarts();
    if (plan == null || near.length == 0) {
      return found;
    }
    String start = lookup.taskRoadmap().starts().get(near[0]).name();
    return found.with(
        new Plan(start, plan.goal(), plan.path(), plan.segments(), plan.lacksMargin()));
  }
}
