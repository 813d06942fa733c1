package dev.cover;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.Query;
import dev.cover.internal.query.Question;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about one task. Say where every obstacle is, then {@link #plan}. What you set
 * lasts until you set it again or {@link #reset}, so keeping poses fresh is up to you.
 *
 * <p>A planner belongs to one thread. Only {@link #message}, the first {@link #from}, {@link
 * #using}, {@link #holding}, {@link #plan(Duration)} and a {@link #motion} that says so allocate. A
 * pose that cannot be used does not throw: the next plan is refused. An obstacle name that the
 * scene does not have throws {@link BadInputException}.
 */
public final class Planner {
  private final Query query;
  private final Question question;
  private final List<Motion> storedMotions;
  private final Map<String, ObstaclePoseSlot> obstacles = new HashMap<>();

  /** The status for the question as it now stands; null once that has changed. */
  private @Nullable Status status;

  /** What {@link #plan(Duration)} found; null if the answer is a plain lookup's. */
  private @Nullable Answer withFallback;

  Planner(Query query, List<Motion> storedMotions) {
    this.query = query;
    this.storedMotions = storedMotions;
    question = query.question();
    for (int i = 0; i < query.lookup().scene().movable().size(); i++) {
      obstacles.put(question.obstacle(i).obstacle().name(), question.obstacle(i));
    }
  }

  /** Places an obstacle that cannot turn, or is round. */
  public Planner place(String obstacle, double x, double y, double z) {
    change(obstacle).set(x, y, z);
    return this;
  }

  /** Places an upright obstacle, turned by {@code yaw} about z. */
  public Planner place(String obstacle, double x, double y, double z, double yaw) {
    change(obstacle).set(x, y, z, yaw);
    return this;
  }

  /** Places an obstacle by a full pose. The unit quaternion has w last, as in ROS. */
  public Planner place(
      String obstacle, double x, double y, double z, double qx, double qy, double qz, double qw) {
    change(obstacle).set(x, y, z, qx, qy, qz, qw);
    return this;
  }

  /**
   * Places all that are there of an obstacle with a {@code count}. It allocates.
   *
   * @param poses x, y, z and perhaps yaw of each; there may be none
   * @throws BadInputException if there are more than the count, or a pose has another length
   */
  public Planner placeAll(String obstacle, List<double[]> poses) {
    int[] numbers = query.lookup().scene().numbersOf(obstacle);
    if (numbers.length == 0) {
      throw new BadInputException(query.lookup().unknownObstacle(obstacle));
    }
    status = null;
    question.placeAll(numbers, poses);
    return this;
  }

  /** Says that an obstacle is not in the cell, or that none of those with a count is. */
  public Planner absent(String obstacle) {
    if (!obstacles.containsKey(obstacle)) {
      return placeAll(obstacle, List.of());
    }
    change(obstacle).setAbsent();
    return this;
  }

  /**
   * Allows only a start at which an arm with these joint positions stands. A pick and place begins
   * right at them, wherever they are.
   */
  public Planner from(double... joints) {
    status = null;
    question.fromAnywhere(joints);
    return this;
  }

  /** Allows only the goals of these names, or any goal if the list is empty. */
  public Planner to(List<String> goals) {
    status = null;
    question.toGoals(goals);
    return this;
  }

  /** Allows only the grasps and the spots of these names. An empty list allows all. */
  public Planner using(List<String> grasps, List<String> spots) {
    status = null;
    question.using(grasps, spots);
    return this;
  }

  /**
   * Says that the object is in the hand, until {@link #reset}. Its cycle then begins with the
   * carry, at the joints given to {@link #from}. Of those with a count, leave the one in the hand
   * out of {@link #placeAll}.
   *
   * @param turn of the grasp, as {@link Cycle#turn} gave it
   */
  public Planner holding(String object, String grasp, double turn) {
    status = null;
    if (!isCounted(object)) {
      change(object).setAbsent();
    }
    question.holding(object, grasp, turn);
    return this;
  }

  /** Forgets every obstacle's pose and what is held, and allows any start and goal again. */
  public Planner reset() {
    status = null;
    question.reset();
    return this;
  }

  /**
   * Looks up the quickest stored motion that is proved free. For a task that picks and places it
   * finds a {@link #cycle} or a {@link #job} instead, with bounded work; that allocates, and never
   * plans from scratch.
   */
  public Status plan() {
    withFallback = null;
    status = query.solve();
    return status;
  }

  /**
   * As {@link #plan()}, but where that gives {@link Status#UNCOVERED} or {@link
   * Status#NOT_AT_START}, plans from scratch. Such a motion is certified like a stored one, but is
   * not found in fixed time. It begins at the joints given to {@link #from}, if there are any.
   *
   * @param fallbackTimeout about how long to search; zero or less keeps to the roadmap
   */
  public Status plan(Duration fallbackTimeout) {
    withFallback = query.ask(fallbackTimeout);
    status = withFallback.status();
    return status;
  }

  /**
   * The motion that {@link #plan} found. If {@link #from} had a continuous joint whole turns from
   * the stored start, this allocates a copy that begins at that reading.
   *
   * @throws IllegalStateException if it found none, or the question has changed since
   */
  public Motion motion() {
    if (picks()) {
      throw new IllegalStateException("the task picks and places, so ask for its cycle()");
    }
    Plan plan = found("motion");
    return plan.path() >= 0 && storedMotions.get(plan.path()).follows(plan)
        ? storedMotions.get(plan.path())
        : new Motion(query.lookup(), plan);
  }

  /**
   * The pick and place that {@link #plan} found.
   *
   * @throws IllegalStateException if it found none, the question has changed since, or the task
   *     only moves
   */
  public Cycle cycle() {
    if (!picks()) {
      throw new IllegalStateException("the task picks nothing, so ask for its motion()");
    }
    if (isJob()) {
      throw new IllegalStateException("the task has moves, so ask for its job()");
    }
    return new Cycle(query.lookup(), found("cycle"));
  }

  /**
   * The job that {@link #plan} found, with {@link Status#SOLVED} or {@link Status#PARTIAL}.
   *
   * @throws IllegalStateException if it found none, the question has changed since, or the task has
   *     no moves
   */
  public Job job() {
    if (!isJob()) {
      throw new IllegalStateException(
          "the task has no moves, so ask for its " + (picks() ? "cycle()" : "motion()"));
    }
    if (status == null || answer().isRefusal()) {
      throw new IllegalStateException("there is no job: " + message());
    }
    return new Job(query.lookup(), answer());
  }

  /**
   * Why there is no {@link #motion} or {@link #cycle}, or why a {@link #job} is not done. It names
   * the obstacles at fault, and is empty if the question is solved.
   */
  public String message() {
    return status == null ? "call plan() after setting the question" : answer().message();
  }

  /**
   * Whether a motion, run in either direction, is proved free of the obstacles as they are now set.
   * The roadmap knows nothing of a motion that was planned from scratch, or is part of a cycle, so
   * for one it is false.
   *
   * @throws IllegalArgumentException if it is of another task, or another loaded roadmap
   */
  public boolean isFree(Motion motion) {
    if (!motion.isOf(query.lookup())) {
      throw new IllegalArgumentException("the motion is of another task or roadmap");
    }
    return motion.path() >= 0 && query instanceof PathQuery paths && paths.isFree(motion.path());
  }

  private boolean picks() {
    return query.lookup().taskRoadmap().task().picks();
  }

  private boolean isJob() {
    return query.lookup().taskRoadmap().task().isJob();
  }

  private boolean isCounted(String obstacle) {
    return !obstacles.containsKey(obstacle)
        && query.lookup().scene().numbersOf(obstacle).length > 0;
  }

  private Answer answer() {
    return withFallback == null ? query.answer() : withFallback;
  }

  private Plan found(String what) {
    Plan plan = status == Status.SOLVED ? answer().plan() : null;
    if (plan == null) {
      throw new IllegalStateException("there is no " + what + ": " + message());
    }
    return plan;
  }

  private ObstaclePoseSlot change(String obstacle) {
    status = null;
    ObstaclePoseSlot slot = obstacles.get(obstacle);
    if (slot == null) {
      throw new BadInputException(
          isCounted(obstacle)
              ? obstacle + " has a count, so give its poses to placeAll"
              : query.lookup().unknownObstacle(obstacle));
    }
    return slot;
  }
}
