package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Asks for a pick and place. Its work is bounded by {@link CyclePlanner#BOUND}; it allocates. */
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

  /** The last answer's plan as a cycle, or null. */
  public @Nullable Cycle cycle() {
    Plan plan = answer.plan();
    CycleRoadmap task = lookup.taskRoadmap();
    return plan == null ? null : Cycle.of(plan, lookup.rules(), task.starts(), task.goals());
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

  private Answer search() {
    Task task = lookup.taskRoadmap().task();
    if (question.isReverse()) {
      return noSingleMotion(task);
    }
    ObstaclePoseSlot object = question.obstacle(task.pickAndPlace().orElseThrow().object());
    if (object.state() == ObstaclePoseSlot.State.ABSENT) {
      return Answer.refusal(
          Status.INVALID,
          object.obstacle().name()
              + " is absent, but it is the object to be picked; give its pose");
    }
    if (question.check() != Status.SOLVED) {
      return question.refusal();
    }
    CyclePlanner.Result result =
        planner.plan(
            new CycleQuestion(
                question.objects(),
                question.allowedStarts(),
                question.allowedGoals(),
                Set.copyOf(question.grasps()),
                Set.copyOf(question.spots())));
    Plan plan = result.plan();
    return plan == null
        ? Answer.refusal(result.status(), result.explanation().get())
        : Answer.of(plan).turnedTo(lookup.scene().robot(), question.joints());
  }
}
