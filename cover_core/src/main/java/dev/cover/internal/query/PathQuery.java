package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.Terminal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Asks for the quickest stored path that is proved free. It allocates only where it says so. */
public final class PathQuery implements Query {
  private final PathLookup lookup;
  private final Question question;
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

  /** The paths, starts and goals that the question admits. */
  private final long[] allowed;

  private final long[] blocked;
  private Status status = Status.INVALID;
  private int path = -1;

  PathQuery(PathLookup lookup, boolean isReverse, List<Answer> answers) {
    this.lookup = lookup;
    this.answers = answers;
    PathRoadmap task = lookup.taskRoadmap();
    question = new Question(lookup.scene(), task, isReverse);
    starts = isReverse ? lookup.goals : lookup.starts;
    goals = isReverse ? lookup.starts : lookup.goals;
    trees = lookup.trees;
    slots = question.slots;
    pathCount = task.paths().size();
    neighbourhoods = new Neighbourhood[trees.length];
    for (int i = 0; i < slots.length; i++) {
      neighbourhoods[i] = new Neighbourhood(slots[i].obstacle(), task.trees().get(i), pathCount);
    }
    leaves = new int[trees.length];
    firstPaths = pathCount >= Long.SIZE ? -1L : (1L << pathCount) - 1;

    allowed = new long[task.words()];
    blocked = new long[task.words()];
  }

  @Override
  public PathLookup lookup() {
    return lookup;
  }

  @Override
  public Question question() {
    return question;
  }

  @Override
  public List<Answer> storedAnswers() {
    return answers;
  }

  @Override
  public Status solve() {
    if (question.hasNewEnds) {
      admitEnds();
    }
    path = -1;
    Status check = question.check();
    status = check == Status.SOLVED ? search() : check;
    return status;
  }

  /** A refusal allocates, and so does a path that must be turned to the reading of a joint. */
  @Override
  public Answer answer() {
    return switch (status) {
      case SOLVED -> answers.get(path).turnedTo(lookup.scene().robot(), question.joints());
      case INVALID, OUT_OF_REGION, NOT_AT_START -> question.refusal();
      case START_BLOCKED -> Answer.refusal(status, explainer().blockedPoses(starts));
      case GOALS_BLOCKED -> Answer.refusal(status, explainer().blockedPoses(goals));
      case UNCOVERED, PARTIAL -> Answer.refusal(status, explainer().blockedPaths(pathCount));
    };
  }

  /** Every other refusal than these two is of a bad question, or proves that no motion exists. */
  @Override
  public @Nullable FallbackPlanner fallback() {
    return status == Status.UNCOVERED || status == Status.NOT_AT_START ? fromScratch() : null;
  }

  /**
   * The {@link #fallback}, whatever a lookup would say.
   *
   * @throws IllegalStateException if the question is malformed, or a pose was refused
   */
  public FallbackPlanner fromScratch() {
    Status check = question.check();
    if (check != Status.SOLVED && check != Status.NOT_AT_START) {
      throw new IllegalStateException(question.refusal().message());
    }
    double[] joints = question.joints();
    return new FallbackPlanner(
        lookup.scene(),
        lookup.taskRoadmap().task(),
        question.objects().stream().filter(Objects::nonNull).toList(),
        joints == null
            ? starts.numbered(question.allowedStarts())
            : List.of(new Terminal("", joints.clone())),
        goals.numbered(question.allowedGoals()));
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
    if (question.checkPlacements() != Status.SOLVED) {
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

  private FailureExplainer explainer() {
    return new FailureExplainer(this, allowed);
  }

  private void admitEnds() {
    question.hasNewEnds = false;
    Arrays.fill(allowed, -1L);
    starts.forbidOthers(question.isStartAllowed, allowed);
    goals.forbidOthers(question.isGoalAllowed, allowed);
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

  private boolean isPlaced(int obstacle) {
    return slots[obstacle].state() == ObstaclePoseSlot.State.PLACED;
  }
}
