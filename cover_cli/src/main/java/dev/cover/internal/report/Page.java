package dev.cover.internal.report;

import dev.cover.internal.roadmap.StoredRoadmap;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The report: one HTML page that carries its own script, style and trees. */
public final class Page {
  /** Before compression. Past this the page offers fewer heights and yaws, each still exact. */
  private static final int MAX_TREE_BYTES = 16 << 20;

  private static final List<String> SCRIPTS =
      List.of(
          "lookup.js",
          "solids.js",
          "region-map.js",
          "scene-view.js",
          "figures.js",
          "cycle.js",
          "fetch-view.js",
          "page.js");

  private Page() {}

  /**
   * The page for a roadmap.
   *
   * @param fileName goes into the commands that it shows
   * @param given an arrangement for the tasks that pick and place: each obstacle's x, y, z and yaw,
   *     or null if it is absent. It may be empty
   */
  public static String of(StoredRoadmap roadmap, String fileName, List<double @Nullable []> given) {
    return of(roadmap, fileName, given, MAX_TREE_BYTES);
  }

  static String of(
      StoredRoadmap roadmap, String fileName, List<double @Nullable []> given, int maxTreeBytes) {
    Json data = new PageData(roadmap, SliceLevels.fitting(roadmap, maxTreeBytes), given).json();
    // Users' text is only ever inside this JSON, where no tag can begin, and goes in last.
    String inert = data.put("file", fileName).toString().replace("<", "\\u003c");
    return resource("page.html")
        .replace("/*STYLE*/", resource("page.css"))
        .replace(
            "/*SCRIPT*/", SCRIPTS.stream().map(Page::resource).collect(Collectors.joining("\n")))
        .replace("/*DATA*/", inert);
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
