package dev.cover.internal.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Turns bytes into text, and users' text into parts of messages. */
public final class Text {
  /** Stands where bytes were not valid. It is harmless in a comment and refused in a value. */
  private static final char UNDECODED = '\uFFFD';

  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /** Tuning: characters of a user's text that a message quotes. */
  private static final int LONGEST_QUOTE = 80;

  private Text() {}

  /** Decodes UTF-8, -16 or -32, drops a byte-order mark, and ends every line with a line feed. */
  public static String decode(byte[] bytes) {
    return decode(bytes, charsetOf(bytes));
  }

  static String decode(byte[] bytes, Charset charset) {
    return withoutMark(new String(bytes, charset)).replace("\r\n", "\n").replace('\r', '\n');
  }

  /** Whether every character came from valid bytes. */
  public static boolean isDecoded(String text) {
    return text.indexOf(UNDECODED) < 0;
  }

  /** What to say of a text that did not. A code page cannot be told from the bytes. */
  public static String notDecoded(String text) {
    return quote(text) + " is not valid UTF-8; save the file as UTF-8";
  }

  static String withoutMark(String text) {
    return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
  }

  /** Tells the encoding from the first four bytes: a mark, or the zeros of an ASCII character. */
  static Charset charsetOf(byte[] head) {
    int[] b = {-1, -1, -1, -1};
    for (int i = 0; i < Math.min(b.length, head.length); i++) {
      b[i] = head[i] & 0xFF;
    }
    if (b[0] == 0 && b[1] == 0) {
      return StandardCharsets.UTF_32BE;
    }
    if (b[1] == 0 || (b[0] == 0xFF && b[1] == 0xFE)) {
      return b[2] == 0 && b[3] == 0 ? StandardCharsets.UTF_32LE : StandardCharsets.UTF_16LE;
    }
    boolean bigEndian = b[0] == 0 || (b[0] == 0xFE && b[1] == 0xFF);
    return bigEndian ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }

  /** Quotes users' text for a message: cut short, and with invisible characters spelt out. */
  public static String quote(String text) {
    return "'" + printable(text, LONGEST_QUOTE) + "'";
  }

  /** At most {@code longest} characters of the text, on one line and with nothing invisible. */
  public static String printable(String text, int longest) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(longest)
        .forEach(
            c -> {
              if (isInvisible(c)) {
                shown.append(String.format(Locale.ROOT, "\\u%04X", c));
              } else {
                shown.appendCodePoint(c);
              }
            });
    return text.codePointCount(0, text.length()) > longest ? shown + "..." : shown.toString();
  }

  private static boolean isInvisible(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.FORMAT
        || (Character.isSpaceChar(c) && c != ' ');
  }
}
