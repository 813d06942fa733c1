package dev.cover.internal.query;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.scene.Scene;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A task's stored paths and trees, laid out for lookups. */
public final class PathLookup implements Lookup {
  /**
   * A bound on work after snapping, summed over the obstacles.
   *
   * @param tableReads reads of the coarse grids, and steps down the trees
   * @param planeTests cuts tested in the leaves
   * @param wordOperations 64-bit words of signatures combined or scanned
   */
  public record WorkBound(long tableReads, long planeTests, long wordOperations) {}

  private final Scene scene;
  private final PathRoadmap taskRoadmap;
  final PackedTree[] trees;
  final CoarseGrid[] grids;
  final Ends starts;
  final Ends goals;

  /** The answer that each stored path gives, made once so that a lookup need not allocate. */
  private final List<Answer> answers;

  /** Made when first wanted, since a controller needs each path timed again. */
  private @Nullable List<Answer> reversedAnswers;

  /** Lays the trees out, in time linear in their size. */
  public PathLookup(Scene scene, PathRoadmap taskRoadmap) {
    this.scene = scene;
    this.taskRoadmap = taskRoadmap;
    trees = new PackedTree[taskRoadmap.trees().size()];
    grids = new CoarseGrid[trees.length];
    for (int i = 0; i < trees.length; i++) {
      trees[i] = new PackedTree(taskRoadmap.trees().get(i));
      grids[i] = new CoarseGrid(taskRoadmap.trees().get(i));
    }
    starts = Ends.startsOf(taskRoadmap);
    goals = Ends.goalsOf(taskRoadmap);
    answers = IntStream.range(0, taskRoadmap.paths().size()).mapToObj(this::answerOf).toList();
  }

  private Answer answerOf(int number) {
    StoredPath path = taskRoadmap.paths().get(number);
    String start = taskRoadmap.starts().get(path.start()).name();
    String goal = taskRoadmap.goals().get(path.goal()).name();
    return Answer.of(
        Plan.of(taskRoadmap.task(), scene.clearance(), start, goal, number, path.trajectory()));
  }

  @Override
  public Scene scene() {
    return scene;
  }

  @Override
  public PathRoadmap taskRoadmap() {
    return taskRoadmap;
  }

  @Override
  public PathQuery newQuery() {
    return new PathQuery(this, /* isReverse= */ false, answers);
  }

  /** Making the first one reverses every stored trajectory. */
  @Override
  public synchronized PathQuery newReverseQuery() {
    if (reversedAnswers == null) {
      Retimer retimer = new Retimer(taskRoadmap.task().arm());
      reversedAnswers = typicalPlans(0).stream().map(plan -> reversed(plan, retimer)).toList();
    }
    return new PathQuery(this, /* isReverse= */ true, reversedAnswers);
  }

  private Answer reversed(Plan plan, Retimer retimer) {
    Trajectory back = retimer.reversed(plan.firstMove().timed()).trajectory();
    return Answer.of(
        Plan.of(
            taskRoadmap.task(),
            scene.clearance(),
            /* start= */ plan.goal(),
            /* goal= */ plan.start(),
            plan.path(),
            back));
  }

  @Override
  public List<Plan> typicalPlans(int arrangements) {
    return answers.stream().map(answer -> Objects.requireNonNull(answer.plan())).toList();
  }

  /** The most work of any lookup, apart from that of {@link #snappedWalkBound}. */
  public WorkBound workBound() {
    long reads = grids.length;
    long tests = 0;
    for (PackedTree tree : trees) {
      reads += tree.maxSteps();
      tests += tree.maxCuts();
    }
    // After the grids, the first word is tried alone. Then come all words, and the scans.
    int passes = taskRoadmap.words() == 1 ? 1 : 2;
    long signatures = trees.length + tests;
    return new WorkBound(
        reads,
        passes * tests,
        grids.length + (signatures + 4) * (taskRoadmap.words() + passes - 1));
  }

  /**
   * The most work that the walks over {@linkplain Neighbourhood neighbouring cells} add to {@link
   * #workBound}. It is zero unless an obstacle can turn and has a tolerance.
   */
  public WorkBound snappedWalkBound() {
    long reads = 0;
    long tests = 0;
    long words = 0;
    for (int i = 0; i < trees.length; i++) {
      if (new Snapper(scene.movable().get(i), taskRoadmap.trees().get(i).space()).canHaveExcess()) {
        long cuts = (long) Neighbourhood.MAX_VISITED_CELLS * trees[i].maxCuts();
        reads += Neighbourhood.MAX_NODE_READS;
        tests += cuts;
        // A signature for each leaf and each cut, and one more if the walk gives up.
        words += (Neighbourhood.MAX_VISITED_CELLS + cuts + 1) * taskRoadmap.words();
      }
    }
    return new WorkBound(reads, tests, words);
  }
}
