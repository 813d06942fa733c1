package dev.cover.internal.exchange;

import dev.cover.internal.builder.setup.GivenPaths.Polyline;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what OMPL's {@code PathGeometric::printAsMatrix} and {@code print} write. */
final class OmplMatrix {
  private static final String HEADING = "Geometric path with ";
  private static final Pattern STATE = Pattern.compile("^RealVectorState \\[(.*)]$");
  private static final Pattern SPACE = Pattern.compile("\\s");

  private OmplMatrix() {}

  static List<Polyline> paths(String text, String name, Robot robot, Consumer<String> warnings) {
    List<Polyline> blocks = new ArrayList<>();
    boolean inBlock = false;
    int number = 0;
    int rows = 0;
    for (String raw : (Iterable<String>) text.lines()::iterator) {
      String line = raw.strip();
      String place = name + ":" + ++number;
      if (line.isEmpty() || line.startsWith(HEADING)) {
        inBlock = false;
      } else if (!line.startsWith("#")) {
        InputLimits.WAYPOINTS.check(++rows, place);
        if (!inBlock) {
          blocks.add(new Polyline(place, new ArrayList<>()));
        }
        inBlock = true;
        blocks.getLast().waypoints().add(PathsReader.waypoint(row(line, place), robot, place));
      }
    }
    return joined(blocks, warnings);
  }

  private static double[] row(String line, String place) {
    String numbers = STATE.matcher(line).replaceFirst("$1");
    // Commas part the numbers only where they cannot be decimal commas.
    boolean commasPart =
        numbers.contains(", ") || numbers.contains(".") || !SPACE.matcher(numbers).find();
    return Numbers.parseAll(commasPart ? numbers.replace(',', ' ') : numbers, place);
  }

  /**
   * OMPL ends a path with a blank line, but so may an editor any line. The paths of one cell meet
   * at their ends, so a blank line parts two of them only if one beside it meets another.
   */
  private static List<Polyline> joined(List<Polyline> blocks, Consumer<String> warnings) {
    Map<String, Integer> uses = new HashMap<>();
    blocks.forEach(block -> ends(block).forEach(end -> uses.merge(end, 1, Integer::sum)));
    List<Polyline> paths = new ArrayList<>();
    for (int i = 0; i < blocks.size(); i++) {
      Polyline block = blocks.get(i);
      if (i == 0 || meets(blocks.get(i - 1), uses) || meets(block, uses)) {
        paths.add(new Polyline(block.origin(), new ArrayList<>(block.waypoints())));
        continue;
      }
      paths.getLast().waypoints().addAll(block.waypoints());
      if (block.waypoints().size() > 1 && blocks.get(i - 1).waypoints().size() > 1) {
        warnings.accept(
            block.origin() + ": read as going on past the blank line, as no other path meets it");
      }
    }
    return paths;
  }

  private static boolean meets(Polyline block, Map<String, Integer> uses) {
    return ends(block).anyMatch(end -> uses.getOrDefault(end, 0) > 1);
  }

  /** A lone row is no path, and has no ends. */
  private static Stream<String> ends(Polyline block) {
    List<double[]> rows = block.waypoints();
    return rows.size() == 1
        ? Stream.empty()
        : Stream.of(rows.getFirst(), rows.getLast()).map(Arrays::toString);
  }
}
