package dev.cover.internal.query;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.cycle.Occupancy;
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
  private record InHand(PickAndPlace move, PickAndPlace.Grasp grasp, double turn) {}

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
  private @Nullable InHand inHand;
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

  /**
   * Sets the objects of some numbers, which are of one class; those beyond the list are absent.
   *
   * @param poses x, y, z and perhaps yaw of each
   * @throws BadInputException if there are too many, or a pose has another length
   */
  public void placeAll(int[] numbers, List<double[]> poses) {
    String name = scene.movable().get(numbers[0]).className();
    if (poses.size() > numbers.length) {
      throw new BadInputException(ErrorMessages.tooMany(name, poses.size(), numbers.length));
    }
    for (double[] pose : poses) {
      if (pose.length != 3 && pose.length != 4) {
        throw new BadInputException(
            name
                + " has "
                + pose.length
                + " numbers; give x, y, z and perhaps yaw"
                + (pose.length > 4 ? ", with decimal points and not decimal commas" : ""));
      }
    }
    for (int i = 0; i < numbers.length; i++) {
      ObstaclePoseSlot slot = slots[numbers[i]];
      double[] pose = i < poses.size() ? poses.get(i) : null;
      if (pose == null) {
        slot.setAbsent();
      } else if (pose.length == 3) {
        slot.set(pose[0], pose[1], pose[2]);
      } else {
        slot.set(pose[0], pose[1], pose[2], pose[3]);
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
    inHand = null;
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
    beginsAtJoints = hasJoints && task.picks();
    atNoStart &= !beginsAtJoints;
  }

  /** Says that the hand holds one of the task's objects, by a grasp at a turn. It allocates. */
  public void holding(String object, String grasp, double turn) {
    heldError = ErrorMessages.ofHeld(scene, task, object, grasp, turn);
    inHand = null;
    if (heldError.isEmpty()) {
      int[] numbers = scene.numbersOf(object);
      PickAndPlace move = task.moveOf(numbers[0]).orElseThrow();
      inHand = new InHand(move, move.grasp(grasp), turn);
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
    List<@Nullable SnappedPose> objects = inRegions();
    for (int i = 0; i < slots.length; i++) {
      if (slots[i].state() == ObstaclePoseSlot.State.OUTSIDE) {
        objects.set(i, onSpot(i, objects));
      }
    }
    return Collections.unmodifiableList(objects);
  }

  private List<@Nullable SnappedPose> inRegions() {
    List<@Nullable SnappedPose> objects = new ArrayList<>();
    for (int i = 0; i < slots.length; i++) {
      objects.add(
          !isPlaced(i)
              ? null
              : task.picks() && isHandledInScene(i)
                  ? slots[i].poseForGrasping()
                  : slots[i].snappedPose());
    }
    return objects;
  }

  /**
   * Grasps are given in an object's frame, and spots in a support's, so their yaws matter whole.
   */
  private boolean isHandledInScene(int number) {
    return task.moveOf(number).isPresent()
        || scene.tasks().stream()
            .flatMap(one -> one.moves().stream())
            .anyMatch(move -> move.standsOn(number));
  }

  /**
   * The pose of an object that is outside its region; null unless it may be, since it is on a spot.
   */
  private @Nullable SnappedPose onSpot(int number, List<@Nullable SnappedPose> others) {
    boolean mustBeInRegion =
        !task.picks() || (!task.choosesObjects() && task.moveOf(number).isPresent());
    return mustBeInRegion
        ? null
        : Occupancy.seat(scene, number, slots[number].asReported(), others, Occupancy.ONE_REPORT)
            .map(Occupancy.Seat::pose)
            .orElse(null);
  }

  /** An object that is held need not be given. */
  private boolean isAccepted(int number) {
    return switch (slots[number].state()) {
      case OUTSIDE -> task.picks() && onSpot(number, inRegions()) != null;
      case MISSING -> inHand != null && number == heldNumber(inHand.move());
      default -> slots[number].isAccepted();
    };
  }

  /** Of those that are alike, the one in the hand is the first that has no pose. */
  private int heldNumber(PickAndPlace move) {
    return Arrays.stream(move.numbers())
        .filter(i -> slots[i].state() == ObstaclePoseSlot.State.MISSING)
        .findFirst()
        .orElseGet(
            () ->
                Arrays.stream(move.numbers())
                    .filter(i -> slots[i].state() == ObstaclePoseSlot.State.ABSENT)
                    .findFirst()
                    .orElse(move.object()));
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
    if (inHand == null) {
      return null;
    }
    int number = heldNumber(inHand.move());
    return new Held(number, scene.movable().get(number), inHand.grasp(), inHand.turn(), 0);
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
    for (int i = 0; i < slots.length; i++) {
      if (!slots[i].isAccepted() && worst != Status.INVALID && !isAccepted(i)) {
        worst = slots[i].state().status;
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
          + ErrorMessages.notNear(leeway(), 0, joints, nearest.q(), 0, place);
    }
    return ErrorMessages.notAtStart(
        nearest,
        nearestDeviation,
        scene.clearance(),
        leeway().linksAtRisk(joints, nearest.q(), 0, 0));
  }

  private List<String> errors() {
    List<String> errors = new ArrayList<>();
    IntStream.range(0, slots.length)
        .filter(i -> !isAccepted(i))
        .mapToObj(i -> slots[i].error() + nearMiss(i))
        .distinct()
        .forEach(errors::add);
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

  private String nearMiss(int number) {
    return task.choosesObjects() && slots[number].state() == ObstaclePoseSlot.State.OUTSIDE
        ? Occupancy.nearMiss(scene, number, slots[number].asReported(), inRegions())
        : "";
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
