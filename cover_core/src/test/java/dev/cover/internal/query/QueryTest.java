package dev.cover.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.cover.Status;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.roadmap.RandomRoadmaps;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Scene;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest {
  private static final Scene SCENE = RandomRoadmaps.scene(RandomRoadmaps.OBSTACLES);

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({"12, 1", "12, 2", "12, 40", "60, 30000", "61, 3000", "600, 3000"})
  void aPackedTreeGivesTheSignaturesOfThePlainOne(int paths, int leaves) {
    for (PoseTree tree : lookup(paths, leaves).taskRoadmap().trees()) {
      PackedTree packed = new PackedTree(tree);
      for (int i = 0; i < 4000; i++) {
        double[] unit = RandomRoadmaps.unit(tree.space(), random);
        double[] padded = Arrays.copyOf(unit, 4);
        long[] signature = new long[tree.words()];
        packed.addSignature(packed.descend(padded), padded, signature);
        assertThat(signature).isEqualTo(tree.signatureAt(unit));
        assertThat(packed.firstWord(packed.descend(padded), padded)).isEqualTo(signature[0]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 60, 62, 64, 125, 600})
  void theAnswerIsTheQuickestAllowedRouteThatNoObstacleBlocks(int paths) {
    Query query = lookup(paths, 500).newQuery();
    TaskRoadmap task = query.lookup().taskRoadmap();
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int i = 0; i < 3000; i++) {
      long[] blocked = scatter(query);
      int start = random.nextInt(-1, 2);
      int goal = random.nextInt(-1, 2);
      query.fromAnyStart();
      if (start >= 0) {
        query.fromStart(start);
      }
      query.toGoals(goal < 0 ? List.of() : List.of(task.goals().get(goal).name()));
      int quickest =
          IntStream.range(0, paths)
              .filter(r -> start < 0 || task.paths().get(r).start() == start)
              .filter(r -> goal < 0 || task.paths().get(r).goal() == goal)
              .filter(r -> !Signatures.has(blocked, r))
              .findFirst()
              .orElse(-1);
      Status status = query.solve();
      seen.add(status);
      assertThat(query.path()).isEqualTo(quickest);
      assertThat(status)
          .isEqualTo(quickest >= 0 ? Status.SOLVED : refusal(task, blocked, start, goal));
      assertThat(query.message().isEmpty()).isEqualTo(quickest >= 0);
      if (goal < 0) {
        assertThat(SignatureStatus.of(task, blocked, start)).isEqualTo(status);
      }
      int path = random.nextInt(paths);
      assertThat(query.isFree(path)).isEqualTo(!Signatures.has(blocked, path));
    }
    assertThat(seen)
        .containsExactly(
            Status.SOLVED, Status.UNCOVERED, Status.START_BLOCKED, Status.GOALS_BLOCKED);
  }

  @Test
  void aRefusalNamesJustTheObstaclesThatBlockAGoal() {
    Query query = lookup(12, 500).newQuery();
    TaskRoadmap task = query.lookup().taskRoadmap();
    query.toGoals(List.of("left"));
    do {
      scatter(query);
    } while (query.solve() != Status.GOALS_BLOCKED);
    List<String> clauses =
        IntStream.range(0, SCENE.movable().size())
            .filter(i -> Signatures.has(query.signature(i), task.goalBit(0)))
            .mapToObj(i -> SCENE.movable().get(i).name() + " blocks left")
            .toList();
    assertThat(query.message()).isEqualTo(String.join("; ", clauses));
  }

  @Test
  void aPoseThatCannotBeUsedRefusesAndClearsNoRoute() {
    Query query = emptyCell(12);
    assertThat(query.solve()).isEqualTo(Status.SOLVED);
    query.obstacle(2).set(2, 0, 0.05);
    assertThat(query.solve()).isEqualTo(Status.OUT_OF_REGION);
    assertThat(query.path()).isEqualTo(-1);
    assertThat(query.isFree(0)).isFalse();
    query.obstacle(3).clear();
    assertThat(query.solve()).isEqualTo(Status.INVALID);
    assertThat(query.message()).contains("ball at [2, 0, 0.05] is outside", "carton has no pose");
  }

  @Test
  void theArmIsAtAStartWhileItsDeviationIsUnderTheClearance() {
    Query query = emptyCell(12);
    double[] q = query.lookup().taskRoadmap().starts().get(1).q().clone();
    q[0] += 0.002;
    assertThat(query.fromJoints(q)).isTrue();
    assertThat(query.solve()).isEqualTo(Status.SOLVED);
    assertThat(query.path()).isEqualTo(1);
    q[0] += 0.02;
    assertThat(query.fromJoints(q)).isFalse();
    assertThat(query.solve()).isEqualTo(Status.NOT_AT_START);
    assertThat(query.message()).contains("nearest, aside", "clearance of 5 mm");
  }

  @Test
  void malformedJointsAndUnknownGoalsAreInvalid() {
    Query query = emptyCell(12);
    query.fromJoints(new double[] {0, 0, Double.NaN, -1, 0, 1, 0});
    assertThat(query.solve()).isEqualTo(Status.INVALID);
    assertThat(query.message()).contains("panda_joint3 is at NaN");
    query.fromJoints(new double[6]);
    query.toGoals(List.of("left", "rihgt"));
    assertThat(query.solve()).isEqualTo(Status.INVALID);
    assertThat(query.message()).contains("6 values", "unknown goal 'rihgt'", "'right'");
  }

  @Test
  void aRoadmapWithoutPathsCoversNothing() {
    Query query = emptyCell(0);
    assertThat(query.solve()).isEqualTo(Status.UNCOVERED);
    assertThat(query.message()).contains("no path");
  }

  @Test
  void lookupsAllocateNothing() {
    Query query = emptyCell(200);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] home = query.lookup().taskRoadmap().starts().getFirst().q();
    List<String> goals = List.of("left");
    long least = Long.MAX_VALUE;
    // The first round loads classes. All are too short for escape analysis to hide anything.
    for (int round = 0; round < 3; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 200; i++) {
        query.obstacle(2).set(0.3 + i / 300.0, 0, 0.05);
        query.obstacle(3).set(0.5, 0, 0.1, 0, 0, Math.sin(i), Math.cos(i));
        query.obstacle(4).set(0.5, 0.1, 0.3, i / 150.0);
        query.fromJoints(home);
        query.toGoals(goals);
        query.solve();
        query.isFree(i);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  @Test
  void theWorkBoundCountsTheFullestLeafOfEachTree() {
    Lookup lookup = lookup(12, 3000);
    int fullest = 0;
    for (PoseTree tree : lookup.taskRoadmap().trees()) {
      int[] firsts = tree.leafCuts();
      fullest +=
          IntStream.range(1, firsts.length).map(i -> firsts[i] - firsts[i - 1]).max().orElseThrow();
    }
    assertThat(lookup.workBound().planeTests()).isEqualTo(fullest);
    assertThat(lookup.workBound().tableReads()).isBetween(4, 4 * PoseTree.MAX_DEPTH);
  }

  private static Status refusal(TaskRoadmap task, long[] blocked, int start, int goal) {
    if (IntStream.of(0, 1)
        .allMatch(s -> 1 - s == start || Signatures.has(blocked, task.startBit(s)))) {
      return Status.START_BLOCKED;
    }
    return IntStream.of(0, 1)
            .allMatch(g -> 1 - g == goal || Signatures.has(blocked, task.goalBit(g)))
        ? Status.GOALS_BLOCKED
        : Status.UNCOVERED;
  }

  /** Places each obstacle, or takes it away, and gives what the plain trees say is blocked. */
  private long[] scatter(Query query) {
    TaskRoadmap task = query.lookup().taskRoadmap();
    long[] blocked = new long[task.words()];
    for (int i = 0; i < task.trees().size(); i++) {
      PoseTree tree = task.trees().get(i);
      double[] unit = random.doubles(tree.space().dimensions()).toArray();
      double[] pose = new double[4];
      tree.space().toPose(unit, pose);
      if (random.nextInt(4) == 0) {
        query.obstacle(i).setAbsent();
      } else {
        query.obstacle(i).set(pose[0], pose[1], pose[2], pose[3] + Math.PI * random.nextInt(-3, 4));
        Signatures.add(blocked, tree.signatureAt(unit));
      }
    }
    return blocked;
  }

  private static Query emptyCell(int paths) {
    Query query = lookup(paths, 500).newQuery();
    IntStream.range(0, SCENE.movable().size()).forEach(i -> query.obstacle(i).setAbsent());
    return query;
  }

  private static Lookup lookup(int paths, int leaves) {
    return new Lookup(SCENE, RandomRoadmaps.of(SCENE, paths, leaves).tasks().getFirst());
  }
}
