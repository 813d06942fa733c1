package dev.cover.internal.text;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A parsed piece of YAML. An alias shares its anchor's node. */
sealed interface YamlNode {
  int line();

  /** A single value; {@code plain} if it has no quotes. */
  record Scalar(int line, String text, boolean plain) implements YamlNode {
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    boolean isNull() {
      return plain && NULLS.contains(text);
    }
  }

  /**
   * A list.
   *
   * @param tightPair the first two whole numbers with a bare comma between, such as {@code 0,5}, if
   *     no item has a decimal point
   * @param spaced whether other commas are followed by a space
   */
  record Sequence(int line, List<YamlNode> items, @Nullable String tightPair, boolean spaced)
      implements YamlNode {}

  /** Keys in the order written, merges applied. */
  record Mapping(int line, Map<String, Entry> entries) implements YamlNode {}

  /** A value, and the line of its key. */
  record Entry(int line, YamlNode value) {}
}
