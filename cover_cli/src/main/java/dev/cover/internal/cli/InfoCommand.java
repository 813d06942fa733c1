package dev.cover.internal.cli;

import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover info}. */
@Command(description = "Shows a roadmap's scene, coverage, sizes and lookup bound.")
@SuppressWarnings("NullAway.Init")
final class InfoCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(paramLabel = "FILE", description = "The roadmap file.")
  Path file;

  @Mixin SummaryOption summary;

  @Override
  public Integer call() throws IOException {
    summary.print(main.out, RoadmapFile.read(file), file);
    return Main.DONE;
  }
}
