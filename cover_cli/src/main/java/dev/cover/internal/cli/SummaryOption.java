package dev.cover.internal.cli;

import dev.cover.internal.report.Json;
import dev.cover.internal.report.JsonSummary;
import dev.cover.internal.report.TextSummary;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice between the two forms of a roadmap's summary. */
final class SummaryOption {
  @Option(names = "--json", description = "Prints the summary as JSON.")
  boolean json;

  /** Prints the summary of a roadmap, with the size of its file if it has one. */
  void print(PrintWriter out, StoredRoadmap roadmap, @Nullable Path file) throws IOException {
    print(out, roadmap, file, null);
  }

  /** The same, with how it answers the lines that a build was to cover. */
  void print(
      PrintWriter out,
      StoredRoadmap roadmap,
      @Nullable Path file,
      DemandFiles.@Nullable Tally tally)
      throws IOException {
    Long bytes = file != null && Files.isRegularFile(file) ? Long.valueOf(Files.size(file)) : null;
    int format = file != null && bytes != null ? RoadmapFile.formatOf(file) : RoadmapFile.FORMAT;
    if (json) {
      Json summary = JsonSummary.of(roadmap).put("format", format).put("bytes", bytes);
      out.println(tally == null ? summary : summary.put("cover", tally.json()));
      return;
    }
    if (bytes != null) {
      out.println("Roadmap " + file + ": format " + format + ", " + bytes + " bytes\n");
    }
    out.print(TextSummary.of(roadmap));
    if (tally != null) {
      out.println("\n" + tally.text());
    }
  }
}
