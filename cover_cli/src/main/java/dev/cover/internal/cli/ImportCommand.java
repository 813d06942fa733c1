package dev.cover.internal.cli;

import dev.cover.internal.exchange.MoveItImport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover import}. */
@Command(
    description = "Writes a scene file for a MoveIt scene, and perhaps a request.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
final class ImportCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(
      index = "0",
      paramLabel = "SCENE",
      description = "A MoveIt planning scene: YAML, or a .scene file.")
  Path scene;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "REQUEST",
      description = "A motion plan request, in YAML. Without it, the task is an example.")
  @Nullable Path request;

  @Option(
      names = "--robot",
      paramLabel = "ROBOT",
      description = "The arm, as for init; repeat it for an SRDF. Default: a Panda or an FR3.")
  List<String> robot = new ArrayList<>();

  @Option(
      names = "--movable",
      paramLabel = "ID",
      description = "Gives this object a region of 0.1 m each way from where it stands.")
  List<String> movable = new ArrayList<>();

  @Option(
      names = "--clearance",
      paramLabel = "METRES",
      description = "Default: 0.005 or the links' padding, if the start and goal have room for it.")
  @Nullable Double clearance;

  @Mixin ArmOptions arm;

  @Override
  public Integer call() {
    MoveItImport.Options options =
        new MoveItImport.Options(
            movable,
            clearance == null ? OptionalDouble.empty() : OptionalDouble.of(clearance),
            arm.choice(robot));
    arm.write(MoveItImport.convert(scene, Optional.ofNullable(request), options, main::warn), main);
    return Main.DONE;
  }
}
