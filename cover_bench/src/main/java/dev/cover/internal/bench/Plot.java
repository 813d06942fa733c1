package dev.cover.internal.bench;

import dev.cover.internal.store.OutputFile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small SVG chart of curves or dots. */
final class Plot {
  private static final int LEFT = 80;
  private static final int RIGHT = 600;
  private static final int TOP = 20;
  private static final int BOTTOM = 380;

  /** Okabe and Ito's, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private final Scale across;
  private final Scale up;
  private final StringBuilder svg = new StringBuilder();
  private int series;

  /**
   * An axis, with ticks at whole powers of ten if it is logarithmic, else at tenths of its range.
   */
  record Scale(String title, double low, double high, boolean logarithmic) {
    /** The least logarithmic scale that holds one coordinate of some points. */
    static Scale around(String title, List<double[]> points, int coordinate) {
      var powers =
          points.stream().mapToDouble(point -> Math.log10(point[coordinate])).summaryStatistics();
      double top = Math.ceil(powers.getMax());
      return new Scale(title, Math.min(Math.floor(powers.getMin()), top - 1), top, true);
    }

    private double fraction(double value) {
      return ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
    }

    private List<Double> ticks() {
      int steps = logarithmic ? (int) (high - low) : 10;
      return IntStream.rangeClosed(0, steps)
          .mapToObj(i -> logarithmic ? Math.pow(10, low + i) : low + (high - low) * i / steps)
          .toList();
    }
  }

  Plot(Scale across, Scale up) {
    this.across = across;
    this.up = up;
    for (double tick : across.ticks()) {
      add("<path d='M%.1f %d V%d' stroke='#ddd'/>", x(tick), TOP, BOTTOM);
      text(x(tick), BOTTOM + 18, "middle", label(tick));
    }
    for (double tick : up.ticks()) {
      add("<path d='M%d %.1f H%d' stroke='#ddd'/>", LEFT, y(tick), RIGHT);
      text(LEFT - 6, y(tick) + 4, "end", label(tick));
    }
    text((LEFT + RIGHT) / 2.0, BOTTOM + 42, "middle", across.title());
    add("<g transform='rotate(-90)'>");
    text(-(TOP + BOTTOM) / 2.0, 18, "middle", up.title());
    add("</g>");
  }

  void curve(String name, List<double[]> points) {
    String line =
        points.stream()
            .map(p -> String.format(Locale.ROOT, "%.1f,%.1f", x(p[0]), y(p[1])))
            .collect(Collectors.joining(" "));
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", line, legend(name));
  }

  /** Rings, each series larger than the last, so that equal points all show. */
  void dots(String name, List<double[]> points) {
    String colour = legend(name);
    for (double[] point : points) {
      add(
          "<circle cx='%.1f' cy='%.1f' r='%d' fill='none' stroke='%s' stroke-width='1.5'/>",
          x(point[0]), y(point[1]), 1 + 2 * series, colour);
    }
  }

  void diagonal() {
    add("<path d='M%d %d L%d %d' stroke='#888' stroke-dasharray='4'/>", LEFT, BOTTOM, RIGHT, TOP);
  }

  void write(Path file) {
    String page =
        """
        <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 880 %d' font-family='sans-serif' font-size='13'>
        <rect width='100%%' height='100%%' fill='white'/>
        %s</svg>
        """
            .formatted(Math.max(BOTTOM, legendLine()) + 56, svg);
    OutputFile.write(file, page.getBytes(StandardCharsets.UTF_8));
  }

  /** Names the next series, and returns its colour. */
  private String legend(String name) {
    String colour = COLOURS.get(series % COLOURS.size());
    add("<rect x='%d' y='%d' width='12' height='12' fill='%s'/>", RIGHT + 20, legendLine(), colour);
    text(RIGHT + 38, legendLine() + 11, "start", name);
    series++;
    return colour;
  }

  private int legendLine() {
    return TOP + 20 * series;
  }

  private void text(double x, double y, String anchor, String words) {
    String escaped =
        words
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll("\\p{Cntrl}", " ");
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, escaped);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private double x(double value) {
    return LEFT + (RIGHT - LEFT) * across.fraction(value);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * up.fraction(value);
  }

  private static String label(double tick) {
    return BigDecimal.valueOf(tick).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
