package dev.cover.internal.cli;

import dev.cover.internal.builder.setup.BuildListener;
import java.util.Locale;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Logs how a build is going: at each new task, and then about once a second. */
final class BuildProgress implements BuildListener {
  private static final Logger LOG = LogManager.getLogger(BuildProgress.class);
  private static final double SECONDS_BETWEEN_LINES = 1;

  private final long began = System.nanoTime();
  private double lastLine;
  private String lastTask = "";

  @Override
  public void progress(String task, String stage, double coverage, int paths) {
    double now = seconds();
    if (now - lastLine >= SECONDS_BETWEEN_LINES || !task.equals(lastTask)) {
      lastLine = now;
      lastTask = task;
      LOG.info(
          String.format(
              Locale.ROOT,
              "%6.1f s  %s: coverage about %.2f %%, %d paths (%s)",
              now,
              task,
              100 * coverage,
              paths,
              stage));
    }
  }

  @Override
  public void warn(String message) {
    LOG.warn("{}", message);
  }

  void note(String message) {
    LOG.info(String.format(Locale.ROOT, "%6.1f s  %s", seconds(), message));
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }
}
