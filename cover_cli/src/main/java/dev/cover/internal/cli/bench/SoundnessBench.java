package dev.cover.internal.cli.bench;

import dev.cover.BadInputException;
import dev.cover.internal.audit.Audit;
import dev.cover.internal.audit.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench soundness}. */
@Command(
    name = "soundness",
    description = {
      "Checks a roadmap's answers with code that shares nothing with the certifier.",
      "Half of the arrangements are uniform, and half have an obstacle within 2 mm of a leaf's"
          + " border. A task that picks and places takes up to 4,000, and each cycle is replayed whole."
          + " It exits with 1 if it finds a violation."
    })
public final class SoundnessBench extends TableBench {
  private static final int MAX_SHOWN = 20;

  /** What is said of each arrangement is kept until its path is replayed. */
  private static final long MAX_PER_FILE = 2_000_000;

  @Parameters(
      paramLabel = "FILE",
      description = "Roadmaps, or scenes to build. Default: every shipped scene.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--arrangements",
      paramLabel = "N",
      description = "How many, shared among the files (default: ${DEFAULT-VALUE}).")
  private long arrangements = 1_000_000;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  private Findings total = Findings.NONE;

  @Override
  public List<Row> measure(Path scratch) throws IOException {
    List<Path> inputs = SceneFiles.expand(files.isEmpty() ? List.of(SceneFiles.shipped()) : files);
    if (arrangements < inputs.size() || arrangements > MAX_PER_FILE * inputs.size()) {
      throw new BadInputException(
          "--arrangements is %d; give from 1 to %d for each file, and run again with another --seed for more"
              .formatted(arrangements, MAX_PER_FILE));
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      progress("checking " + inputs.get(i));
      Findings findings =
          Audit.of(SceneFiles.roadmap(inputs.get(i)), (arrangements + i) / inputs.size(), seed + i);
      findings.violations().stream()
          .limit(MAX_SHOWN)
          .forEach(text -> progress("VIOLATION " + text));
      rows.add(row(SceneFiles.stem(inputs.get(i)), findings));
      total = total.plus(findings);
    }
    if (rows.size() > 1) {
      rows.add(row("all", total));
    }
    return rows;
  }

  @Override
  boolean passed() {
    return total.violations().isEmpty();
  }

  private static Row row(String name, Findings found) {
    return new Row()
        .put("file", name)
        .put("arrangements", found.arrangements())
        .put("near_borders", found.nearBorders())
        .put("solved", found.solved())
        .put("blocked", found.blocked())
        .put("paths", found.paths())
        .figure("least_slack_um", found.minSlack() * 1e6)
        .put("violations", found.violations().size());
  }
}
