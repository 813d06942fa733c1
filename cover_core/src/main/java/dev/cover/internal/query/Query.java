package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reusable question and its answer. Set each {@link #obstacle}, restrict the start and goals if
 * need be, then {@link #solve}. Settings last until they are changed.
 *
 * <p>"Start" and "goal" are where the motion begins and ends. In a {@linkplain
 * Lookup#newReverseQuery reverse query} they are the task's goal and the task's start.
 *
 * <p>Belongs to one thread. Nothing here allocates, except where it says so.
 */
public final class Query {
  private final Lookup lookup;
  private final TaskRoadmap taskRoadmap;
  private final boolean isReverse;

  /** Whether the task picks and places, so that only a {@link CycleQuery} can answer. */
  private final boolean picks;

  private final Ends starts;
  private final Ends goals;
  private final List<Answer> answers;
  private final PackedTree[] trees;
  private final ObstaclePoseSlot[] slots;
  private final Neighbourhood[] neighbourhoods;
  private final int[] leaves;
  private final int pathCount;

  /** The bits of a signature's first word that stand for paths. */
  private final long firstPaths;

  /** The bits that the choice of starts admits, and those that the choice of goals admits. */
  private final long[] fromAllowed;

  private final long[] toAllowed;

  /** The paths, starts and goals that the question admits. */
  private final long[] allowed;

  private final long[] blocked;
  private final double[] joints;
  private boolean hasJoints;
  private @Nullable Leeway leeway;
  private int nearestStart;
  private double nearestDeviation;
  private boolean atNoStart;
  private String jointsError = "";
  private @Nullable String unknownGoal;
  private Status status = Status.INVALID;
  private int path = -1;

  Query(Lookup lookup, boolean isReverse, List<Answer> answers) {
    this.isReverse = isReverse;
    this.answers = answers;
    starts = isReverse ? lookup.goals : lookup.starts;
    goals = isReverse ? lookup.starts : lookup.goals;
    this.lookup = lookup;
    taskRoadmap = lookup.taskRoadmap();
    picks = taskRoadmap.cycles().isPresent();
    trees = lookup.trees;
    slots = new ObstaclePoseSlot[trees.length];
    neighbourhoods = new Neighbourhood[trees.length];
    pathCount = taskRoadmap.paths().size();
    for (int i = 0; i < slots.length; i++) {
      Movable obstacle = lookup.scene().movable().get(i);
      slots[i] = new ObstaclePoseSlot(obstacle);
      neighbourhoods[i] = new Neighbourhood(obstacle, taskRoadmap.trees().get(i), pathCount);
    }
    leaves = new int[trees.length];
    joints = new double[lookup.scene().robot().joints().size()];
    firstPaths = pathCount >= Long.SIZE ? -1L : (1L << pathCount) - 1;
    fromAllowed = new long[taskRoadmap.words()];
    toAllowed = new long[taskRoadmap.words()];
    allowed = new long[taskRoadmap.words()];
    blocked = new long[taskRoadmap.words()];
    reset();
  }

  public Lookup lookup() {
    return lookup;
  }

  public boolean isReverse() {
    return isReverse;
  }

  /** What {@link #answer} returns for each stored path, by its number. */
  public List<Answer> storedAnswers() {
    return answers;
  }

  /** The obstacle with this number in the scene. */
  public ObstaclePoseSlot obstacle(int index) {
    return slots[index];
  }

  /** Makes every obstacle missing, and allows any start and goal. */
  public void reset() {
    for (ObstaclePoseSlot slot : slots) {
      slot.clear();
    }
    fromAnyStart();
    toAnyGoal();
  }

  /** Allows every start. */
  public void fromAnyStart() {
    clearStarts();
    Arrays.fill(fromAllowed, -1L);
    combine();
  }

  /** Allows one start configuration, by its number. */
  public void fromStart(int start) {
    clearStarts();
    allowStart(start);
    combine();
  }

  /**
   * Allows the starts to which an arm at {@code q} is {@linkplain Leeway#isNear near}, whatever
   * whole turns its continuous joints have made. The first call allocates.
   *
   * @return whether there is one; if not, {@link #solve} refuses
   */
  public boolean fromJoints(double[] q) {
    clearStarts();
    jointsError = ErrorMessages.ofJoints(lookup.scene().robot(), q);
    atNoStart = true;
    nearestDeviation = Double.POSITIVE_INFINITY;
    hasJoints = jointsError.isEmpty();
    if (hasJoints) {
      System.arraycopy(q, 0, joints, 0, joints.length);
    }
    for (int start = 0; hasJoints && start < starts.terminals().size(); start++) {
      double[] atStart = starts.terminals().get(start).q();
      double distance = leeway().deviation().between(q, atStart);
      if (distance < nearestDeviation) {
        nearestDeviation = distance;
        nearestStart = start;
      }
      // The first test only spares far starts the second, which implies it.
      if (distance <= lookup.scene().clearance() && leeway().isNear(q, atStart, 0)) {
        atNoStart = false;
        allowStart(start);
      }
    }
    combine();
    return !atNoStart;
  }

  /** Allows every goal. */
  public void toAnyGoal() {
    toGoals(List.of());
  }

  /** Allows the goals of these names, or all if there is none. An unknown name is invalid. */
  public void toGoals(List<String> names) {
    unknownGoal = null;
    Arrays.fill(toAllowed, names.isEmpty() ? -1L : 0);
    starts.addTerminalsTo(toAllowed);
    for (int n = 0; n < names.size(); n++) {
      boolean known = false;
      for (int goal = 0; goal < goals.terminals().size(); goal++) {
        if (goals.terminals().get(goal).name().equals(names.get(n))) {
          known = true;
          Bits.addAll(toAllowed, goals.masks()[goal]);
        }
      }
      // Of several unknown names, a message gives the last, or in reverse the first.
      if (!known && (unknownGoal == null || !isReverse)) {
        unknownGoal = names.get(n);
      }
    }
    combine();
  }

  /** Looks up the quickest allowed path that is proved free. */
  public Status solve() {
    path = -1;
    Status refusal = picks ? Status.INVALID : checkQuestion();
    status = refusal == Status.SOLVED ? search() : refusal;
    return status;
  }

  /**
   * Looks up a path, and plans from scratch where {@link #mayFallBack} says so. It allocates unless
   * the lookup succeeds.
   *
   * @param fallbackTimeout zero keeps to the roadmap
   */
  public Answer solve(Duration fallbackTimeout) {
    solve();
    return mayFallBack() && fallbackTimeout.isPositive()
        ? fallback().plan(fallbackTimeout)
        : answer();
  }

  /** What {@link #solve()} last returned. */
  public Status status() {
    return status;
  }

  /**
   * What {@link #solve()} found. Ask before changing the question. A refusal allocates, and so does
   * a motion that {@link #isTurned}.
   */
  public Answer answer() {
    if (status != Status.SOLVED) {
      return Answer.refusal(status, message());
    }
    Answer stored = answers.get(path);
    return hasJoints ? stored.turnedTo(lookup.scene().robot(), joints) : stored;
  }

  /**
   * Whether the path that was found begins whole turns from the reading of a continuous joint. The
   * {@link #answer} then begins at the reading, and is not one of the {@link #storedAnswers}.
   */
  public boolean isTurned() {
    Trajectory stored = hasJoints && path >= 0 ? answers.get(path).trajectory() : null;
    return stored != null && !Turns.agree(lookup.scene().robot(), stored.positions()[0], joints);
  }

  /** A cycle that was found for this question, beginning at the reading of each joint. */
  Cycle turned(Cycle cycle) {
    return hasJoints ? cycle.turnedTo(joints) : cycle;
  }

  /**
   * Whether planning from scratch could succeed where {@link #solve()} refused. Every other refusal
   * is of a bad question, or is a proof that no motion exists.
   */
  public boolean mayFallBack() {
    return status == Status.UNCOVERED || status == Status.NOT_AT_START;
  }

  /**
   * A new planner with a copy of the question, which any thread may run.
   *
   * @throws IllegalStateException if the question is malformed, or a pose was refused
   */
  public FallbackPlanner fallback() {
    Status check = checkQuestion();
    if (check != Status.SOLVED && check != Status.NOT_AT_START) {
      throw new IllegalStateException(String.join("; ", errors()));
    }
    return new FallbackPlanner(
        lookup.scene(),
        taskRoadmap.task(),
        snappedPoses(),
        hasJoints ? List.of(new Terminal("", joints.clone())) : starts.in(fromAllowed),
        goals.in(toAllowed));
  }

  /** The number of the path that {@link #solve} found, or -1. */
  public int path() {
    return path;
  }

  /**
   * Whether a path, in either direction, is proved free of the obstacles as they are set now. It is
   * not if one of them was refused. The allowed starts and goals play no part.
   */
  public boolean isFree(int pathNumber) {
    Objects.checkIndex(pathNumber, pathCount);
    if (checkPlacements() != Status.SOLVED) {
      return false;
    }
    descend();
    collectSignatures();
    return !Bits.has(blocked, pathNumber);
  }

  /** A new copy of one obstacle's signature as it is set now; all clear unless it is placed. */
  public long[] signature(int obstacle) {
    long[] signature = new long[blocked.length];
    if (isPlaced(obstacle)) {
      double[] unit = slots[obstacle].unit;
      trees[obstacle].addSignature(trees[obstacle].descend(unit), unit, signature);
      slots[obstacle].addBlockedPaths(neighbourhoods[obstacle], signature);
    }
    return signature;
  }

  /** A new list of the obstacles that are placed. */
  public List<SnappedPose> snappedPoses() {
    return Arrays.stream(slots)
        .filter(slot -> slot.state() == ObstaclePoseSlot.State.PLACED)
        .map(ObstaclePoseSlot::snappedPose)
        .toList();
  }

  /** Why {@link #solve} refused, or empty. Ask before changing the question. This allocates. */
  public String message() {
    return picks
        ? "task "
            + Text.quote(taskRoadmap.task().name())
            + " picks and places, so it has no single motion; ask for its cycle"
        : message(status);
  }

  String message(Status status) {
    return switch (status) {
      case SOLVED -> "";
      case INVALID, OUT_OF_REGION -> String.join("; ", errors());
      case NOT_AT_START -> whyAtNoStart();
      case UNCOVERED, START_BLOCKED, GOALS_BLOCKED ->
          isReverse
              ? new ReverseExplainer(this, fromAllowed, toAllowed).explain(status)
              : new FailureExplainer(this, allowed).explain(status);
    };
  }

  private String whyAtNoStart() {
    Terminal nearest = starts.terminals().get(nearestStart);
    if (isReverse) {
      String place = "the nearest, " + nearest.name();
      return "the arm is not at any goal of "
          + taskRoadmap.task().name()
          + ": "
          + ErrorMessages.notNear(
              leeway(), lookup.scene().clearance(), joints, nearest.q(), 0, place);
    }
    return ErrorMessages.notAtStart(
        nearest,
        nearestDeviation,
        lookup.scene().clearance(),
        leeway().linksAtRisk(joints, nearest.q(), 0));
  }

  private Leeway leeway() {
    if (leeway == null) {
      leeway = new Leeway(taskRoadmap.task().arm(), lookup.scene().clearance());
    }
    return leeway;
  }

  private List<String> errors() {
    List<String> errors = new ArrayList<>();
    for (ObstaclePoseSlot slot : slots) {
      if (!slot.isAccepted()) {
        errors.add(slot.error());
      }
    }
    if (!jointsError.isEmpty()) {
      errors.add(jointsError);
    }
    if (unknownGoal != null) {
      errors.add(
          isReverse
              ? "unknown goal '%s': in reverse, %s ends at %s"
                  .formatted(unknownGoal, taskRoadmap.task().name(), goals.names())
              : Spelling.unknown("goal", unknownGoal, goals.names()));
    }
    return errors;
  }

  Status checkQuestion() {
    if (!jointsError.isEmpty() || unknownGoal != null) {
      return Status.INVALID;
    }
    Status worst = checkPlacements();
    return worst == Status.SOLVED && atNoStart ? Status.NOT_AT_START : worst;
  }

  private Status checkPlacements() {
    Status worst = Status.SOLVED;
    for (ObstaclePoseSlot slot : slots) {
      if (!slot.isAccepted() && worst != Status.INVALID) {
        worst = slot.state().status;
      }
    }
    return worst;
  }

  /**
   * Finds the lowest allowed bit that no obstacle sets. Three stages give the same answer at rising
   * cost, and each hands on what it cannot decide: the coarse grids know the first 32 paths, {@link
   * #searchLeaves} the first 64, and {@link #searchAllWords} all of them.
   *
   * <p>The low half of {@code coarse} has the paths that are blocked throughout some obstacle's
   * grid cell, and the high half those that are blocked anywhere in one. The candidate is the
   * quickest allowed path outside the low half, so every quicker one is blocked. If it is outside
   * the high half too, it is free wherever in their cells the obstacles are, and so it is the
   * answer.
   */
  private Status search() {
    long coarse = 0;
    for (int i = 0; i < trees.length; i++) {
      if (slots[i].hasExcess()) {
        // Its true pose may lie in a neighbouring cell, which only the last stage visits.
        descend();
        return searchAllWords();
      }
      if (isPlaced(i)) {
        coarse |= lookup.grids[i].at(trees[i].key(slots[i].unit));
      }
    }
    int candidate = Integer.lowestOneBit((int) (allowed[0] & firstPaths & ~coarse));
    if ((candidate & ~(int) (coarse >>> Integer.SIZE)) == 0) {
      return searchLeaves();
    }
    path = Integer.numberOfTrailingZeros(candidate);
    return Status.SOLVED;
  }

  /** Reads only the first word of each signature, where nearly every answer lies. */
  private Status searchLeaves() {
    descend();
    long first = 0;
    for (int i = 0; i < trees.length; i++) {
      if (isPlaced(i)) {
        first |= trees[i].firstWord(leaves[i], slots[i].unit);
      }
    }
    long free = allowed[0] & firstPaths & ~first;
    if (free != 0) {
      path = Long.numberOfTrailingZeros(free);
      return Status.SOLVED;
    }
    if (blocked.length > 1) {
      return searchAllWords();
    }
    blocked[0] = first;
    return refusal();
  }

  private Status searchAllWords() {
    collectSignatures();
    path = Bits.firstFree(allowed, blocked, 0, pathCount);
    return path >= 0 ? Status.SOLVED : refusal();
  }

  private Status refusal() {
    return SignatureStatus.refusal(starts, goals, allowed, blocked);
  }

  /** All descents come before any leaf is read, so that their cache misses overlap. */
  private void descend() {
    for (int i = 0; i < trees.length; i++) {
      if (isPlaced(i)) {
        leaves[i] = trees[i].descend(slots[i].unit);
      }
    }
  }

  private void collectSignatures() {
    Arrays.fill(blocked, 0);
    for (int i = 0; i < trees.length; i++) {
      if (isPlaced(i)) {
        trees[i].addSignature(leaves[i], slots[i].unit, blocked);
        slots[i].addBlockedPaths(neighbourhoods[i], blocked);
      }
    }
  }

  /** The numbers of the starts that the question allows. */
  int[] allowedStarts() {
    return starts.numbersIn(fromAllowed);
  }

  int[] allowedGoals() {
    return goals.numbersIn(toAllowed);
  }

  private boolean isPlaced(int obstacle) {
    return slots[obstacle].state() == ObstaclePoseSlot.State.PLACED;
  }

  private void clearStarts() {
    hasJoints = false;
    atNoStart = false;
    jointsError = "";
    Arrays.fill(fromAllowed, 0);
    goals.addTerminalsTo(fromAllowed);
  }

  private void allowStart(int start) {
    Bits.addAll(fromAllowed, starts.masks()[start]);
  }

  private void combine() {
    for (int w = 0; w < allowed.length; w++) {
      allowed[w] = fromAllowed[w] & toAllowed[w];
    }
  }
}
