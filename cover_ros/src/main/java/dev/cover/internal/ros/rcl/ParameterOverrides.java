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
  private static final Layout.Table NODES = Layout.installed().parameterNodes;
  private static final Layout.Table PARAMETERS = Layout.installed().parameters;
  private static final Layout.Variant VARIANT = Layout.installed().variant;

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
    for (long n = 0; n < Memory.getLong(table + NODES.count()); n++) {
      if (matches(name(table + NODES.names(), n), nodeName)) {
        long node = Memory.getLong(table + NODES.values()) + n * PARAMETERS.bytes();
        for (long p = 0; p < Memory.getLong(node + PARAMETERS.count()); p++) {
          long variant = Memory.getLong(node + PARAMETERS.values()) + p * VARIANT.bytes();
          overrides.put(name(node + PARAMETERS.names(), p), value(variant));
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

  private static String name(long names, long index) {
    return Memory.textBehind(Memory.getLong(names) + index * Memory.POINTER);
  }

  private static Object value(long variant) {
    if (Memory.getLong(variant + VARIANT.flag()) != 0) {
      return Memory.getByte(Memory.getLong(variant + VARIANT.flag())) != 0;
    }
    if (Memory.getLong(variant + VARIANT.integer()) != 0) {
      return Memory.getLong(Memory.getLong(variant + VARIANT.integer()));
    }
    if (Memory.getLong(variant + VARIANT.number()) != 0) {
      return Memory.ALL.get(ValueLayout.JAVA_DOUBLE, Memory.getLong(variant + VARIANT.number()));
    }
    if (Memory.getLong(variant + VARIANT.text()) != 0) {
      return Memory.textBehind(variant + VARIANT.text());
    }
    long array = Memory.getLong(variant + VARIANT.texts());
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
