package dev.cover.internal.audit;

import dev.cover.Status;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Arrangements;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts questions to a pick-and-place task, and checks each answer. There are no leaves here whose
 * borders could be sampled, so an obstacle is pushed towards a cycle until the lookup gives it up.
 */
final class CycleAuditor {
  /**
   * Tuning: each is replayed whole, which costs a thousand times what a stored path's claim does.
   */
  static final int MAX_ARRANGEMENTS = 4000;

  /** Tuning: the work is dealt into so many shares, whatever the number of cores. */
  private static final int SHARES = 8;

  /** Tuning: tries at a pose that changes the answer, and halvings of the way there. */
  private static final int MAX_PUSHES = 8;

  private static final int BISECTIONS = 16;

  private final Scene scene;
  private final CycleRoadmap roadmap;
  private final SplittableRandom random;
  private final CycleQuery query;

  /** The numbers of the objects that may stand in the way of another. */
  private final int[] pushable;

  private final double[][] poses;

  CycleAuditor(CycleLookup lookup, SplittableRandom random) {
    this.random = random;
    scene = lookup.scene();
    roadmap = lookup.taskRoadmap();
    query = lookup.newQuery();
    Task task = roadmap.task();
    pushable =
        IntStream.range(0, scene.movable().size())
            .filter(
                o ->
                    task.moveOf(o).map(move -> task.isJob() && !move.picksFromSpots()).orElse(true))
            .toArray();
    poses = new double[scene.movable().size()][];
  }

  /**
   * Half of the arrangements are uniform. In the other half an obstacle is pushed, if one can be.
   */
  static Findings ask(
      Scene scene, CycleRoadmap roadmap, long arrangements, SplittableRandom random) {
    CycleLookup lookup = new CycleLookup(scene, roadmap);
    Task task = roadmap.task();
    int objects =
        task.isJob() ? task.moves().stream().mapToInt(move -> move.numbers().length).sum() : 1;
    int count = (int) Math.min(arrangements, MAX_ARRANGEMENTS / objects);
    Findings uniform = repeat(lookup, count - count / 2, random, CycleAuditor::uniform);
    return uniform
        .plus(checkCoverage(roadmap.coverage().sampled(), uniform))
        .plus(repeat(lookup, count / 2, random, CycleAuditor::pushed));
  }

  private static Findings repeat(
      CycleLookup lookup,
      int count,
      SplittableRandom random,
      Function<CycleAuditor, Findings> trial) {
    List<SplittableRandom> randoms = Stream.generate(random::split).limit(SHARES).toList();
    return IntStream.range(0, Math.min(SHARES, count))
        .parallel()
        .mapToObj(
            share -> {
              CycleAuditor auditor = new CycleAuditor(lookup, randoms.get(share));
              Findings found = Findings.NONE;
              for (int i = share; i < count; i += SHARES) {
                found = found.plus(trial.apply(auditor));
              }
              return found;
            })
        .reduce(Findings.NONE, Findings::plus);
  }

  /** Both fractions are sampled, so their errors add. */
  private static Findings checkCoverage(Coverage.Estimate reported, Findings uniform) {
    double asked = uniform.arrangements();
    double pooled =
        (uniform.solved() + reported.value() * reported.samples()) / (asked + reported.samples());
    double weight = 1 / asked + 1.0 / reported.samples();
    double error = Math.sqrt(pooled * (1 - pooled) * weight) + weight / 2;
    if (!(Math.abs(uniform.solved() / asked - reported.value())
        > QueryAuditor.DEVIATIONS * error)) {
      return Findings.NONE;
    }
    String violation =
        uniform.solved()
            + " of "
            + uniform.arrangements()
            + " uniform arrangements are solved, against "
            + reported;
    return new Findings(0, 0, 0, 0, 0, Double.POSITIVE_INFINITY, List.of(violation));
  }

  private Findings uniform() {
    return check(scatter(), /* isNearBorder= */ false);
  }

  private Findings pushed() {
    Plan cycle = scatter().plan();
    for (int push = 0; cycle != null && pushable.length > 0 && push < MAX_PUSHES; push++) {
      int obstacle = pushable[random.nextInt(pushable.length)];
      double[] kept = poses[obstacle];
      double[] lost = scene.movable().get(obstacle).region().sample(random);
      if (kept != null && !isSame(cycle, solveWith(obstacle, lost).plan())) {
        return check(bisect(cycle, obstacle, kept, lost), /* isNearBorder= */ true);
      }
      poses[obstacle] = kept;
    }
    return check(solve(), /* isNearBorder= */ false);
  }

  /** Leaves the obstacle at the last pose for which the cycle is kept. */
  private Answer bisect(Plan cycle, int obstacle, double[] kept, double[] lost) {
    double[][] ends = {kept, lost};
    for (int i = 0; i < BISECTIONS; i++) {
      double[] middle = new double[kept.length];
      Arrays.setAll(middle, c -> (ends[0][c] + ends[1][c]) / 2);
      ends[isSame(cycle, solveWith(obstacle, middle).plan()) ? 0 : 1] = middle;
    }
    return solveWith(obstacle, ends[0]);
  }

  private static boolean isSame(Plan cycle, @Nullable Plan other) {
    return other != null && other.duration() == cycle.duration();
  }

  Answer scatter() {
    Arrangements.sample(scene, roadmap.task(), random).toArray(poses);
    return solve();
  }

  private Answer solveWith(int obstacle, double[] pose) {
    poses[obstacle] = pose;
    return solve();
  }

  private Answer solve() {
    return query.askAmong(Arrays.asList(poses));
  }

  Findings check(Answer answer, boolean isNearBorder) {
    Plan cycle = answer.plan();
    Findings replayed =
        cycle == null ? Findings.NONE : CycleReplay.of(scene, roadmap, poses, cycle);
    List<String> faults = new ArrayList<>(replayed.violations());
    int blocked = 0;
    switch (answer.status()) {
      case START_BLOCKED, GOALS_BLOCKED -> {
        blocked++;
        boolean atStart = answer.status() == Status.START_BLOCKED;
        (atStart ? roadmap.starts() : roadmap.goals())
            .stream()
                .filter(end -> !isBlocked(end, atStart))
                .forEach(end -> faults.add(end.name() + " is said to be blocked, and is not"));
      }
      case SOLVED, PARTIAL, UNCOVERED -> {}
      default -> faults.add("a fair question is answered " + answer.status().label());
    }
    return new Findings(
        1,
        isNearBorder ? 1 : 0,
        answer.status() == Status.SOLVED ? 1 : 0,
        blocked,
        replayed.paths(),
        replayed.minSlack(),
        faults.stream()
            .map(fault -> fault + ", with obstacles at " + Arrays.deepToString(poses))
            .toList());
  }

  /** By the time that the arm is at a goal, the object has left the place where it stood. */
  private boolean isBlocked(Terminal end, boolean atStart) {
    SampledMotion arm = new SampledMotion(roadmap.task().arm(), List.of(end.q()));
    return IntStream.range(0, poses.length)
        .filter(o -> poses[o] != null && (atStart || roadmap.task().moveOf(o).isEmpty()))
        .anyMatch(o -> arm.slack(scene.movable().get(o), poses[o], scene.clearance()) < 0);
  }
}
