package dev.cover.internal.cli;

import dev.cover.internal.exchange.MoveItImport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover import}. */
@Command(description = "Prints a scene file for a MoveIt scene and request.", sortOptions = false)
@SuppressWarnings("NullAway.Init")
final class ImportCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(
      index = "0",
      paramLabel = "SCENE",
      description = "A MoveIt planning scene: YAML, or a .scene file.")
  Path scene;

  @Parameters(index = "1", paramLabel = "REQUEST", description = "A motion plan request, in YAML.")
  Path request;

  @Option(
      names = "--movable",
      paramLabel = "ID",
      description = "Gives this object a region of 0.1 m each way from where it stands.")
  List<String> movable = new ArrayList<>();

  @Option(
      names = "--clearance",
      paramLabel = "METRES",
      description = "Default: 0.005, or half of the gap at the start or goal if that is less.")
  @Nullable Double clearance;

  @Override
  public Integer call() {
    MoveItImport.Options options =
        new MoveItImport.Options(
            movable, clearance == null ? OptionalDouble.empty() : OptionalDouble.of(clearance));
    main.out.print(MoveItImport.convert(scene, request, options, main::warn));
    return Main.DONE;
  }
}
