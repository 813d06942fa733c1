package dev.cover.internal.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A process that the ROS benchmark talks to by lines, and ends when it is closed. */
final class Child implements AutoCloseable {
  private final String name;
  private final Process process;
  private final BufferedReader output;

  Child(ProcessBuilder builder) throws IOException {
    name = builder.command().getFirst();
    process = builder.redirectErrorStream(true).start();
    output = process.inputReader(StandardCharsets.UTF_8);
  }

  long pid() {
    return process.pid();
  }

  void tell(String line) throws IOException {
    Writer input = process.outputWriter(StandardCharsets.UTF_8);
    input.write(line + "\n");
    input.flush();
  }

  /** The next line that passes a test. If the process ends first, its output is the error. */
  String await(Predicate<String> isWanted) throws IOException {
    StringBuilder skipped = new StringBuilder();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (isWanted.test(line)) {
        return line;
      }
      skipped.append('\n').append(line);
    }
    throw new IOException(name + " ended early:" + skipped);
  }

  /** The next line of whole numbers. */
  long[] numbers() throws IOException {
    String line = await(text -> !text.isEmpty() && Character.isDigit(text.charAt(0)));
    return Stream.of(line.trim().split(" ", -1)).mapToLong(Long::parseLong).toArray();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
