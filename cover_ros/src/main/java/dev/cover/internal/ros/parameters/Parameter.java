package dev.cover.internal.ros.parameters;

import dev.cover.BadInputException;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.ParameterType;

/**
 * One parameter, declared once for the services, the checks and the help.
 *
 * @param initial its default, which also fixes its type
 * @param low with {@code high}, the range of a number; both are zero for other types
 */
public record Parameter(
    String name, Object initial, String description, double low, double high, boolean readOnly) {

  /** A Boolean, a String or a List of strings. */
  public static Parameter of(String name, Object initial, String description) {
    return new Parameter(name, initial, description, 0, 0, false);
  }

  public static Parameter number(
      String name, double initial, double low, double high, String description) {
    return new Parameter(name, initial, description, low, high, false);
  }

  /** An integer from zero. */
  public static Parameter count(String name, long initial, long high, String description) {
    return new Parameter(name, initial, description, 0, (double) high, false);
  }

  /** The same, but settable only when the node starts. */
  public Parameter fixed() {
    return new Parameter(name, initial, description, low, high, true);
  }

  ParameterType type() {
    return ParameterType.of(initial);
  }

  /** The value as this parameter's type. A whole number serves as a number. */
  Object checked(Object given) {
    Object value =
        given instanceof Long whole && type() == ParameterType.DOUBLE ? whole.doubleValue() : given;
    ParameterType actual = ParameterType.of(value);
    if (actual != type()) {
      String shown = actual == ParameterType.OTHER ? "" : " (" + value + ")";
      throw new BadInputException(
          name + " must be " + type().phrase() + ", but the value is " + actual.phrase() + shown);
    }
    if (value instanceof Double number && (number.isNaN() || number < low || number > high)) {
      throw new BadInputException(name + " is " + number + "; give " + low + " to " + high);
    }
    if (value instanceof Long count && (count < 0 || count > (long) high)) {
      throw new BadInputException(name + " is " + count + "; give 0 to " + (long) high);
    }
    return value;
  }

  /** Fills in an {@code rcl_interfaces/ParameterDescriptor}. */
  void describe(Message descriptor) {
    descriptor.setInt("type", type().code()).setString("description", description);
    descriptor.setBool("read_only", readOnly);
    if (type() == ParameterType.DOUBLE) {
      Message range = descriptor.resize("floating_point_range", 1).at("floating_point_range", 0);
      range.setDouble("from_value", low).setDouble("to_value", high);
    } else if (type() == ParameterType.INTEGER) {
      descriptor.resize("integer_range", 1).at("integer_range", 0).setLong("to_value", (long) high);
    }
  }
}
