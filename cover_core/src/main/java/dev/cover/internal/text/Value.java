package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A place in a YAML or JSON document. Asked for what it is not, it says so, with file and line. */
public final class Value {
  /** Tuning: characters of a key that a message shows. */
  private static final int LONGEST_KEY = 80;

  private final YamlNode node;
  private final String file;
  private final int line;
  private final String path;

  Value(YamlNode node, String file, int line, String path) {
    this.node = node;
    this.file = file;
    this.line = line;
    this.path = path;
  }

  /** File and line, such as {@code cell.yaml:12}. */
  public String origin() {
    return file + ":" + line;
  }

  /** File, line and keys, such as {@code cell.yaml:12: fixed.table}. */
  public String place() {
    return path.isEmpty() ? origin() : origin() + ": " + path;
  }

  /** A refusal of this value. */
  public BadInputException error(String problem) {
    return new BadInputException(place() + ": " + problem);
  }

  public boolean isNull() {
    return node instanceof YamlNode.Scalar scalar && scalar.isNull();
  }

  public boolean isList() {
    return node instanceof YamlNode.Sequence;
  }

  public boolean isMap() {
    return node instanceof YamlNode.Mapping;
  }

  /** The value of a key that must be there. */
  public Value get(String key) {
    return find(key).orElseThrow(() -> error("the key '" + key + "' is missing"));
  }

  public Optional<Value> find(String key) {
    return Optional.ofNullable(mapping().get(key)).map(entry -> child(key, entry));
  }

  /** Keys and values in the order written. Null counts as empty. */
  public Map<String, Value> entries() {
    Map<String, Value> entries = new LinkedHashMap<>();
    mapping().forEach((key, entry) -> entries.put(key, child(key, entry)));
    return entries;
  }

  /** The entries under a key that may be left out. */
  public Map<String, Value> entries(String key) {
    return find(key).map(Value::entries).orElse(Map.of());
  }

  /** Refuses any other key, suggesting the one that was meant. */
  public Value allowOnly(String... keys) {
    return allowOnly(List.of(keys));
  }

  /** The same, for keys in a collection. */
  public Value allowOnly(Collection<String> keys) {
    for (Map.Entry<String, YamlNode.Entry> entry : mapping().entrySet()) {
      String key = entry.getKey();
      if (!keys.contains(key)) {
        String hint = key.contains(":") ? "; put a space after ':'" : Spelling.hint(key, keys);
        throw new Value(node, file, entry.getValue().line(), path)
            .error("unknown key " + Text.quote(key) + hint);
      }
    }
    return this;
  }

  /** The items of a list. Null counts as empty. */
  public List<Value> items() {
    if (isNull()) {
      return List.of();
    }
    if (!(node instanceof YamlNode.Sequence list)) {
      throw expected("a list");
    }
    List<Value> items = new ArrayList<>(list.items().size());
    for (YamlNode item : list.items()) {
      items.add(new Value(item, file, item.line(), path + "[" + items.size() + "]"));
    }
    return items;
  }

  /** The items under a key that may be left out. */
  public List<Value> items(String key) {
    return find(key).map(Value::items).orElse(List.of());
  }

  public String text() {
    if (node instanceof YamlNode.Scalar scalar && !scalar.isNull()) {
      return scalar.text();
    }
    throw expected("a name");
  }

  /** The text, which must be one of {@code known}; {@code kind} says what they are. */
  public String oneOf(Collection<String> known, String kind) {
    String name = text();
    if (!known.contains(name)) {
      throw error("unknown " + kind + " " + Text.quote(name) + Spelling.hint(name, known));
    }
    return name;
  }

  public boolean flag() {
    String word = node instanceof YamlNode.Scalar scalar ? scalar.text() : "";
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw expected("true or false");
    };
  }

  /** A finite number, quoted or not. */
  public double number() {
    if (node instanceof YamlNode.Scalar scalar && !scalar.isNull()) {
      return Numbers.parse(scalar.text(), this::error);
    }
    throw expected("a number");
  }

  /** A list of finite numbers, where {@code [0,5, 1]} is refused as it could be two or three. */
  public double[] numbers() {
    if (node instanceof YamlNode.Sequence list && list.spaced()) {
      refuseDecimalComma();
    }
    return listedNumbers();
  }

  /** A list of exactly {@code count} finite numbers. */
  public double[] numbers(int count) {
    double[] numbers = listedNumbers();
    if (numbers.length > count) {
      refuseDecimalComma();
    }
    if (numbers.length != count) {
      throw error("expected " + count + " numbers, but found " + numbers.length);
    }
    return numbers;
  }

  private double[] listedNumbers() {
    if (!isList()) {
      throw expected("a list of numbers");
    }
    return items().stream().mapToDouble(Value::number).toArray();
  }

  private void refuseDecimalComma() {
    if (node instanceof YamlNode.Sequence list && list.tightPair() != null) {
      String pair = list.tightPair();
      throw error(
          Text.quote(pair) + Numbers.decimalComma(pair) + ", or add a space if it is two numbers");
    }
  }

  private Map<String, YamlNode.Entry> mapping() {
    if (node instanceof YamlNode.Mapping mapping) {
      return mapping.entries();
    }
    if (isNull()) {
      return Map.of();
    }
    throw expected("keys and values");
  }

  private Value child(String key, YamlNode.Entry entry) {
    String shown = Text.printable(key, LONGEST_KEY);
    return new Value(
        entry.value(), file, entry.line(), path.isEmpty() ? shown : path + "." + shown);
  }

  private BadInputException expected(String wanted) {
    String found =
        switch (node) {
          case YamlNode.Scalar scalar -> scalar.isNull() ? "nothing" : Text.quote(scalar.text());
          case YamlNode.Sequence _ -> "a list";
          case YamlNode.Mapping _ -> "keys and values";
        };
    return error("expected " + wanted + ", but found " + found);
  }
}
