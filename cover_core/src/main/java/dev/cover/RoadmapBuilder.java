package dev.cover;

import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;

/**
 * Builds a roadmap from a scene file, as {@code cover build} does and with the same defaults. A
 * builder belongs to one thread. A setting that is out of range throws {@link BadInputException}.
 */
public final class RoadmapBuilder {
  /** Keeps a deadline in nanoseconds from overflowing. */
  private static final Duration MAX_BUDGET = Duration.ofDays(365);

  private final Path sceneFile;
  private BuildOptions options = BuildOptions.defaults();
  private Consumer<String> warnings =
      warning -> LogManager.getLogger(RoadmapBuilder.class).warn("{}", warning);

  /** The file is read by {@link #build}. */
  public RoadmapBuilder(Path sceneFile) {
    this.sceneFile = sceneFile;
  }

  /** The same scene and seed give the same roadmap, unless the budget ends the build. */
  public RoadmapBuilder seed(long seed) {
    options = options.withSeed(seed);
    return this;
  }

  /** Ends the build after about this long, with the sound roadmap that it has reached. */
  public RoadmapBuilder budget(Duration budget) {
    if (!budget.isPositive()) {
      throw new BadInputException("the budget is " + budget + "; give a time above 0");
    }
    options = options.withBudget(budget.compareTo(MAX_BUDGET) < 0 ? budget : MAX_BUDGET);
    return this;
  }

  /** The number of threads, which has no effect on the result. */
  public RoadmapBuilder threads(int threads) {
    if (threads < 1 || threads > BuildOptions.MAX_THREADS) {
      throw new BadInputException(
          "threads is " + threads + "; give 1 to " + BuildOptions.MAX_THREADS);
    }
    options = options.withThreads(threads);
    return this;
  }

  /** The relative coverage at which to end, above 0 and at most 1. */
  public RoadmapBuilder target(double target) {
    if (Double.isNaN(target) || target <= 0 || target > 1) {
      throw new BadInputException(
          "the target is " + target + "; give a share above 0 and at most 1, as 0.99");
    }
    options = options.withTarget(target);
    return this;
  }

  /** Receives what is allowed but may not be meant. By default that goes to Log4j. */
  public RoadmapBuilder onWarning(Consumer<String> warnings) {
    this.warnings = warnings;
    return this;
  }

  /**
   * Plans the paths and proves what they cover, which takes seconds to minutes.
   *
   * @throws BadInputException if the scene is faulty, or a task has no path among its fixed bodies
   */
  public Roadmap build() {
    Scene scene = SceneReader.read(sceneFile, warnings);
    BuildListener listener =
        new BuildListener() {
          @Override
          public void warn(String message) {
            warnings.accept(message);
          }
        };
    return new Roadmap(dev.cover.internal.builder.RoadmapBuilder.build(scene, options, listener));
  }
}
