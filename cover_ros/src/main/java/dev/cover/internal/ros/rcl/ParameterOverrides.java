package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the {@code rcl_params_t} that rcl makes of {@code -p} and {@code --params-file}. */
final class ParameterOverrides {
  // Both the table of nodes and each node's table hold names, then values, then a count.
  private static final int VALUES = 8;
  private static final int COUNT = 16;
  private static final long NODE_BYTES = 32;
  private static final long VARIANT_BYTES = 72;

  // An rcl_variant_t has a pointer for each type, of which one is set.
  private static final int BOOL = 0;
  private static final int INTEGER = 8;
  private static final int DOUBLE = 16;
  private static final int STRING = 24;
  private static final int STRING_ARRAY = 64;

  private ParameterOverrides() {}

  /** Later sections win, as in rclcpp. */
  static Map<String, Object> read(long arguments, String nodeName) {
    long table;
    try (Arena arena = Arena.ofConfined()) {
      long output = arena.allocate(ValueLayout.JAVA_LONG).address();
      Rcl.check(
          Rcl.function("rcl_arguments_get_param_overrides").call(arguments, output),
          "read the parameters");
      table = Memory.getLong(output);
    }
    Map<String, Object> overrides = new LinkedHashMap<>();
    if (table == 0) {
      return overrides;
    }
    for (long n = 0; n < Memory.getLong(table + COUNT); n++) {
      if (matches(name(table, n), nodeName)) {
        long node = Memory.getLong(table + VALUES) + n * NODE_BYTES;
        for (long p = 0; p < Memory.getLong(node + COUNT); p++) {
          overrides.put(name(node, p), value(Memory.getLong(node + VALUES) + p * VARIANT_BYTES));
        }
      }
    }
    NativeLibrary.load("rcl_yaml_param_parser").function("rcl_yaml_node_struct_fini").call(table);
    return overrides;
  }

  /** In a section's name, one star stands for one part of a node's name and two for any number. */
  static boolean matches(String section, String nodeName) {
    StringBuilder pattern = new StringBuilder();
    for (String part : section.split("/", -1)) {
      pattern.append(
          switch (part) {
            case "" -> "";
            case "*" -> "/\\w+";
            case "**" -> "(/\\w+)*";
            default -> Pattern.quote("/" + part);
          });
    }
    return nodeName.matches(pattern.toString());
  }

  private static String name(long table, long index) {
    return Memory.textBehind(Memory.getLong(table) + index * Memory.POINTER);
  }

  private static Object value(long variant) {
    if (Memory.getLong(variant + BOOL) != 0) {
      return Memory.getByte(Memory.getLong(variant + BOOL)) != 0;
    }
    if (Memory.getLong(variant + INTEGER) != 0) {
      return Memory.getLong(Memory.getLong(variant + INTEGER));
    }
    if (Memory.getLong(variant + DOUBLE) != 0) {
      return Memory.ALL.get(ValueLayout.JAVA_DOUBLE, Memory.getLong(variant + DOUBLE));
    }
    if (Memory.getLong(variant + STRING) != 0) {
      return Memory.textBehind(variant + STRING);
    }
    long array = Memory.getLong(variant + STRING_ARRAY);
    if (array == 0) {
      return ParameterType.OTHER;
    }
    List<String> texts = new ArrayList<>();
    for (long i = 0; i < Memory.getLong(array); i++) {
      texts.add(Memory.textBehind(Memory.getLong(array + Memory.POINTER) + i * Memory.POINTER));
    }
    return texts;
  }
}
