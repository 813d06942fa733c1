package dev.cover.internal.baseline;

import dev.cover.BadInputException;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * APP-COVER: the Alternative Paths Planner as the COVER paper adapts it, for a scene's first task.
 * It takes every obstacle to be the largest, and its paths are served by COVER's trees.
 *
 * @param scene the scene as APP sees it
 * @param disjoint the paths found before any envelope was split, which seed both methods
 * @param all those, and the paths found by splitting
 */
public record AppCover(Scene scene, GivenPaths disjoint, GivenPaths all) {
  /** The poses of each obstacle from which envelopes are drawn. */
  private static final int SAMPLES = 300;

  /**
   * Finds the paths from each start to each goal.
   *
   * @param depth how many times a failed problem may be split
   */
  public static AppCover plan(Scene scene, Terminals ends, int depth, BuildOptions options) {
    Scene largest = withLargestObstacles(scene);
    SplittableRandom random = new SplittableRandom(options.seed());
    List<PlacedObstacle> samples =
        Stream.generate(() -> Arrangement.sample(largest, random))
            .limit(SAMPLES)
            .flatMap(a -> a.placed(largest).stream())
            .toList();
    List<AlternativePaths> searches = new ArrayList<>();
    for (Terminal start : ends.starts()) {
      for (Terminal goal : ends.goals()) {
        searches.add(new AlternativePaths(largest, start.q(), goal.q(), random.split()));
      }
    }
    try (Workers workers = new Workers(options.threads())) {
      List<AlternativePaths.Found> found =
          workers.map(searches.size(), i -> searches.get(i).find(samples, depth)).stream()
              .flatMap(List::stream)
              .toList();
      return new AppCover(
          largest,
          paths(found.stream().filter(AlternativePaths.Found::disjoint)),
          paths(found.stream()));
    }
  }

  /** Proves what the paths cover, with every obstacle as the largest. */
  public StoredRoadmap roadmap(BuildOptions options) {
    return RoadmapBuilder.verify(scene, all, options, BuildListener.SILENT);
  }

  /**
   * Each obstacle keeps its region, so a question about the true scene can be asked of this one.
   */
  private static Scene withLargestObstacles(Scene scene) {
    List<Movable> alike = new ArrayList<>();
    for (Movable own : scene.movable()) {
      if (!(own.shape() instanceof Shape.Sphere)) {
        throw new BadInputException(
            "%s: obstacle '%s' is not a sphere, so the largest need not enclose the others. APP-COVER takes scenes of spheres"
                .formatted(scene.name(), own.name()));
      }
    }
    double radius =
        scene.movable().stream()
            .mapToDouble(o -> ((Shape.Sphere) o.shape()).radius())
            .max()
            .orElse(0);
    scene
        .movable()
        .forEach(
            own ->
                alike.add(
                    new Movable(
                        own.name(), new Shape.Sphere(radius), own.region(), own.tolerance())));
    return new Scene(
        scene.name(),
        scene.source(),
        scene.robot(),
        scene.clearance(),
        alike,
        scene.tasks().subList(0, 1));
  }

  private static GivenPaths paths(Stream<AlternativePaths.Found> found) {
    return new GivenPaths(
        found.map(path -> new GivenPaths.Polyline("a path of APP", path.waypoints())).toList());
  }
}
