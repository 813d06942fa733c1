package dev.cover.internal.cli;

import dev.cover.internal.exchange.FirstScene;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover init}. */
@Command(
    description = "Writes a first scene file for an arm.",
    footer = {"", "A xacro file runs code: name one only if you trust it."},
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
final class InitCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(
      arity = "1..3",
      paramLabel = "ROBOT",
      description =
          "A MoveIt configuration package, by folder or name; a URDF and an SRDF, which may be"
              + " xacro; or panda, fer or fr3.")
  List<String> sources;

  @Mixin ArmOptions arm;

  @Override
  public Integer call() {
    arm.write(FirstScene.of(arm.choice(sources), main::warn), main);
    return Main.DONE;
  }
}
