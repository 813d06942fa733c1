package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.cycle.Aim;
import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks for a pick and place. Its work is bounded as {@link CyclePlanner} says; it allocates. */
public final class CycleQuery implements Query {
  private final CycleLookup lookup;
  private final Question question;
  private final CyclePlanner planner;
  private Answer answer = Answer.refusal(Status.INVALID, "nothing was asked");

  CycleQuery(CycleLookup lookup, boolean isReverse) {
    this.lookup = lookup;
    CycleRoadmap task = lookup.taskRoadmap();
    question = new Question(lookup.scene(), task, isReverse);
    planner = new CyclePlanner(lookup.rules(), task.starts(), task.goals(), task.library());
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
   */
  public Answer solve(
      WorkcellState state, Aim aim, List<String> goals, List<String> grasps, List<String> spots) {
    question.reset();
    question.place(Collections.nCopies(lookup.scene().movable().size(), null));
    question.fromAnywhere(state.joints());
    question.toGoals(goals);
    question.using(grasps, spots);
    answer = question.check() == Status.SOLVED ? from(state, aim) : question.refusal();
    return answer;
  }

  private Answer search() {
    ContactRules rules = lookup.rules();
    if (question.isReverse()) {
      return noSingleMotion(rules.task);
    }
    ObstaclePoseSlot object = question.obstacle(rules.job.object());
    Held held = question.held();
    if (held != null && object.state() == ObstaclePoseSlot.State.MISSING) {
      object.setAbsent();
    }
    if (question.check() != Status.SOLVED) {
      return question.refusal();
    }
    double[] q = question.joints();
    if (q != null && question.beginsAtJoints()) {
      WorkcellState state =
          new WorkcellState(q.clone(), rules.job.opened(), held, question.objects());
      return namingStart(from(state, Aim.FINISH));
    }
    if (held != null) {
      return Answer.refusal(
          Status.INVALID, rules.object.name() + " is held, so give the joints at which the arm is");
    }
    return object.state() == ObstaclePoseSlot.State.ABSENT
        ? Answer.refusal(Status.INVALID, whyAbsent())
        : answerOf(planner.plan(among(question.objects(), question.allowedStarts())));
  }

  /** The grip that opens an empty hand where it is. Empty if that is not proved free. */
  public Optional<Grip> opening(WorkcellState state) {
    return planner.opening(state);
  }

  private Answer from(WorkcellState state, Aim aim) {
    ContactRules rules = lookup.rules();
    Robot robot = rules.robot();
    double[] middle =
        robot.joints().stream().mapToDouble(j -> (j.lower() + j.upper()) / 2).toArray();
    WorkcellState unwound = state.at(Turns.near(robot, state.joints(), middle));
    if (rules.task.arm().fingers().isEmpty()) {
      unwound = unwound.withHand(rules.job.opened(), state.held());
    }
    String fault = faultOf(unwound, aim);
    if (!fault.isEmpty()) {
      return Answer.refusal(Status.INVALID, fault);
    }
    int[] starts = IntStream.range(0, lookup.taskRoadmap().starts().size()).toArray();
    return answerOf(planner.plan(among(state.objects(), starts), unwound, aim));
  }

  private String faultOf(WorkcellState state, Aim aim) {
    ContactRules rules = lookup.rules();
    String name = rules.object.name();
    boolean stands = state.object(rules.job.object()) != null;
    if (state.held() != null && stands) {
      return name + " is held, so it has no pose; leave it out of the obstacles";
    }
    if (state.held() == null && aim instanceof Aim.PutBack) {
      return "the hand is empty, so there is nothing to put back";
    }
    if (state.held() == null && aim.equals(Aim.FINISH) && !stands) {
      return whyAbsent();
    }
    return state.held() == null && !Double.isFinite(state.fingers())
        ? "the fingers' opening is not known"
        : ErrorMessages.ofLimits(rules.robot(), state.joints());
  }

  private String whyAbsent() {
    return lookup.rules().object.name()
        + " is absent, but it is the object to be picked; give its pose";
  }

  private CycleQuestion among(List<@Nullable SnappedPose> objects, int[] starts) {
    return new CycleQuestion(
        objects,
        starts,
        question.allowedGoals(),
        Set.copyOf(question.grasps()),
        Set.copyOf(question.spots()));
  }

  private Answer answerOf(CyclePlanner.Result result) {
    Plan plan = result.plan();
    return plan == null
        ? Answer.refusal(result.status(), result.explanation().get())
        : Answer.of(plan).turnedTo(lookup.scene().robot(), question.joints());
  }

  /** An arm that is at a start, to within what the clearance allows, is said to be there. */
  private Answer namingStart(Answer found) {
    Plan plan = found.plan();
    int[] near = question.allowedStarts();
    if (plan == null || near.length == 0) {
      return found;
    }
    String start = lookup.taskRoadmap().starts().get(near[0]).name();
    return Answer.of(
        new Plan(start, plan.goal(), plan.path(), plan.segments(), plan.lacksMargin()));
  }
}
