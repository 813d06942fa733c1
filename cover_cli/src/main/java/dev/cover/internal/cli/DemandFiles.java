package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.builder.setup.Demands;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.query.Question;
import dev.cover.internal.report.Json;
import dev.cover.internal.roadmap.Demand;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The lines that {@code build --cover} was given, and how a roadmap answers them. */
final class DemandFiles implements Demands {
  /** Tuning: the lines of each kind that get a warning, and the characters of its message. */
  private static final int MAX_WARNINGS = 5;

  private static final int LONGEST_MESSAGE = 400;

  private record Line(String place, String task, boolean isReverse, QueryInput input) {}

  /**
   * How the lines are answered.
   *
   * @param blocked those whose starts or goals are proved blocked
   * @param uncovered the place and the refusal of each; {@code unusable} likewise
   * @param unusable those that are invalid, or outside the regions
   */
  record Tally(int solved, int blocked, List<String> uncovered, List<String> unusable) {
    int lines() {
      return solved + blocked + uncovered.size() + unusable.size();
    }

    void warn(Consumer<String> warnings) {
      uncovered.stream().limit(MAX_WARNINGS).forEach(warnings);
      unusable.stream().limit(MAX_WARNINGS).forEach(warnings);
    }

    String text() {
      return "Of %d lines to cover, %d are solved, %d proved blocked, %d still uncovered, and %d invalid or outside the regions"
          .formatted(lines(), solved, blocked, uncovered.size(), unusable.size());
    }

    Json json() {
      return new Json()
          .put("lines", lines())
          .put("solved", solved)
          .put("blocked", blocked)
          .put("uncovered", uncovered.size())
          .put("unusable", unusable.size());
    }
  }

  private final Scene scene;
  private final QueryFiller filler;
  private final List<Line> lines = new ArrayList<>();

  DemandFiles(Scene scene, List<Path> files, Consumer<String> warnings) {
    this.scene = scene;
    filler = new QueryFiller(scene, warnings);
    for (Path file : files) {
      BatchLine.readAll(
          file,
          (line, number) -> {
            Task task = scene.tasks().get(StoredRoadmap.taskIndex(scene, line.label("task")));
            lines.add(
                new Line(file + ":" + number, task.name(), line.isReverse(), line.question()));
          },
          warnings);
    }
  }

  @Override
  public List<Demand> on(Task task, List<Terminal> starts, List<Terminal> goals) {
    Question forward = new Question(scene, task, starts, goals, /* isReverse= */ false);
    Question reverse = new Question(scene, task, starts, goals, /* isReverse= */ true);
    List<Demand> demands = new ArrayList<>();
    for (Line line : lines.stream().filter(line -> line.task.equals(task.name())).toList()) {
      Question question = line.isReverse ? reverse : forward;
      try {
        filler.fill(question, line.input);
        question.demand().ifPresent(demands::add);
      } catch (BadInputException _) {
        // The tally tells of it.
      }
    }
    return demands;
  }

  /** Looks each line up, so that what is reported is what {@code plan} will say. */
  Tally tally(StoredRoadmap roadmap) {
    BatchQueries queries =
        new BatchQueries(scene, task -> Lookup.of(roadmap.scene(), roadmap.tasks().get(task)));
    int solved = 0;
    int blocked = 0;
    List<String> uncovered = new ArrayList<>();
    List<String> unusable = new ArrayList<>();
    for (Line line : lines) {
      Answer answer = ask(queries.of(line.task, line.isReverse), line.input);
      String refusal =
          "%s is %s: %s"
              .formatted(
                  line.place,
                  answer.status().label(),
                  Text.printable(answer.message(), LONGEST_MESSAGE));
      switch (answer.status()) {
        case SOLVED -> solved++;
        case START_BLOCKED, GOALS_BLOCKED -> blocked++;
        case UNCOVERED, PARTIAL -> uncovered.add(refusal);
        case INVALID, OUT_OF_REGION, NOT_AT_START -> unusable.add(refusal);
      }
    }
    return new Tally(solved, blocked, uncovered, unusable);
  }

  private Answer ask(Query query, QueryInput input) {
    try {
      filler.fill(query.question(), input);
    } catch (BadInputException e) {
      return Answer.refusal(Status.INVALID, String.valueOf(e.getMessage()));
    }
    if (query.solve() != Status.NOT_AT_START) {
      return query.answer();
    }
    query.question().fromAnyStart();
    return query.ask();
  }
}
