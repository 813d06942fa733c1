package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Task;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/** Answers questions about one pick-and-place task, with bounded work. For one thread. */
public final class CyclePlanner {
  /**
   * The most work that a lookup does.
   *
   * @param attempts postures at a grasp that are solved for, each with its two stretches
   * @param releases stored configurations at the spots that are looked at
   * @param placements of the arm, in all proofs of clearance together
   */
  public record WorkBound(int attempts, int releases, long placements) {}

  /** The bound of every lookup. */
  public static final WorkBound BOUND = new WorkBound(96, 256, 6000);

  /**
   * A cycle, or why there is none.
   *
   * @param plan present exactly when the status is solved
   * @param isGraspable whether the four stretches of some grasp were free
   * @param explanation gives the cause of a refusal
   */
  public record Result(
      Status status,
      @Nullable Plan plan,
      @Nullable Cycle cycle,
      boolean isGraspable,
      Supplier<String> explanation) {}

  final ContactRules rules;
  final List<Terminal> starts;
  final List<Terminal> goals;
  final CycleLibrary library;
  final CollisionChecker scratch;
  final StretchMaker stretches;
  final HandScreen screen;
  final StepTimer emptyTimer;

  /** For each grasp's usual load, once it has been needed. */
  private final Map<Integer, StepTimer> ladenTimers = new HashMap<>();

  private final Router stored;

  /** The stretches at the releases do not depend on the question, so each is made once. */
  private final Map<ReleaseLine, Optional<Stretch>> atReleases = new HashMap<>();

  private record ReleaseLine(int release, boolean isVertical, boolean isCramped) {}

  public CyclePlanner(
      ContactRules rules, List<Terminal> starts, List<Terminal> goals, CycleLibrary library) {
    this.rules = rules;
    this.starts = starts;
    this.goals = goals;
    this.library = library;
    scratch = new CollisionChecker(World.of(rules.empty, Task.ANY_TILT));
    stretches = new StretchMaker(rules.robot());
    screen = new HandScreen(rules.robot());
    emptyTimer = new StepTimer(rules.empty);
    stored = new StoredRoutes(rules.robot(), library.routes());
  }

  /** The lookup. The same question gets the same answer. */
  public Result plan(CycleQuestion question) {
    return plan(question, stored, BOUND);
  }

  /** The same search with another source of routes and another bound, as a build needs. */
  public Result plan(CycleQuestion question, Router router, WorkBound bound) {
    scratch.allow(bound.placements());
    return new CycleSearch(this, question, router, bound).run();
  }

  StepTimer ladenTimer(int grasp, ArmShape holding) {
    return holding.equals(rules.holding(grasp, 0, 0))
        ? ladenTimers.computeIfAbsent(grasp, _ -> new StepTimer(holding))
        : new StepTimer(holding);
  }

  AffineTransformMatrix3D toolPose(CycleLibrary.Release release) {
    PickAndPlace job = rules.job;
    return job.grasps()
        .get(release.grasp())
        .X_WT(job.spots().get(release.spot()).xyz(), release.heading());
  }

  /** The lowering, or the retreat; empty too if the stored configuration is not at its spot. */
  Optional<Stretch> stretchAt(int number, boolean isVertical, boolean isCramped) {
    return atReleases.computeIfAbsent(
        new ReleaseLine(number, isVertical, isCramped),
        _ -> {
          CycleLibrary.Release release = library.releases().get(number);
          AffineTransformMatrix3D X_WT = toolPose(release);
          return stretches
              .solve(X_WT, release.q())
              .flatMap(q -> stretch(q, X_WT, rules.job.place(), isVertical, isCramped));
        });
  }

  Optional<Stretch> stretch(
      double[] q,
      AffineTransformMatrix3D X_WT,
      PickAndPlace.Station station,
      boolean isVertical,
      boolean isCramped) {
    return isVertical
        ? stretches.make(q, X_WT, Vector3D.Unit.PLUS_Z, station.vertical(), isCramped)
        : stretches.make(q, X_WT, StretchMaker.backwards(X_WT), station.alongTool(), isCramped);
  }
}
