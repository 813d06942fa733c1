package dev.cover.internal.cli.bench;

import dev.cover.internal.report.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Named figures, in order: one line of a table, or one JSON object. */
public final class Row {
  private static final MathContext DIGITS = new MathContext(5);

  private final Map<String, Object> cells = new LinkedHashMap<>();

  /** Adds a text, a whole number or a boolean. */
  public Row put(String key, Object value) {
    cells.put(key, value);
    return this;
  }

  /** Adds a measurement, rounded. One that is not finite, as 0/0, is left out. */
  public Row figure(String key, double value) {
    return Double.isFinite(value)
        ? put(key, BigDecimal.valueOf(value).round(DIGITS).doubleValue())
        : this;
  }

  Json json() {
    Json json = new Json();
    cells.forEach(json::put);
    return json;
  }

  /** A Markdown table whose columns line up. A single row is set as a column. */
  static String table(List<Row> rows) {
    List<String> keys =
        rows.stream().flatMap(row -> row.cells.keySet().stream()).distinct().toList();
    List<List<String>> lines = new ArrayList<>();
    if (rows.size() == 1) {
      keys.forEach(key -> lines.add(List.of(key, rows.getFirst().text(key))));
    } else {
      lines.add(keys);
      rows.forEach(row -> lines.add(keys.stream().map(row::text).toList()));
    }
    lines.add(1, Collections.nCopies(lines.getFirst().size(), "---"));
    int[] widths = new int[lines.getFirst().size()];
    Arrays.setAll(
        widths,
        column -> lines.stream().mapToInt(line -> line.get(column).length()).max().orElse(0));
    return lines.stream().map(line -> padded(line, widths)).collect(Collectors.joining("\n"));
  }

  private String text(String key) {
    Object value = cells.getOrDefault(key, "");
    return value instanceof Double number
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : value.toString().replace("|", "\\|");
  }

  private static String padded(List<String> line, int[] widths) {
    return IntStream.range(0, widths.length)
        .mapToObj(
            column -> line.get(column) + " ".repeat(widths[column] - line.get(column).length()))
        .collect(Collectors.joining(" | ", "| ", " |"));
  }
}
