package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Numbers as people write them, read and shown the same way in every locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
  private static final Pattern COMMA = Pattern.compile("[+-]?+[\\d.]*+,\\d++(?:[eE][+-]?+\\d++)?+");
  private static final Pattern WITH_UNIT =
      Pattern.compile("[+-]?+[\\d.,]++\\h*+(?:mm|cm|m|in|°|deg|degrees|rad)");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?\\.?(?:nan|inf|infinity)");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** A limit on input: enough characters for the largest double, written out in full. */
  private static final int LONGEST = 400;

  private static final MathContext SHOWN_DIGITS = new MathContext(10);

  private Numbers() {}

  /** A finite decimal number; {@code what} begins the message if the text is not one. */
  public static double parse(String text, String what) {
    return parse(text, problem -> new BadInputException(what + ": " + problem));
  }

  static double parse(String text, Function<String, BadInputException> error) {
    String plain = text.replace('\u2212', '-').replace('\u00A0', ' ').strip();
    if (plain.length() > LONGEST || !DECIMAL.matcher(plain).matches()) {
      throw error.apply(Text.quote(text) + whyNot(plain));
    }
    double value = Double.parseDouble(plain);
    if (!Double.isFinite(value)) {
      throw error.apply(Text.quote(text) + " is not a finite number");
    }
    return value;
  }

  /** Numbers with white space between them. */
  public static double[] parseAll(String text, String what) {
    return text.isBlank()
        ? new double[0]
        : SPACE.splitAsStream(text.strip()).mapToDouble(word -> parse(word, what)).toArray();
  }

  /** Up to ten digits and, at everyday sizes, no exponent. */
  public static String show(double value) {
    if (!Double.isFinite(value) || Math.abs(value) > 1e15 || Math.abs(value) < 1e-15) {
      return value == 0 ? "0" : Double.toString(value);
    }
    return BigDecimal.valueOf(value).round(SHOWN_DIGITS).stripTrailingZeros().toPlainString();
  }

  static String decimalComma(String text) {
    return " has a decimal comma; write " + Text.printable(text.replace(',', '.'), 40);
  }

  private static String whyNot(String text) {
    if (COMMA.matcher(text).matches()) {
      return text.contains(".") ? " has a decimal comma; use one point only" : decimalComma(text);
    }
    if (WITH_UNIT.matcher(text).matches()) {
      return " has a unit; write a plain number, in metres or radians";
    }
    return NOT_FINITE.matcher(text).matches() ? " is not a finite number" : " is not a number";
  }
}
