package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers the {@link Query} of a pick-and-place task. Its work is bounded by {@link
 * CyclePlanner#BOUND}, and it allocates. Belongs to the query's thread.
 */
public final class CycleQuery {
  private final Query question;
  private final TaskRoadmap task;
  private final ContactRules rules;
  private final CyclePlanner planner;

  /** For a forward query of a task that {@linkplain TaskRoadmap#cycles has cycles}. */
  public CycleQuery(Query question) {
    this.question = question;
    task = question.lookup().taskRoadmap();
    rules = new ContactRules(question.lookup().scene(), task.task());
    planner = new CyclePlanner(rules, task.starts(), task.goals(), task.cycles().orElseThrow());
  }

  /** Where the obstacles, the arm's joints and the goals are set. */
  public Query question() {
    return question;
  }

  /** What a {@link dev.cover.internal.cycle.StepGuard} needs. Threads may share it. */
  public ContactRules rules() {
    return rules;
  }

  /**
   * Sets the whole question, from any start to any goal, and looks up a cycle.
   *
   * @param poses x, y, z and yaw of each movable obstacle, or null if it is absent
   */
  public CycleAnswer solveAmong(List<double @Nullable []> poses) {
    question.reset();
    for (int i = 0; i < poses.size(); i++) {
      double[] pose = poses.get(i);
      if (pose == null) {
        question.obstacle(i).setAbsent();
      } else {
        question.obstacle(i).set(pose[0], pose[1], pose[2], pose[3]);
      }
    }
    return solve();
  }

  /** The cycles for so many uniform arrangements, less those that are refused. Repeatable. */
  public static List<Cycle> sample(Lookup lookup, int arrangements) {
    CycleQuery query = new CycleQuery(lookup.newQuery());
    SplittableRandom random = new SplittableRandom(1);
    List<Cycle> cycles = new ArrayList<>();
    for (int i = 0; i < arrangements; i++) {
      List<double @Nullable []> poses = new ArrayList<>();
      lookup.scene().movable().forEach(obstacle -> poses.add(obstacle.region().sample(random)));
      Cycle cycle = query.solveAmong(poses).cycle();
      if (cycle != null) {
        cycles.add(cycle);
      }
    }
    return cycles;
  }

  /** Looks up a cycle for the question as it is set now. */
  public CycleAnswer solve() {
    return solve(List.of(), List.of());
  }

  /** The same, with only the grasps and spots of these names. An empty list allows all. */
  public CycleAnswer solve(List<String> grasps, List<String> spots) {
    Optional<String> unknown =
        firstUnknown("grasp", grasps, rules.job.grasps().stream().map(PickAndPlace.Grasp::name))
            .or(
                () ->
                    firstUnknown(
                        "spot", spots, rules.job.spots().stream().map(PickAndPlace.Spot::name)));
    if (unknown.isPresent()) {
      return CycleAnswer.refusal(Status.INVALID, unknown.get());
    }
    ObstaclePoseSlot object = question.obstacle(rules.job.object());
    if (object.state() == ObstaclePoseSlot.State.ABSENT) {
      return CycleAnswer.refusal(
          Status.INVALID,
          rules.object.name() + " is absent, but it is the object to be picked; give its pose");
    }
    Status check = question.checkQuestion();
    if (check != Status.SOLVED) {
      return CycleAnswer.refusal(check, question.message(check));
    }
    List<@Nullable SnappedPose> objects = new ArrayList<>();
    for (int i = 0; i < rules.scene.movable().size(); i++) {
      ObstaclePoseSlot slot = question.obstacle(i);
      objects.add(
          slot.state() != ObstaclePoseSlot.State.PLACED
              ? null
              : i == rules.job.object() ? slot.poseForGrasping() : slot.snappedPose());
    }
    CyclePlanner.Result result =
        planner.plan(
            new CycleQuestion(
                objects,
                question.allowedStarts(),
                question.allowedGoals(),
                Set.copyOf(grasps),
                Set.copyOf(spots)));
    Cycle cycle = result.cycle();
    return cycle == null
        ? CycleAnswer.refusal(result.status(), result.explanation().get())
        : new CycleAnswer(
            Status.SOLVED,
            "",
            task.starts().get(cycle.start()).name(),
            task.goals().get(cycle.goal()).name(),
            question.turned(cycle));
  }

  private static Optional<String> firstUnknown(
      String kind, List<String> asked, Stream<String> names) {
    List<String> known = names.toList();
    return asked.stream()
        .filter(name -> !known.contains(name))
        .findFirst()
        .map(name -> Spelling.unknown(kind, name, known));
  }
}
