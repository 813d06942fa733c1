package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.exchange.PathsReader;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover verify}. */
@Command(
    description = {
      "Measures the coverage of paths made elsewhere.",
      "They are measured, and with -o served, as given. One that hits a fixed body is left out."
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
final class VerifyCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(index = "0", paramLabel = "SCENE", description = "The scene file.")
  Path sceneFile;

  @Parameters(
      index = "1",
      paramLabel = "PATHS",
      description =
          "Our JSON, OMPL's path matrix or PlannerData GraphML, or a JointTrajectory as"
              + " `ros2 topic echo` prints it.")
  Path pathsFile;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Also writes a roadmap that serves these paths.")
  @Nullable Path output;

  @Mixin SummaryOption summary;

  @Override
  public Integer call() throws IOException {
    if (output != null) {
      Arguments.checkOutput(output, List.of(sceneFile, pathsFile));
    }
    if (RoadmapFile.isRoadmap(pathsFile)) {
      throw new BadInputException(
          pathsFile
              + " is a COVER roadmap: see its coverage with `cover info`, or reuse its paths"
              + " with `cover build --from`");
    }
    StoredRoadmap roadmap;
    try (BuildProgress progress = new BuildProgress()) {
      Scene scene = SceneReader.read(sceneFile, progress::warn);
      GivenPaths paths = PathsReader.read(pathsFile, scene.robot(), progress::warn);
      roadmap = RoadmapBuilder.verify(scene, paths, BuildOptions.defaults(), progress);
    }
    if (output != null) {
      RoadmapFile.write(roadmap, output);
    }
    summary.print(main.out, roadmap, output);
    return Main.DONE;
  }
}
