package dev.cover.internal.cli;

import dev.cover.internal.builder.setup.BuildListener;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/**
 * Logs how a build is going: at each new task, and then about once a second. It keeps time itself,
 * so no stage is silent, however seldom it reports.
 */
final class BuildProgress implements BuildListener, AutoCloseable {
  private static final Logger LOG = LogManager.getLogger(BuildProgress.class);

  private final long began = System.nanoTime();
  private final Consumer<String> lines;
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(Thread.ofPlatform().daemon().factory());
  private volatile String state = "reading the scene";
  private String lastTask = "";

  BuildProgress() {
    this(LOG::info, Duration.ofSeconds(1));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the clock is closed.
  BuildProgress(Consumer<String> lines, Duration period) {
    this.lines = lines;
    clock.scheduleWithFixedDelay(
        () -> note(state), period.toNanos(), period.toNanos(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void stage(String doing) {
    state = doing;
  }

  @Override
  public void progress(String task, String stage, double coverage, int paths) {
    state =
        String.format(
            Locale.ROOT,
            "%s: coverage about %.2f %%, %d paths (%s)",
            task,
            100 * coverage,
            paths,
            stage);
    if (!task.equals(lastTask)) {
      lastTask = task;
      note(state);
    }
  }

  @Override
  public void warn(String message) {
    LOG.warn("{}", message);
  }

  void note(String message) {
    lines.accept(String.format(Locale.ROOT, "%6.1f s  %s", elapsed().toMillis() / 1e3, message));
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }

  @Override
  public void close() {
    clock.close();
  }
}
