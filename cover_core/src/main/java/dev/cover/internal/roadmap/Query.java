package dev.cover.internal.roadmap;

import dev.cover.Status;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.scene.Movable;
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
  private final TaskRoadmap roadmap;
  private final PackedTree[] trees;
  private final Placement[] placements;
  private final Neighbourhood[] neighbourhoods;
  private final int[] leaves;
  private final int pathCount;
  private final long firstPaths;
  private final long[] fromAllowed;
  private final long[] toAllowed;

  /** The routes, starts and goals that the question admits. */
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
    roadmap = lookup.roadmap();
    trees = lookup.trees;
    placements = new Placement[trees.length];
    neighbourhoods = new Neighbourhood[trees.length];
    pathCount = roadmap.paths().size();
    for (int i = 0; i < placements.length; i++) {
      Movable obstacle = lookup.scene().movable().get(i);
      placements[i] = new Placement(obstacle);
      neighbourhoods[i] = new Neighbourhood(obstacle, roadmap.trees().get(i), pathCount);
    }
    leaves = new int[trees.length];
    joints = new double[lookup.scene().robot().joints().size()];
    firstPaths = pathCount >= Long.SIZE ? -1L : (1L << pathCount) - 1;
    fromAllowed = new long[roadmap.words()];
    toAllowed = new long[roadmap.words()];
    allowed = new long[roadmap.words()];
    blocked = new long[roadmap.words()];
    reset();
  }

  public Lookup lookup() {
    return lookup;
  }

  /** The obstacle with this number in the scene. */
  public Placement obstacle(int index) {
    return placements[index];
  }

  /** Makes every obstacle missing, and allows any start and goal. */
  public void reset() {
    for (Placement placement : placements) {
      placement.clear();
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
    jointsError = Refusals.ofJoints(lookup.scene().robot(), q);
    atNoStart = true;
    nearestDeviation = Double.POSITIVE_INFINITY;
    for (int start = 0; jointsError.isEmpty() && start < roadmap.starts().size(); start++) {
      double[] atStart = roadmap.starts().get(start).q();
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
    for (int start = 0; start < roadmap.starts().size(); start++) {
      Signatures.set(toAllowed, roadmap.startBit(start));
    }
    for (int n = 0; n < names.size(); n++) {
      boolean known = false;
      for (int goal = 0; goal < roadmap.goals().size(); goal++) {
        if (roadmap.goals().get(goal).name().equals(names.get(n))) {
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

  /** Looks up the quickest allowed route that is proved free. */
  public Status solve() {
    path = -1;
    Status refusal = checkQuestion();
    status = refusal == Status.SOLVED ? search() : refusal;
    return status;
  }

  /** The number of the route that {@link #solve} found, or -1. */
  public int path() {
    return path;
  }

  /**
   * Whether a route, in either direction, is proved free of the obstacles as they are set now. It
   * is not if one of them was refused. The allowed starts and goals play no part.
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
      double[] unit = placements[obstacle].unit;
      trees[obstacle].addSignature(trees[obstacle].descend(unit), unit, signature);
      placements[obstacle].addBlockedPaths(neighbourhoods[obstacle], signature);
    }
    return signature;
  }

  /** A new list of the obstacles that are placed. */
  public List<SnappedPose> snappedPoses() {
    return Arrays.stream(placements)
        .filter(placement -> placement.state() == Placement.State.PLACED)
        .map(Placement::snappedPose)
        .toList();
  }

  /** Why {@link #solve} refused, or empty. Ask before changing the question. This allocates. */
  public String message() {
    return switch (status) {
      case SOLVED -> "";
      case INVALID, OUT_OF_REGION -> String.join("; ", errors());
      case NOT_AT_START -> whyAtNoStart();
      case UNCOVERED, START_BLOCKED, GOALS_BLOCKED -> new Blame(this, allowed).explain(status);
    };
  }

  private String whyAtNoStart() {
    Terminal nearest = roadmap.starts().get(nearestStart);
    return Refusals.notAtStart(
        nearest,
        nearestDeviation,
        lookup.scene().clearance(),
        leeway().linksAtRisk(joints, nearest.q(), 0));
  }

  private Leeway leeway() {
    if (leeway == null) {
      leeway = new Leeway(roadmap.task().arm(), lookup.scene().clearance());
    }
    return leeway;
  }

  private List<String> errors() {
    List<String> errors = new ArrayList<>();
    for (Placement placement : placements) {
      if (!placement.isAccepted()) {
        errors.add(placement.error());
      }
    }
    if (!jointsError.isEmpty()) {
      errors.add(jointsError);
    }
    if (unknownGoal != null) {
      List<String> goals = roadmap.goals().stream().map(Terminal::name).distinct().toList();
      errors.add(Refusals.unknown("goal", unknownGoal, goals));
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
    for (Placement placement : placements) {
      if (!placement.isAccepted() && worst != Status.INVALID) {
        worst = placement.state().status;
      }
    }
    return worst;
  }

  private Status search() {
    long coarse = 0;
    for (int i = 0; i < trees.length; i++) {
      if (placements[i].hasExcess()) {
        descend();
        return searchAllWords();
      }
      if (isPlaced(i)) {
        coarse |= lookup.grids[i].at(trees[i].key(placements[i].unit));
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
        first |= trees[i].firstWord(leaves[i], placements[i].unit);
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
    int firstGoal = roadmap.goalBit(0);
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
        leaves[i] = trees[i].descend(placements[i].unit);
      }
    }
  }

  private void collectSignatures() {
    Arrays.fill(blocked, 0);
    for (int i = 0; i < trees.length; i++) {
      if (isPlaced(i)) {
        trees[i].addSignature(leaves[i], placements[i].unit, blocked);
        placements[i].addBlockedPaths(neighbourhoods[i], blocked);
      }
    }
  }

  private boolean isPlaced(int obstacle) {
    return placements[obstacle].state() == Placement.State.PLACED;
  }

  private void clearStarts() {
    atNoStart = false;
    jointsError = "";
    Arrays.fill(fromAllowed, 0);
    for (int goal = 0; goal < lookup.goalMasks.length; goal++) {
      Signatures.set(fromAllowed, roadmap.goalBit(goal));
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
