package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BuildProgressTest {
  @Test
  @Timeout(60)
  void aStageThatReportsOnceIsShownUntilTheBuildEnds() throws InterruptedException {
    BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    try (BuildProgress progress = new BuildProgress(lines::add, Duration.ofMillis(1))) {
      assertThat(lines.take()).endsWith("reading the scene");
      progress.stage("solving the poses");
      while (lines.take().endsWith("reading the scene")) {
        // These were due before the stage began.
      }
      assertThat(lines.take()).endsWith("solving the poses");
    }
  }
}
