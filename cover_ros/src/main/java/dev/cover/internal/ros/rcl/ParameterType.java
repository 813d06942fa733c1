package dev.cover.internal.ros.rcl;

import java.util.List;
import java.util.stream.Stream;

/** The types of parameter value that the binding carries, by their numbers in rcl_interfaces. */
public enum ParameterType {
  /** Not set, or an array of something other than strings. It also stands for such a value. */
  OTHER(0, "of another type"),
  BOOL(1, "true or false"),
  INTEGER(2, "a whole number"),
  DOUBLE(3, "a number"),
  STRING(4, "a string"),
  STRING_ARRAY(9, "a list of strings");

  private final int code;
  private final String phrase;

  ParameterType(int code, String phrase) {
    this.code = code;
    this.phrase = phrase;
  }

  public int code() {
    return code;
  }

  /** Completes "the value is ...". */
  public String phrase() {
    return phrase;
  }

  public static ParameterType of(Object value) {
    return switch (value) {
      case Boolean _ -> BOOL;
      case Long _ -> INTEGER;
      case Double _ -> DOUBLE;
      case String _ -> STRING;
      case List<?> _ -> STRING_ARRAY;
      default -> OTHER;
    };
  }

  /** The value in an {@code rcl_interfaces/ParameterValue}. */
  public static Object read(Message value) {
    int code = value.getInt("type");
    return switch (Stream.of(values()).filter(type -> type.code == code).findAny().orElse(OTHER)) {
      case BOOL -> value.getBool("bool_value");
      case INTEGER -> value.getLong("integer_value");
      case DOUBLE -> value.getDouble("double_value");
      case STRING -> value.getString("string_value");
      case STRING_ARRAY -> value.getStrings("string_array_value");
      case OTHER -> OTHER;
    };
  }

  /** Fills in an {@code rcl_interfaces/ParameterValue}. */
  public static void write(Object value, Message target) {
    target.setInt("type", of(value).code);
    switch (value) {
      case Boolean flag -> target.setBool("bool_value", flag);
      case Long count -> target.setLong("integer_value", count);
      case Double number -> target.setDouble("double_value", number);
      case String text -> target.setString("string_value", text);
      case List<?> texts ->
          target.setStrings("string_array_value", texts.stream().map(String::valueOf).toList());
      default -> target.setInt("type", OTHER.code);
    }
  }
}
