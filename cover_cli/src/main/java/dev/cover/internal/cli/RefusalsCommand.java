package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.report.Json;
import dev.cover.internal.text.Text;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover refusals}. */
@Command(description = "Ranks the refusals and stops that the node has recorded, by their cause.")
@SuppressWarnings("NullAway.Init")
final class RefusalsCommand implements Callable<Integer> {
  /** Digits in a name, as in link7 or bin-2, tell causes apart, so they are not a number. */
  private static final Pattern NUMBER =
      Pattern.compile("(?<![\\p{L}\\w.]|\\p{L}-)-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

  private static final Pattern NUMBERS = Pattern.compile("\\[#[#, ]*+]");

  /** Tuning: characters that are shown of any one text. */
  private static final int LONGEST = 1000;

  @ParentCommand Main main;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A record, such as ~/.ros/cover/NODE/refusals.jsonl.")
  List<Path> files;

  @Option(names = "--json", description = "Prints the ranking as JSON.")
  boolean json;

  private record Cause(String status, String wording) {}

  private record Refusal(
      OffsetDateTime when, String time, String task, String message, Path file, int line) {}

  private final Map<Cause, List<Refusal>> byCause = new LinkedHashMap<>();
  private int lines;
  private int badLines;

  @Override
  public Integer call() {
    for (Path file : files) {
      BatchLine.readAll(
          file,
          (line, number) -> add(line, file, number),
          complaint -> {
            badLines++;
            main.warn(complaint);
          });
    }
    List<Map.Entry<Cause, List<Refusal>>> ranked = new ArrayList<>(byCause.entrySet());
    ranked.sort(Comparator.comparingInt(cause -> -cause.getValue().size()));
    if (json) {
      List<Json> causes = ranked.stream().map(c -> toJson(c.getKey(), c.getValue())).toList();
      main.out.println(
          new Json().put("lines", lines).put("bad_lines", badLines).put("causes", causes));
    } else {
      main.out.printf("Refusals and stops: %d. Lines left out: %d.%n", lines, badLines);
      ranked.forEach(cause -> print(cause.getKey(), cause.getValue()));
    }
    return Main.DONE;
  }

  private void add(BatchLine line, Path file, int number) {
    String status = shown(line, "status");
    if (status.isEmpty()) {
      throw new BadInputException("it has no status; give a file that the node has written");
    }
    String time = line.label("time");
    Refusal refusal =
        new Refusal(parse(time), time, shown(line, "task"), shown(line, "message"), file, number);
    String wording = NUMBER.matcher(line.label("message")).replaceAll("#");
    wording = Text.printable(NUMBERS.matcher(wording).replaceAll("[#]"), LONGEST);
    byCause.computeIfAbsent(new Cause(status, wording), _ -> new ArrayList<>()).add(refusal);
    lines++;
  }

  private static String shown(BatchLine line, String key) {
    return Text.printable(line.label(key), LONGEST);
  }

  private static OffsetDateTime parse(String time) {
    try {
      return OffsetDateTime.parse(time);
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          "time is " + Text.quote(time) + "; give it as 2030-01-31T08:00:00Z", e);
    }
  }

  private void print(Cause cause, List<Refusal> refusals) {
    Refusal last = latest(refusals);
    main.out.printf(
        Locale.ROOT,
        "%n%6d  %5.1f %%  %s: %s%n%17sin %s; last at %s%n%17s%s:%d: %s%n",
        refusals.size(),
        100.0 * refusals.size() / lines,
        cause.status,
        cause.wording,
        "",
        String.join(", ", tasks(refusals)),
        last.time,
        "",
        last.file,
        last.line,
        last.message);
  }

  private Json toJson(Cause cause, List<Refusal> refusals) {
    Refusal last = latest(refusals);
    return new Json()
        .put("status", cause.status)
        .put("cause", cause.wording)
        .put("count", refusals.size())
        .put("share", (double) refusals.size() / lines)
        .put("tasks", tasks(refusals))
        .put("last_time", last.time)
        .put(
            "example",
            new Json()
                .put("file", last.file.toString())
                .put("line", last.line)
                .put("message", last.message));
  }

  private static List<String> tasks(List<Refusal> refusals) {
    return refusals.stream().map(Refusal::task).distinct().sorted().toList();
  }

  /** By time, since files may be given in any order. */
  private static Refusal latest(List<Refusal> refusals) {
    return refusals.stream()
        .reduce((one, next) -> one.when.isAfter(next.when) ? one : next)
        .orElseThrow();
  }
}
