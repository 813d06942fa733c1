package dev.cover.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.cover.Status;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.RandomRoadmaps;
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
  @CsvSource({"12, 1", "12, 40", "30, 500", "60, 30000"})
  void aCoarseGridBoundsTheSignatureFromBothSides(int paths, int leaves) {
    for (PoseTree tree : lookup(paths, leaves).taskRoadmap().trees()) {
      PackedTree packed = new PackedTree(tree);
      CoarseGrid grid = new CoarseGrid(tree);
      for (int i = 0; i < 4000; i++) {
        double[] unit = RandomRoadmaps.unit(tree.space(), random);
        int blocked = (int) tree.signatureAt(unit)[0];
        long cell = grid.at(packed.key(Arrays.copyOf(unit, 4)));
        assertThat((int) cell & ~blocked).isZero();
        assertThat(blocked & ~(int) (cell >>> Integer.SIZE)).isZero();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 60, 62, 64, 125, 600})
  void theAnswerIsTheQuickestAllowedRouteThatNoObstacleBlocks(int paths) {
    PathQuery query = lookup(paths, 500).newQuery();
    PathRoadmap task = query.lookup().taskRoadmap();
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int i = 0; i < 3000; i++) {
      long[] blocked = scatter(query);
      int start = random.nextInt(-1, 2);
      int goal = random.nextInt(-1, 2);
      query.question().fromAnyStart();
      if (start >= 0) {
        query.question().fromStart(start);
      }
      query.question().toGoals(goal < 0 ? List.of() : List.of(task.goals().get(goal).name()));
      int quickest =
          IntStream.range(0, paths)
              .filter(r -> start < 0 || task.paths().get(r).start() == start)
              .filter(r -> goal < 0 || task.paths().get(r).goal() == goal)
              .filter(r -> !Bits.has(blocked, r))
              .findFirst()
              .orElse(-1);
      Status status = query.solve();
      seen.add(status);
      assertThat(query.path()).isEqualTo(quickest);
      assertThat(status)
          .isEqualTo(quickest >= 0 ? Status.SOLVED : refusal(task, blocked, start, goal));
      assertThat(query.answer().message().isEmpty()).isEqualTo(quickest >= 0);
      if (goal < 0) {
        assertThat(SignatureStatus.of(task, blocked, start)).isEqualTo(status);
      }
      int path = random.nextInt(paths);
      assertThat(query.isFree(path)).isEqualTo(!Bits.has(blocked, path));
    }
    assertThat(seen)
        .containsExactly(
            Status.SOLVED, Status.UNCOVERED, Status.START_BLOCKED, Status.GOALS_BLOCKED);
  }

  @Test
  void aRefusalNamesJustTheObstaclesThatBlockAGoal() {
    PathQuery query = lookup(12, 500).newQuery();
    PathRoadmap task = query.lookup().taskRoadmap();
    query.question().toGoals(List.of("left"));
    do {
      scatter(query);
    } while (query.solve() != Status.GOALS_BLOCKED);
    List<String> clauses =
        IntStream.range(0, SCENE.movable().size())
            .filter(i -> Bits.has(query.signature(i), task.goalBit(0)))
            .mapToObj(i -> SCENE.movable().get(i).name() + " blocks left")
            .toList();
    assertThat(query.answer().message()).isEqualTo(String.join("; ", clauses));
  }

  @Test
  void aPoseThatCannotBeUsedRefusesAndClearsNoRoute() {
    PathQuery query = emptyCell(12);
    assertThat(query.solve()).isEqualTo(Status.SOLVED);
    query.question().obstacle(2).set(2, 0, 0.05);
    assertThat(query.solve()).isEqualTo(Status.OUT_OF_REGION);
    assertThat(query.path()).isEqualTo(-1);
    assertThat(query.isFree(0)).isFalse();
    query.question().obstacle(3).clear();
    assertThat(query.solve()).isEqualTo(Status.INVALID);
    assertThat(query.answer().message())
        .contains("ball at [2, 0, 0.05] is outside", "carton has no pose");
  }

  @Test
  void theArmIsAtAStartWhileItsDeviationIsUnderTheClearance() {
    PathQuery query = emptyCell(12);
    double[] q = query.lookup().taskRoadmap().starts().get(1).q().clone();
    q[0] += 0.002;
    assertThat(query.question().fromJoints(q)).isTrue();
    assertThat(query.solve()).isEqualTo(Status.SOLVED);
    assertThat(query.path()).isEqualTo(1);
    q[0] += 0.02;
    assertThat(query.question().fromJoints(q)).isFalse();
    assertThat(query.solve()).isEqualTo(Status.NOT_AT_START);
    assertThat(query.answer().message()).contains("nearest, aside", "clearance of 5 mm");
  }

  @Test
  void malformedJointsAndUnknownGoalsAreInvalid() {
    PathQuery query = emptyCell(12);
    query.question().fromJoints(new double[] {0, 0, Double.NaN, -1, 0, 1, 0});
    assertThat(query.solve()).isEqualTo(Status.INVALID);
    assertThat(query.answer().message()).contains("panda_joint3 is at NaN");
    query.question().fromJoints(new double[6]);
    query.question().toGoals(List.of("left", "rihgt"));
    assertThat(query.solve()).isEqualTo(Status.INVALID);
    assertThat(query.answer().message()).contains("6 values", "unknown goal 'rihgt'", "'right'");
  }

  @Test
  void aRoadmapWithoutPathsCoversNothing() {
    PathQuery query = emptyCell(0);
    assertThat(query.solve()).isEqualTo(Status.UNCOVERED);
    assertThat(query.answer().message()).contains("no path");
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 62, 125})
  void inReverseTheSamePathsRunBackAndTheBlockedEndsChangePlaces(int paths) {
    PathQuery query = lookup(paths, 500).newReverseQuery();
    PathRoadmap task = query.lookup().taskRoadmap();
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int i = 0; i < 2000; i++) {
      long[] blocked = scatter(query);
      int goal = random.nextInt(2);
      int start = random.nextInt(2);
      query.question().fromJoints(task.goals().get(goal).q());
      query.question().toGoals(List.of(task.starts().get(start).name()));
      int quickest =
          IntStream.range(0, paths)
              .filter(
                  r -> task.paths().get(r).start() == start && task.paths().get(r).goal() == goal)
              .filter(r -> !Bits.has(blocked, r))
              .findFirst()
              .orElse(-1);
      seen.add(query.solve());
      Answer answer = query.answer();
      assertThat(answer.plan() == null ? -1 : answer.plan().path()).isEqualTo(quickest);
      if (quickest >= 0) {
        assertThat(answer.plan().start()).isEqualTo(task.goals().get(goal).name());
        assertThat(answer.plan().firstMove().trajectory().positions()[0])
            .isEqualTo(List.of(task.paths().get(quickest).trajectory().positions()).getLast());
      } else if (Bits.has(blocked, task.goalBit(goal))) {
        assertThat(answer.status()).isEqualTo(Status.START_BLOCKED);
        assertThat(answer.message()).endsWith(" blocks " + task.goals().get(goal).name());
      } else if (Bits.has(blocked, task.startBit(start))) {
        assertThat(answer.status()).isEqualTo(Status.GOALS_BLOCKED);
        assertThat(answer.message()).endsWith(" blocks " + task.starts().get(start).name());
      } else {
        assertThat(answer.status()).isEqualTo(Status.UNCOVERED);
      }
    }
    assertThat(seen).contains(Status.START_BLOCKED, Status.GOALS_BLOCKED, Status.SOLVED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lookupsAllocateNothing(boolean isReverse) {
    PathLookup lookup = lookup(200, 500);
    PathRoadmap task = lookup.taskRoadmap();
    PathQuery query = isReverse ? lookup.newReverseQuery() : lookup.newQuery();
    IntStream.range(0, SCENE.movable().size())
        .forEach(i -> query.question().obstacle(i).setAbsent());
    int solved = 0;
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] home = (isReverse ? task.goals() : task.starts()).getFirst().q();
    List<String> goals = List.of((isReverse ? task.starts() : task.goals()).getFirst().name());
    long least = Long.MAX_VALUE;
    // The first round loads classes. All are too short for escape analysis to hide anything.
    for (int round = 0; round < 3; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 200; i++) {
        query.question().obstacle(2).set(0.3 + i / 300.0, 0, 0.05);
        query.question().obstacle(3).set(0.5, 0, 0.1, 0, 0, Math.sin(i), Math.cos(i));
        query.question().obstacle(4).set(0.5, 0.1, 0.3, i / 150.0);
        query.question().fromJoints(home);
        query.question().toGoals(goals);
        if (query.solve() == Status.SOLVED && query.answer().plan().path() >= 0) {
          solved++;
        }
        query.isFree(i);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
    assertThat(solved).isPositive();
  }

  @Test
  void theWorkBoundCountsTheFullestLeafOfEachTree() {
    PathLookup lookup = lookup(12, 3000);
    int fullest = 0;
    for (PoseTree tree : lookup.taskRoadmap().trees()) {
      int[] firsts = tree.leafCuts();
      fullest +=
          IntStream.range(1, firsts.length).map(i -> firsts[i] - firsts[i - 1]).max().orElseThrow();
    }
    assertThat(lookup.workBound().planeTests()).isEqualTo(fullest);
    assertThat(lookup.workBound().tableReads()).isBetween(4L, 4L * PoseTree.MAX_DEPTH);
  }

  @Test
  void theWalkIsCountedForJustTheObstaclesThatASnappedReportCanMakeWalk() {
    Scene scene =
        RandomRoadmaps.scene(
            """
              ball: {sphere: {radius: 0.05}, region: {x: [0.3, 0.8], y: 0, z: 0.05}, tolerance: 0.01}
              exact: {box: {size: [0.2, 0.1, 0.2]}, region: {x: [0.3, 0.8], y: 0, z: 0.1, yaw: [0, 1]}}
              loose:
                box: {size: [0.2, 0.1, 0.2]}
                region: {x: [0.3, 0.8], y: [-0.5, 0.5], z: 0.1, yaw: [0, 1]}
                tolerance: 0.01
            """);
    PathLookup lookup =
        new PathLookup(scene, RandomRoadmaps.of(scene, 12, 500).pathTasks().getFirst());
    PathQuery query = lookup.newQuery();
    long walkers = 0;
    for (int i = 0; i < lookup.scene().movable().size(); i++) {
      PoseTree tree = lookup.taskRoadmap().trees().get(i);
      double tolerance = lookup.scene().movable().get(i).tolerance();
      boolean walks = false;
      for (int trial = 0; trial < 2000 && !walks; trial++) {
        double[] pose = new double[4];
        tree.space()
            .toPose(random.doubles(tree.space().dimensions()).map(Math::rint).toArray(), pose);
        Arrays.setAll(pose, c -> pose[c] + tolerance * random.nextDouble(-1, 1));
        double tilt = tolerance * random.nextDouble(-2, 2);
        query
            .question()
            .obstacle(i)
            .set(pose[0], pose[1], pose[2], tilt, 0, Math.sin(pose[3] / 2), Math.cos(pose[3] / 2));
        walks = query.question().obstacle(i).hasExcess();
      }
      walkers += walks ? 1 : 0;
    }
    assertThat(walkers).isPositive();
    assertThat(lookup.snappedWalkBound().tableReads())
        .isEqualTo(walkers * Neighbourhood.MAX_NODE_READS);
  }

  private static Status refusal(PathRoadmap task, long[] blocked, int start, int goal) {
    if (IntStream.of(0, 1).allMatch(s -> 1 - s == start || Bits.has(blocked, task.startBit(s)))) {
      return Status.START_BLOCKED;
    }
    return IntStream.of(0, 1).allMatch(g -> 1 - g == goal || Bits.has(blocked, task.goalBit(g)))
        ? Status.GOALS_BLOCKED
        : Status.UNCOVERED;
  }

  /** Places each obstacle, or takes it away, and gives what the plain trees say is blocked. */
  private long[] scatter(PathQuery query) {
    PathRoadmap task = query.lookup().taskRoadmap();
    long[] blocked = new long[task.words()];
    for (int i = 0; i < task.trees().size(); i++) {
      PoseTree tree = task.trees().get(i);
      double[] unit = random.doubles(tree.space().dimensions()).toArray();
      double[] pose = new double[4];
      tree.space().toPose(unit, pose);
      if (random.nextInt(4) == 0) {
        query.question().obstacle(i).setAbsent();
      } else {
        query
            .question()
            .obstacle(i)
            .set(pose[0], pose[1], pose[2], pose[3] + Math.PI * random.nextInt(-3, 4));
        Bits.addAll(blocked, tree.signatureAt(unit));
      }
    }
    return blocked;
  }

  private static PathQuery emptyCell(int paths) {
    PathQuery query = lookup(paths, 500).newQuery();
    IntStream.range(0, SCENE.movable().size())
        .forEach(i -> query.question().obstacle(i).setAbsent());
    return query;
  }

  private static PathLookup lookup(int paths, int leaves) {
    return new PathLookup(SCENE, RandomRoadmaps.of(SCENE, paths, leaves).pathTasks().getFirst());
  }
}
