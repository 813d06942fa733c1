package dev.cover.internal.cli.bench;

import dev.cover.BadInputException;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the scenes that a benchmark runs on. */
public final class SceneFiles {
  private SceneFiles() {}

  /** The folder of the scenes that come with COVER. */
  public static Path shipped() {
    return Path.of(System.getProperty("cover.home", "."), "config", "scenes");
  }

  /** The paper's twelve cases. */
  public static List<Path> ofPaper() {
    return Stream.of("table-pick", "shelf-high", "shelf-low")
        .flatMap(
            cell ->
                Stream.of(25, 50, 75, 100)
                    .map(size -> shipped().resolve(cell + "-" + size + ".yaml")))
        .toList();
  }

  /** The files that are named, and the YAML files at any depth of the folders that are. */
  public static List<Path> expand(List<Path> paths) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      List<Path> found = Files.isDirectory(path) ? within(path) : List.of(path);
      if (found.isEmpty() || !Files.exists(path)) {
        throw new BadInputException(
            path + ": no scene is there. Give a scene file, or a folder of .yaml files");
      }
      files.addAll(found);
    }
    return files;
  }

  /** The roadmap in a file, or that of the scene in it, built with the default options. */
  static StoredRoadmap roadmap(Path file) {
    return RoadmapFile.isRoadmap(file)
        ? RoadmapFile.read(file)
        : RoadmapBuilder.build(
            SceneReader.read(file), BuildOptions.defaults(), BuildListener.SILENT);
  }

  /** A file's name without its folder or extension. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  private static List<Path> within(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }
}
