package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.exchange.ArmChoice;
import dev.cover.internal.store.OutputFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the commands that write a scene file share: its place, and the choices about its arm. */
final class ArmOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Writes a new file, with paths from its folder. Default: prints the scene.")
  @Nullable Path output;

  @Option(names = "--arg", paramLabel = "NAME=VALUE", description = "An argument for xacro.")
  Map<String, String> args = new LinkedHashMap<>();

  @Option(names = "--package", paramLabel = "NAME=FOLDER", description = "Where a package is.")
  Map<String, Path> packages = new LinkedHashMap<>();

  @Option(
      names = "--group",
      paramLabel = "NAME",
      description = "The SRDF's group for the arm. Default: the one with most joints.")
  @Nullable String group;

  @Option(
      names = "--tool",
      paramLabel = "LINK",
      description = "The link at the end of the arm. Default: the group's tip.")
  @Nullable String tool;

  @Option(
      names = "--limits",
      paramLabel = "FILE",
      description = "A limits file or a preset's name. Default: the package's.")
  @Nullable String limits;

  /** Also refuses now a file that could not be written later. */
  ArmChoice choice(List<String> sources) {
    if (output != null) {
      if (Files.isRegularFile(output)) {
        throw new BadInputException(output + " exists already; remove it, or name another file");
      }
      OutputFile.checkWritable(output);
    }
    // xacro's own NAME:=VALUE is taken too.
    Map<String, String> plain = new LinkedHashMap<>();
    args.forEach((name, value) -> plain.put(name.replaceFirst(":$", ""), value));
    return new ArmChoice(
        sources,
        plain,
        packages,
        Optional.ofNullable(group),
        Optional.ofNullable(tool),
        Optional.ofNullable(limits),
        Optional.ofNullable(output));
  }

  void write(String scene, Main main) {
    if (output == null) {
      main.out.print(scene);
    } else {
      OutputFile.write(output, scene.getBytes(StandardCharsets.UTF_8));
      main.out.println("Wrote " + output + ". Edit it to suit your cell, then build it.");
    }
  }
}
