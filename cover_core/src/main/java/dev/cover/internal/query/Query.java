package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reusable question and its answer. Set each {@link #obstacle}, restrict the start and goals if
 * need be, then {@link #solve}. Settings last until they are changed.
 *
 * <p>Belongs to one thread. Nothing here allocates, except where it says so.
 */
public final class Query {
  private final Lookup lookup;
  private final TaskRoadmap taskRoadmap;
  private final PackedTree[] trees;
  private final ObstaclePoseSlot[] slots;
  private final Neighbourhood[] neighbourhoods;
  private final int[] leaves;
  private final int pathCount;
  private final long firstPaths;
  private final long[] fromAllowed;
  private final long[] toAllowed;

  /** The paths, starts and goals that the question admits. */
  private final long[] allowed;

  private final long[] blocked;
  private final double[] joints;
  private @Nullable Leeway leeway;
  private int nearestStart;
  private double nearestDeviation;
  private boolean atNoStart;
  private String jointsError = "";
  private @Nullable String unknownGoal;
  private Status status = Status.INVALID;
  private int path = -1;

  Query(Lookup lookup) {
    this.lookup = lookup;
    taskRoadmap = lookup.taskRoadmap();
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
   * Allows the starts to which an arm at {@code q} is {@linkplain Leeway#isNear near}. The first
   * call allocates.
   *
   * @return whether there is one; if not, {@link #solve} refuses
   */
  public boolean fromJoints(double[] q) {
    clearStarts();
    jointsError = ErrorMessages.ofJoints(lookup.scene().robot(), q);
    atNoStart = true;
    nearestDeviation = Double.POSITIVE_INFINITY;
    for (int start = 0; jointsError.isEmpty() && start < taskRoadmap.starts().size(); start++) {
      double[] atStart = taskRoadmap.starts().get(start).q();
      double distance = leeway().deviation().between(q, atStart);
      if (distance < nearestDeviation) {
        nearestDeviation = distance;
        nearestStart = start;
        System.arraycopy(q, 0, joints, 0, joints.length);
      }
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
    for (int start = 0; start < taskRoadmap.starts().size(); start++) {
      Signatures.set(toAllowed, taskRoadmap.startBit(start));
    }
    for (int n = 0; n < names.size(); n++) {
      boolean known = false;
      for (int goal = 0; goal < taskRoadmap.goals().size(); goal++) {
        if (taskRoadmap.goals().get(goal).name().equals(names.get(n))) {
          known = true;
          Signatures.add(toAllowed, lookup.goalMasks[goal]);
        }
      }
      if (!known) {
        unknownGoal = names.get(n);
      }
    }
    combine();
  }

  /** Looks up the quickest allowed path that is proved free. */
  public Status solve() {
    path = -1;
    Status refusal = checkQuestion();
    status = refusal == Status.SOLVED ? search() : refusal;
    return status;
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
    return !Signatures.has(blocked, pathNumber);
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
    return switch (status) {
      case SOLVED -> "";
      case INVALID, OUT_OF_REGION -> String.join("; ", errors());
      case NOT_AT_START -> whyAtNoStart();
      case UNCOVERED, START_BLOCKED, GOALS_BLOCKED ->
          new FailureExplainer(this, allowed).explain(status);
    };
  }

  private String whyAtNoStart() {
    Terminal nearest = taskRoadmap.starts().get(nearestStart);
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
      List<String> goals = taskRoadmap.goals().stream().map(Terminal::name).distinct().toList();
      errors.add(Spelling.unknown("goal", unknownGoal, goals));
    }
    return errors;
  }

  private Status checkQuestion() {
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

  private Status search() {
    long coarse = 0;
    for (int i = 0; i < trees.length; i++) {
      if (slots[i].hasExcess()) {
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
    path = Signatures.firstFree(allowed, blocked, 0, pathCount);
    return path >= 0 ? Status.SOLVED : refusal();
  }

  private Status refusal() {
    int firstGoal = taskRoadmap.goalBit(0);
    if (Signatures.firstFree(allowed, blocked, pathCount, firstGoal) < 0) {
      return Status.START_BLOCKED;
    }
    int end = firstGoal + lookup.goalMasks.length;
    return Signatures.firstFree(allowed, blocked, firstGoal, end) < 0
        ? Status.GOALS_BLOCKED
        : Status.UNCOVERED;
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

  private boolean isPlaced(int obstacle) {
    return slots[obstacle].state() == ObstaclePoseSlot.State.PLACED;
  }

  private void clearStarts() {
    atNoStart = false;
    jointsError = "";
    Arrays.fill(fromAllowed, 0);
    for (int goal = 0; goal < lookup.goalMasks.length; goal++) {
      Signatures.set(fromAllowed, taskRoadmap.goalBit(goal));
    }
  }

  private void allowStart(int start) {
    Signatures.add(fromAllowed, lookup.startMasks[start]);
  }

  private void combine() {
    for (int w = 0; w < allowed.length; w++) {
      allowed[w] = fromAllowed[w] & toAllowed[w];
    }
  }
}
