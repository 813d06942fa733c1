package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Times in nanoseconds, to three digits, and how many of the questions were solved. */
final class Latencies {
  private final Histogram histogram = new Histogram(3);
  private long solved;

  /** Reads a text file with one time on each line. */
  static Latencies read(Path file) {
    Latencies latencies = new Latencies();
    List<String> lines = InputFile.of(file).text().lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        String place = file + ":" + (i + 1) + ": the time";
        double nanoseconds = Numbers.parse(lines.get(i).strip(), place);
        if (nanoseconds <= 0 || nanoseconds > 1e15) {
          throw new BadInputException(
              place
                  + " is "
                  + Numbers.show(nanoseconds)
                  + "; give nanoseconds, above 0 and at most 1e15");
        }
        latencies.add(Math.round(nanoseconds), true);
      }
    }
    if (latencies.count() == 0) {
      throw new BadInputException(file + " holds no time. Give one on each line, in nanoseconds");
    }
    return latencies;
  }

  /** A time that the clock cannot tell from nothing counts as 1 ns. */
  void add(long nanoseconds, boolean isSolved) {
    histogram.recordValue(Math.max(1, nanoseconds));
    solved += isSolved ? 1 : 0;
  }

  void addAll(Latencies others) {
    histogram.add(others.histogram);
    solved += others.solved;
  }

  long count() {
    return histogram.getTotalCount();
  }

  long solved() {
    return solved;
  }

  double solvedFraction() {
    return solved / (double) count();
  }

  long percentile(double percent) {
    return histogram.getValueAtPercentile(percent);
  }

  double mean() {
    return histogram.getMean();
  }

  double deviation() {
    return histogram.getStdDeviation();
  }

  /** Points of a time, and the share of answers that took at least as long. */
  List<double[]> tail() {
    List<double[]> points = new ArrayList<>();
    for (double fraction = 1; fraction * (double) count() >= 1; fraction *= 0.9) {
      points.add(new double[] {(double) percentile(100 * (1 - fraction)), fraction});
    }
    points.add(new double[] {(double) histogram.getMaxValue(), 1.0 / (double) count()});
    return points;
  }
}
