package dev.cover.internal.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder that goes, with all in it, when it is closed. */
public record TemporaryFolder(Path path) implements AutoCloseable {
  public TemporaryFolder() throws IOException {
    this(Files.createTempDirectory("cover-bench"));
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> made = Files.walk(path)) {
      made.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
