package dev.cover.internal.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads a stream of any length line by line, in any encoding that {@link Text} knows. */
public final class LineReader {
  /** The longest byte-order mark, which is UTF-32's. */
  private static final int HEAD_BYTES = 4;

  private final Reader reader;
  private final char[] buffer = new char[8192];
  private int position;
  private int filled;
  private boolean afterReturn;
  private int lineNumber;

  /** Waits for the first bytes, which tell the encoding. The caller closes the stream. */
  public LineReader(InputStream stream) throws IOException {
    InputStream in = new BufferedInputStream(stream);
    in.mark(HEAD_BYTES);
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.reset();
    reader = new InputStreamReader(in, Text.charsetOf(head));
  }

  /**
   * The next line that is not blank, or null at the end.
   *
   * @throws dev.cover.BadInputException if the line is too long; the next call reads on after it
   */
  public @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    while (readLine(line)) {
      InputLimits.LINE_CHARACTERS.check(line.length(), "line " + lineNumber);
      // Files that were joined end to end have a mark in the middle.
      String text = Text.withoutMark(line.toString());
      if (!text.isBlank()) {
        return text;
      }
    }
    return null;
  }

  /** The number of the line that was read last, from 1. */
  public int lineNumber() {
    return lineNumber;
  }

  private boolean readLine(StringBuilder line) throws IOException {
    line.setLength(0);
    int c = read();
    if (c == '\n' && afterReturn) {
      c = read();
    }
    if (c < 0) {
      return false;
    }
    for (; c >= 0 && c != '\n' && c != '\r'; c = read()) {
      if (line.length() <= InputLimits.LINE_CHARACTERS.most()) {
        line.append((char) c);
      }
    }
    afterReturn = c == '\r';
    lineNumber++;
    return true;
  }

  private int read() throws IOException {
    if (position >= filled) {
      position = 0;
      filled = reader.read(buffer);
    }
    return filled < 0 ? -1 : buffer[position++];
  }
}
