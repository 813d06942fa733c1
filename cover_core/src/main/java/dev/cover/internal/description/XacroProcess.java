package dev.cover.internal.description;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cover.BadInputException;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Text;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One run of the xacro program, with no shell. xacro asks ROS 2's package index for each {@code
 * $(find NAME)}. A module of that name is put before it, which passes the question on to {@link
 * Packages}, so that xacro and the meshes agree on every package whether or not ROS is sourced.
 */
final class XacroProcess {
  private static final String QUESTION = "cover-find ";

  private static final String INDEX_MODULE =
      """
      def get_package_share_directory(name, print_warning=True):
          answer = input("%s" + name + "\\n")
          if not answer.startswith("/"):
              raise LookupError(answer)
          return answer
      """
          .formatted(QUESTION);

  /** Tuning: how much of xacro's own words a message shows. */
  private static final int LONGEST_COMPLAINT = 1200;

  /** Begins what our own scripts say. */
  private static final String OURS = "cover: ";

  private XacroProcess() {}

  /** What xacro writes for a file. */
  static byte[] run(
      InputFile file, List<String> arguments, Packages packages, Consumer<String> warnings) {
    try {
      Path folder = Files.createTempDirectory("cover-xacro");
      try {
        Path output = folder.resolve("output");
        Path log = folder.resolve("log");
        List<String> command =
            new ArrayList<>(
                List.of(program(file), "-o", output.toString(), file.path().toString()));
        command.addAll(arguments);
        int status = answerUntilItEnds(start(command, folder, log), packages);
        List<String> said =
            InputFile.of(log).text().lines().map(String::strip).filter(l -> !l.isEmpty()).toList();
        if (status != 0) {
          throw new BadInputException(file.name() + ": " + complaint(said, status));
        }
        List<String> remarks = said.stream().filter(line -> !line.startsWith(OURS)).toList();
        if (!remarks.isEmpty()) {
          warnings.accept(file.name() + ": xacro says: " + joined(remarks));
        }
        InputLimits.TEXT_BYTES.check(Files.size(output), file.name());
        return Files.readAllBytes(output);
      } finally {
        delete(folder);
      }
    } catch (IOException e) {
      throw new BadInputException(file.name() + ": cannot run xacro: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BadInputException(file.name() + ": interrupted while xacro ran", e);
    }
  }

  /** The user's own, which is what their driver runs; else the script that installs one. */
  private static String program(InputFile file) {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Stream.concat(
            Stream.of(path.split(File.pathSeparator, -1)).filter(folder -> !folder.isEmpty()),
            Stream.ofNullable(System.getProperty("cover.home")).map(home -> home + "/scripts"))
        .map(folder -> Path.of(folder, "xacro").toAbsolutePath())
        .filter(program -> Files.isRegularFile(program) && Files.isExecutable(program))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    file.name()
                        + ": is a xacro file, but no xacro is on the path; source ROS 2, or run"
                        + " `pip install xacro`"))
        .toString();
  }

  private static Process start(List<String> command, Path folder, Path log) throws IOException {
    Path index = Files.createDirectory(folder.resolve("ament_index_python"));
    Files.writeString(index.resolve("__init__.py"), "from .packages import *\n");
    Files.writeString(index.resolve("packages.py"), INDEX_MODULE);
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
    builder
        .environment()
        .merge("PYTHONPATH", folder.toString(), (old, ours) -> ours + File.pathSeparator + old);
    builder.environment().put("PYTHONUTF8", "1");
    return builder.start();
  }

  private static int answerUntilItEnds(Process process, Packages packages)
      throws IOException, InterruptedException {
    try (BufferedReader questions = process.inputReader(UTF_8);
        Writer answers = process.outputWriter(UTF_8)) {
      for (String line = questions.readLine(); line != null; line = questions.readLine()) {
        if (line.contains(QUESTION)) {
          String name = line.substring(line.indexOf(QUESTION) + QUESTION.length());
          answers.append(answer(name, packages)).append('\n').flush();
        }
      }
      return process.waitFor();
    } finally {
      process.destroy();
    }
  }

  /** A folder, or why there is none. xacro then adds which file asked. */
  private static String answer(String name, Packages packages) {
    try {
      return packages.folder(name).path().toString();
    } catch (BadInputException e) {
      return String.valueOf(e.getMessage());
    }
  }

  private static String complaint(List<String> said, int status) {
    if (said.isEmpty()) {
      return "xacro ended with status " + status + ", and said nothing";
    }
    if (said.getLast().startsWith(OURS)) {
      return "xacro could not be installed ("
          + joined(List.of(said.getLast().substring(OURS.length())))
          + "); source ROS 2, or put a xacro on the path";
    }
    boolean crashed = said.stream().anyMatch(line -> line.startsWith("Traceback"));
    String words =
        joined(
            crashed
                ? List.of(said.getLast())
                : said.stream().filter(line -> !line.startsWith(OURS)).distinct().toList());
    return "xacro failed: "
        + words
            .replaceAll("error: |<class '\\w+'>: ", "")
            // xacro prints an exception, and then its cause, which has the same words.
            .replaceFirst("^(.{20,}?) \\1", "$1")
        + (words.contains("Undefined substitution argument")
            ? "; give it as robot.args: {NAME: VALUE} in a scene, or with --arg to write one"
            : "");
  }

  private static String joined(List<String> lines) {
    return Text.printable(String.join("; ", lines), LONGEST_COMPLAINT);
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
