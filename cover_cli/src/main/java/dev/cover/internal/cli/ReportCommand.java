package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.report.Page;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.store.RoadmapFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover report}. */
@Command(description = "Writes a page that shows what is covered, and why the rest is not.")
@SuppressWarnings("NullAway.Init")
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The roadmap file.")
  Path file;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "PAGE",
      description = "The HTML file to write. It needs no other file, and no network.")
  Path output;

  @Override
  public Integer call() {
    Arguments.checkOutput(output, List.of(file));
    StoredRoadmap roadmap = RoadmapFile.read(file);
    if (roadmap.tasks().stream().anyMatch(task -> task.cycles().isPresent())) {
      throw new BadInputException(
          file
              + " has a task that picks and places, which the report cannot show; use `cover info`");
    }
    String page = Page.of(roadmap, String.valueOf(file.getFileName()));
    OutputFile.write(output, page.getBytes(StandardCharsets.UTF_8));
    return Main.DONE;
  }
}
