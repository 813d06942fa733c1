package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.store.RoadmapFile;
import dev.cover.internal.text.LineReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover plan}. */
@Command(
    description = {
      "Looks up a motion for one arrangement, or for each line of a file.",
      "Exit status: 0 solved, 1 refused or partial, 2 invalid. A batch exits 0 if its file was read."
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
      description =
          "Each obstacle's pose in metres and radians, or NAME=absent. Repeat a name that has a count.")
  List<String> poses = new ArrayList<>();

  @Option(
      names = "--task",
      paramLabel = "T",
      description = "Default: a line's own, or else the scene's first.")
  String task = "";

  @Option(
      names = "--joints",
      paramLabel = "Q1,Q2,...",
      description = "Where the arm is. Default: at any start.")
  @Nullable String joints;

  @Option(
      names = "--held",
      paramLabel = "OBJECT,GRASP[,TURN]",
      description = "What the hand holds at those joints. The answer then begins with the carry.")
  @Nullable String held;

  @Option(names = "--goal", paramLabel = "NAME", description = "Allows only the goals so named.")
  List<String> goals = new ArrayList<>();

  @Option(names = "--grasp", paramLabel = "NAME", description = "Allows only the grasps so named.")
  List<String> grasps = new ArrayList<>();

  @Option(names = "--spot", paramLabel = "NAME", description = "Allows only the spots so named.")
  List<String> spots = new ArrayList<>();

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

  private final PlanOutput printer = new PlanOutput();

  /** Whether the last question was put to a job. */
  private boolean isJob;

  @Override
  public Integer call() {
    if (batch != null && (!poses.isEmpty() || joints != null || !goals.isEmpty())) {
      throw new BadInputException("with --batch, give poses, joints and goals in its lines");
    }
    if (batch != null && !(grasps.isEmpty() && spots.isEmpty())) {
      throw new BadInputException("with --batch, give grasps and spots in its lines");
    }
    if (batch != null && held != null) {
      throw new BadInputException("with --batch, say what is held in its lines");
    }
    Duration patience =
        scratchTimeout == null
            ? Duration.ZERO
            : Arguments.seconds(scratchTimeout, "--scratch-timeout");
    Lookup lookup = RoadmapFile.readTask(file, task);
    if (patience.isPositive() && lookup instanceof CycleLookup) {
      main.warn("--scratch-timeout does not apply to a task that picks and places");
    }
    Scene scene = lookup.scene();
    QueryFiller filler = new QueryFiller(scene, main::warn);
    BiFunction<Query, QueryInput, Answer> ask =
        (query, input) -> {
          filler.fill(query.question(), input);
          isJob = query.lookup().taskRoadmap().task().isJob();
          return query.ask(patience);
        };
    if (batch == null) {
      return answerOne(input -> ask.apply(lookup.newQuery(), input));
    }
    int loaded = StoredRoadmap.taskIndex(scene, task);
    BatchQueries queries =
        new BatchQueries(
            scene,
            i -> i == loaded ? lookup : RoadmapFile.readTask(file, scene.tasks().get(i).name()));
    return answerAll(
        line ->
            ask.apply(
                queries.of(task.isEmpty() ? line.label("task") : task, line.isReverse()),
                line.question()),
        batch);
  }

  private int answerOne(Function<QueryInput, Answer> ask) {
    Answer answer;
    try {
      answer = ask.apply(QueryInput.ofArguments(poses, joints, held, goals, grasps, spots));
    } catch (BadInputException e) {
      answer = Answer.refusal(Status.INVALID, String.valueOf(e.getMessage()));
    }
    if (json) {
      main.out.println(printer.json(answer, isJob));
    } else if (answer.status() != Status.INVALID) {
      main.out.println(PlanOutput.text(answer, isJob));
    }
    if (answer.status() == Status.INVALID) {
      main.err.println("cover: " + PlanOutput.text(answer, isJob));
      return Main.BAD_INPUT;
    }
    return answer.status() == Status.SOLVED ? Main.DONE : Main.NO_PLAN;
  }

  private int answerAll(Function<BatchLine, Answer> ask, Path source) {
    boolean piped = source.toString().equals("-");
    try (InputStream stream = piped ? main.in : Files.newInputStream(source)) {
      LineReader lines = new LineReader(stream);
      // A program at the other end of a pipe may wait for each answer before it asks again.
      boolean eager = piped || !Files.isRegularFile(source);
      for (Answer answer = next(lines, ask); answer != null; answer = next(lines, ask)) {
        main.out.println(printer.json(answer, isJob));
        if (eager && main.out.checkError()) {
          break;
        }
      }
      return Main.DONE;
    } catch (IOException e) {
      throw BatchLine.unreadable(source, e);
    }
  }

  private static @Nullable Answer next(LineReader lines, Function<BatchLine, Answer> ask)
      throws IOException {
    Answer answer;
    try {
      String line = lines.next();
      if (line == null) {
        return null;
      }
      answer = ask.apply(JsonQueryReader.parse(line));
    } catch (BadInputException e) {
      answer = Answer.refusal(Status.INVALID, String.valueOf(e.getMessage()));
    }
    return answer.status() == Status.INVALID
        ? Answer.refusal(Status.INVALID, "line " + lines.lineNumber() + ": " + answer.message())
        : answer;
  }
}
