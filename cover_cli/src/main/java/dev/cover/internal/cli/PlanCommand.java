package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.store.RoadmapFile;
import dev.cover.internal.text.LineReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover plan}. */
@Command(
    description = {
      "Looks up a motion for one arrangement, or for each line of a file.",
      "Exit status: 0 solved, 1 refused, 2 invalid. A batch exits 0 if its file was read."
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
final class PlanCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(index = "0", paramLabel = "FILE", description = "The roadmap file.")
  Path file;

  @Parameters(
      index = "1..*",
      paramLabel = "NAME=x,y,z[,yaw]",
      description = "Each obstacle's pose in metres and radians, or NAME=absent.")
  List<String> poses = new ArrayList<>();

  @Option(names = "--task", paramLabel = "T", description = "Default: the scene's first.")
  String task = "";

  @Option(
      names = "--joints",
      paramLabel = "Q1,Q2,...",
      description = "Where the arm is. Default: at any start.")
  @Nullable String joints;

  @Option(names = "--goal", paramLabel = "NAME", description = "Allows only the goals so named.")
  List<String> goals = new ArrayList<>();

  @Option(
      names = "--batch",
      paramLabel = "LINES",
      description = "Prints one JSON answer for each JSON line of a file; - is standard input.")
  @Nullable Path batch;

  @Option(
      names = "--scratch-timeout",
      paramLabel = "SECONDS",
      description =
          "Where the answer would be uncovered or not_at_start, plans from scratch for up to this"
              + " long. Such a motion is certified, but not found in fixed time.")
  @Nullable Double scratchTimeout;

  @Option(names = "--json", description = "Prints the answer, with its trajectory, as JSON.")
  boolean json;

  @Override
  public Integer call() {
    if (batch != null && (!poses.isEmpty() || joints != null || !goals.isEmpty())) {
      throw new BadInputException("with --batch, give poses, joints and goals in its lines");
    }
    Duration patience =
        scratchTimeout == null
            ? Duration.ZERO
            : Arguments.seconds(scratchTimeout, "--scratch-timeout");
    QueryRunner runner = new QueryRunner(RoadmapFile.readTask(file, task), patience, main::warn);
    return batch == null ? answerOne(runner) : answerAll(runner, batch);
  }

  private int answerOne(QueryRunner runner) {
    PlanOutput output;
    try {
      output = runner.output(QueryInput.ofArguments(poses, joints, goals));
    } catch (BadInputException e) {
      output = PlanOutput.invalid(e);
    }
    if (json) {
      main.out.println(runner.json(output));
    } else if (output.status() != Status.INVALID) {
      main.out.println(output.text());
    }
    if (output.status() == Status.INVALID) {
      main.err.println("cover: " + output.text());
      return Main.BAD_INPUT;
    }
    return output.status() == Status.SOLVED ? Main.DONE : Main.NO_PLAN;
  }

  private int answerAll(QueryRunner runner, Path source) {
    boolean piped = source.toString().equals("-");
    try (InputStream stream = piped ? main.in : Files.newInputStream(source)) {
      LineReader lines = new LineReader(stream);
      // A program at the other end of a pipe may wait for each answer before it asks again.
      boolean eager = piped || !Files.isRegularFile(source);
      for (PlanOutput output = next(lines, runner); output != null; output = next(lines, runner)) {
        main.out.println(runner.json(output));
        if (eager && main.out.checkError()) {
          break;
        }
      }
      return Main.DONE;
    } catch (NoSuchFileException e) {
      throw new BadInputException("cannot read " + source + ": there is no such file", e);
    } catch (IOException e) {
      throw new BadInputException("cannot read " + source + ": " + OutputFile.reason(e), e);
    }
  }

  private static @Nullable PlanOutput next(LineReader lines, QueryRunner runner)
      throws IOException {
    PlanOutput output;
    try {
      String line = lines.next();
      if (line == null) {
        return null;
      }
      output = runner.output(JsonQueryReader.parse(line));
    } catch (BadInputException e) {
      output = PlanOutput.invalid(e);
    }
    return output.status() == Status.INVALID
        ? PlanOutput.refusal(Status.INVALID, "line " + lines.lineNumber() + ": " + output.message())
        : output;
  }
}
