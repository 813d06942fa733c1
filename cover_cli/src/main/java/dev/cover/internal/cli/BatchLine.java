package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.text.LineReader;
import dev.cover.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * One line of a batch, or of the node's record of refusals.
 *
 * @param labels the text of each key that is not part of the question
 */
record BatchLine(QueryInput question, Map<String, String> labels) {
  /** Tuning: characters of a complaint, which may quote the line. */
  private static final int LONGEST_COMPLAINT = 400;

  /** Empty if the line has no such key. */
  String label(String key) {
    return labels.getOrDefault(key, "");
  }

  boolean isReverse() {
    String reverse = labels.getOrDefault("reverse", "false");
    if (!reverse.equals("true") && !reverse.equals("false")) {
      throw new BadInputException("reverse is " + Text.quote(reverse) + "; give true or false");
    }
    return reverse.equals("true");
  }

  /**
   * Hands each line of a file to {@code action} with its number. A line that cannot be read, or for
   * which the action throws {@link BadInputException}, is complained of and passed over.
   */
  static void readAll(
      Path file, BiConsumer<BatchLine, Integer> action, Consumer<String> complaints) {
    try (InputStream stream = Files.newInputStream(file)) {
      LineReader lines = new LineReader(stream);
      while (true) {
        try {
          String line = lines.next();
          if (line == null) {
            return;
          }
          action.accept(JsonQueryReader.parse(line), lines.lineNumber());
        } catch (BadInputException e) {
          String problem = Text.printable(String.valueOf(e.getMessage()), LONGEST_COMPLAINT);
          complaints.accept(file + ":" + lines.lineNumber() + " is left out: " + problem);
        }
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  static BadInputException unreadable(Path file, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException ? "there is no such file" : OutputFile.reason(cause);
    return new BadInputException("cannot read " + file + ": " + reason, cause);
  }
}
