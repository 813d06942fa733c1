package dev.cover.internal.baseline;

import dev.cover.BadInputException;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Planning from scratch: RRT-Connect, shortening and timing for each arrangement. Immutable. */
public final class SingleQueryBaseline {
  /** The time that the paper allows for one arrangement. */
  public static final Duration LIMIT = Duration.ofSeconds(10);

  /** Sampling gives up if fewer than one arrangement in so many is feasible. */
  private static final int MAX_REJECTIONS = 1000;

  private final Scene scene;
  private final World world;
  private final List<double[]> starts;
  private final List<double[]> goals;

  /** A planner for one of a scene's tasks. */
  public SingleQueryBaseline(Scene scene, Task task, Terminals ends) {
    this.scene = scene;
    world = World.of(task, scene.clearance());
    starts = ends.starts().stream().map(Terminal::q).toList();
    goals = ends.goals().stream().map(Terminal::q).toList();
  }

  /**
   * Uniform arrangements that leave a start and a goal free.
   *
   * @throws BadInputException if there are hardly any
   */
  public List<Arrangement> feasible(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Arrangement> found =
        Stream.generate(() -> Arrangement.sample(scene, random))
            .limit((long) MAX_REJECTIONS * count)
            .filter(this::isFeasible)
            .limit(count)
            .toList();
    if (found.size() < count) {
      throw new BadInputException(
          scene.name()
              + ": nearly every arrangement blocks the starts or the goals. Move the regions away from them");
    }
    return found;
  }

  /** A certified trajectory, unless {@code stop} says so first. */
  public Optional<Trajectory> plan(Arrangement arrangement, long seed, TerminationCondition stop) {
    return SingleQueryPlanner.plan(world.with(arrangement.placed(scene)), starts, goals, seed, stop)
        .map(SingleQueryPlanner.Planned::trajectory);
  }

  private boolean isFeasible(Arrangement arrangement) {
    CollisionChecker checker = new CollisionChecker(world.with(arrangement.placed(scene)));
    return starts.stream().anyMatch(checker::isFree) && goals.stream().anyMatch(checker::isFree);
  }
}
