package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.plan.Held;
import dev.cover.internal.roadmap.Demand;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where each {@link #obstacle} is, and which starts, goals, grasps and spots are allowed. Settings
 * last until they are changed. A bad one does not throw: the question is then refused.
 *
 * <p>"Start" and "goal" are where the plan begins and ends. In a {@linkplain Lookup#newReverseQuery
 * reverse query} they are the task's goal and the task's start.
 *
 * <p>Belongs to one thread. Setting it allocates nothing, except where it says so.
 */
public final class Question {
  private final Scene scene;
  private final Task task;
  private final boolean isReverse;
  private final List<Terminal> starts;
  private final List<Terminal> goals;
  private final double[] joints;
  private boolean hasJoints;
  private @Nullable Leeway leeway;
  private int nearestStart;
  private double nearestDeviation;
  private boolean atNoStart;
  private String jointsError = "";
  private @Nullable String unknownGoal;
  private List<String> grasps = List.of();
  private List<String> spots = List.of();
  private String choiceError = "";
  private boolean beginsAtJoints;
  private @Nullable Held held;
  private String heldError = "";

  final ObstaclePoseSlot[] slots;
  final boolean[] isStartAllowed;
  final boolean[] isGoalAllowed;

  /** Set whenever the allowed starts or goals may have changed, and cleared by the query. */
  boolean hasNewEnds;

  Question(Scene scene, TaskRoadmap roadmap, boolean isReverse) {
    this(scene, roadmap.task(), roadmap.starts(), roadmap.goals(), isReverse);
  }

  /** One for a task that has no roadmap yet, of which only a {@link #demand} can be made. */
  public Question(
      Scene scene, Task task, List<Terminal> from, List<Terminal> to, boolean isReverse) {
    this.scene = scene;
    this.isReverse = isReverse;
    this.task = task;
    starts = isReverse ? to : from;
    goals = isReverse ? from : to;
    slots = scene.movable().stream().map(ObstaclePoseSlot::new).toArray(ObstaclePoseSlot[]::new);
    isStartAllowed = new boolean[starts.size()];
    isGoalAllowed = new boolean[goals.size()];
    joints = new double[scene.robot().joints().size()];
    reset();
  }

  public boolean isReverse() {
    return isReverse;
  }

  /** The obstacle with this number in the scene. */
  public ObstaclePoseSlot obstacle(int index) {
    return slots[index];
  }

  /** Sets x, y, z and yaw of each obstacle by its number. Null means that it is absent. */
  public void place(List<double @Nullable []> poses) {
    for (int i = 0; i < poses.size(); i++) {
      double[] pose = poses.get(i);
      if (pose == null) {
        slots[i].setAbsent();
      } else {
        slots[i].set(pose[0], pose[1], pose[2], pose[3]);
      }
    }
  }

  /** Makes every obstacle missing, and allows any start, goal, grasp and spot to an empty hand. */
  public void reset() {
    for (ObstaclePoseSlot slot : slots) {
      slot.clear();
    }
    fromAnyStart();
    toGoals(List.of());
    using(List.of(), List.of());
    held = null;
    heldError = "";
  }

  /** Allows every start. */
  public void fromAnyStart() {
    allowStarts(true);
  }

  /** Allows one start configuration, by its number. */
  public void fromStart(int start) {
    allowStarts(false);
    isStartAllowed[start] = true;
  }

  /**
   * Allows the starts to which an arm at {@code q} is {@linkplain Leeway#isNear near}, whatever
   * whole turns its continuous joints have made. The first call allocates.
   *
   * @return whether there is one; if not, a lookup refuses
   */
  public boolean fromJoints(double[] q) {
    allowStarts(false);
    jointsError = ErrorMessages.ofJoints(scene.robot(), q);
    atNoStart = true;
    nearestDeviation = Double.POSITIVE_INFINITY;
    hasJoints = jointsError.isEmpty();
    if (hasJoints) {
      System.arraycopy(q, 0, joints, 0, joints.length);
    }
    for (int start = 0; hasJoints && start < starts.size(); start++) {
      double[] atStart = starts.get(start).q();
      double distance = leeway().deviation().between(q, atStart);
      if (distance < nearestDeviation) {
        nearestDeviation = distance;
        nearestStart = start;
      }
      // The first test only spares far starts the second, which implies it.
      if (distance <= scene.clearance() && leeway().isNear(q, atStart, 0)) {
        atNoStart = false;
        isStartAllowed[start] = true;
      }
    }
    return !atNoStart;
  }

  /** As {@link #fromJoints}, but a pick and place then begins at {@code q}, wherever that is. */
  public void fromAnywhere(double[] q) {
    fromJoints(q);
    beginsAtJoints = hasJoints && task.pickAndPlace().isPresent();
    atNoStart &= !beginsAtJoints;
  }

  /** Says that the hand holds the task's object, by a grasp at a turn. It allocates. */
  public void holding(String object, String grasp, double turn) {
    heldError = ErrorMessages.ofHeld(scene, task, object, grasp, turn);
    held = null;
    if (heldError.isEmpty()) {
      PickAndPlace job = task.pickAndPlace().orElseThrow();
      held = new Held(job.object(), scene.movable().get(job.object()), job.grasp(grasp), turn, 0);
    }
  }

  /** Allows the goals of these names, or all if there is none. An unknown name is invalid. */
  public void toGoals(List<String> names) {
    hasNewEnds = true;
    unknownGoal = null;
    Arrays.fill(isGoalAllowed, names.isEmpty());
    for (int n = 0; n < names.size(); n++) {
      boolean known = false;
      for (int goal = 0; goal < goals.size(); goal++) {
        if (goals.get(goal).name().equals(names.get(n))) {
          known = true;
          isGoalAllowed[goal] = true;
        }
      }
      if (!known) {
        unknownGoal = names.get(n);
      }
    }
  }

  /** The same for grasps and spots. It allocates if it is given a name. */
  public void using(List<String> graspNames, List<String> spotNames) {
    grasps = graspNames.isEmpty() ? List.of() : List.copyOf(graspNames);
    spots = spotNames.isEmpty() ? List.of() : List.copyOf(spotNames);
    choiceError =
        grasps.isEmpty() && spots.isEmpty() ? "" : ErrorMessages.ofChoice(task, grasps, spots);
  }

  /**
   * A new list of the objects by their number, with null for each that is not placed. One that the
   * task picks has its {@linkplain ObstaclePoseSlot#poseForGrasping pose for grasping}.
   */
  public List<@Nullable SnappedPose> objects() {
    int picked = task.pickAndPlace().map(PickAndPlace::object).orElse(-1);
    List<@Nullable SnappedPose> objects = new ArrayList<>();
    for (int i = 0; i < slots.length; i++) {
      objects.add(
          !isPlaced(i) ? null : i == picked ? slots[i].poseForGrasping() : slots[i].snappedPose());
    }
    return Collections.unmodifiableList(objects);
  }

  /**
   * What a build must cover to solve this, unless it is invalid or outside the regions. Joints that
   * are at no start allow every start. It allocates.
   */
  public Optional<Demand> demand() {
    if (check() != Status.SOLVED && check() != Status.NOT_AT_START) {
      return Optional.empty();
    }
    int[] near = allowedStarts();
    List<Integer> from =
        (near.length == 0 ? IntStream.range(0, starts.size()) : IntStream.of(near))
            .boxed()
            .toList();
    List<Integer> to = IntStream.of(allowedGoals()).boxed().toList();
    return Optional.of(
        new Demand(
            objects(),
            isReverse ? to : from,
            isReverse ? from : to,
            Set.copyOf(grasps),
            Set.copyOf(spots)));
  }

  boolean isPlaced(int obstacle) {
    return slots[obstacle].state() == ObstaclePoseSlot.State.PLACED;
  }

  /** What {@link #fromJoints} was given, or null. It is not a copy. */
  double @Nullable [] joints() {
    return hasJoints ? joints : null;
  }

  boolean beginsAtJoints() {
    return beginsAtJoints;
  }

  @Nullable Held held() {
    return held;
  }

  int[] allowedStarts() {
    return IntStream.range(0, starts.size()).filter(start -> isStartAllowed[start]).toArray();
  }

  int[] allowedGoals() {
    return IntStream.range(0, goals.size()).filter(goal -> isGoalAllowed[goal]).toArray();
  }

  List<String> grasps() {
    return grasps;
  }

  List<String> spots() {
    return spots;
  }

  /** Solved if it can be looked up, and otherwise the status of its {@link #refusal}. */
  Status check() {
    if (!jointsError.isEmpty()
        || unknownGoal != null
        || !choiceError.isEmpty()
        || !heldError.isEmpty()) {
      return Status.INVALID;
    }
    Status worst = checkPlacements();
    return worst == Status.SOLVED && atNoStart ? Status.NOT_AT_START : worst;
  }

  Status checkPlacements() {
    Status worst = Status.SOLVED;
    for (ObstaclePoseSlot slot : slots) {
      if (!slot.isAccepted() && worst != Status.INVALID) {
        worst = slot.state().status;
      }
    }
    return worst;
  }

  /** The answer to a question that fails its {@link #check}. */
  Answer refusal() {
    Status status = check();
    return Answer.refusal(
        status, status == Status.NOT_AT_START ? whyAtNoStart() : String.join("; ", errors()));
  }

  private String whyAtNoStart() {
    Terminal nearest = starts.get(nearestStart);
    if (isReverse) {
      String place = "the nearest, " + nearest.name();
      return "the arm is not at any goal of "
          + task.name()
          + ": "
          + ErrorMessages.notNear(leeway(), scene.clearance(), joints, nearest.q(), 0, place);
    }
    return ErrorMessages.notAtStart(
        nearest, nearestDeviation, scene.clearance(), leeway().linksAtRisk(joints, nearest.q(), 0));
  }

  private List<String> errors() {
    List<String> errors = new ArrayList<>();
    Arrays.stream(slots).map(ObstaclePoseSlot::error).forEach(errors::add);
    errors.add(jointsError);
    if (unknownGoal != null) {
      List<String> names = goals.stream().map(Terminal::name).distinct().toList();
      errors.add(
          isReverse
              ? "unknown goal '%s': in reverse, %s ends at %s"
                  .formatted(unknownGoal, task.name(), names)
              : Spelling.unknown("goal", unknownGoal, names));
    }
    errors.add(choiceError);
    errors.add(heldError);
    errors.removeIf(String::isEmpty);
    return errors;
  }

  private Leeway leeway() {
    if (leeway == null) {
      leeway = new Leeway(task.arm(), scene.clearance());
    }
    return leeway;
  }

  private void allowStarts(boolean isAllowed) {
    hasNewEnds = true;
    hasJoints = false;
    beginsAtJoints = false;
    atNoStart = false;
    jointsError = "";
    Arrays.fill(isStartAllowed, isAllowed);
  }
}
