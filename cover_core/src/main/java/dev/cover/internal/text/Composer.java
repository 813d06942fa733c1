package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.parser.Parser;

/** Builds nodes from the parser's events, applying aliases and merge keys within the limits. */
final class Composer {
  private static final String STANDARD_TAG = "tag:yaml.org,2002:";
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d++");
  private static final Pattern FRACTION = Pattern.compile("\\d++(?:[eE][+-]?\\d++)?");

  /**
   * What another tool's files may hold, and ours may not.
   *
   * @param units the factor by which each tag multiplies its number
   * @param allowsRepeats whether a key may be repeated; the last then counts
   */
  record Dialect(Map<String, Double> units, boolean allowsRepeats) {
    static final Dialect STRICT = new Dialect(Map.of(), /* allowsRepeats= */ false);
  }

  /** A node, and how many values it stands for. */
  private record Anchored(YamlNode node, long values) {}

  private final Parser parser;
  private final String file;

  private final Dialect dialect;
  private final Map<Anchor, Anchored> anchors = new HashMap<>();
  private long values;
  private @Nullable ScalarEvent lastScalar;

  Composer(Parser parser, String file, Dialect dialect) {
    this.dialect = dialect;
    this.parser = parser;
    this.file = file;
  }

  List<Value> documents() {
    List<Value> documents = new ArrayList<>();
    while (parser.hasNext()) {
      if (parser.next().getEventId() == Event.ID.DocumentStart) {
        YamlNode root = node(0);
        Value document = new Value(root, file, root.line(), "");
        if (!document.isNull()) {
          documents.add(document);
        }
      }
    }
    return documents;
  }

  private YamlNode node(int depth) {
    NodeEvent event = (NodeEvent) parser.next();
    int line = lineOf(event);
    if (depth > InputLimits.NESTING.most()) {
      throw InputLimits.NESTING.exceeded(file + ":" + line);
    }
    if (event instanceof AliasEvent alias) {
      Anchored target = anchors.get(alias.getAlias());
      if (target == null) {
        throw error(line, "no anchor " + Text.quote("&" + alias.getAlias()) + " ends before here");
      }
      count(target.values(), line);
      return target.node();
    }
    long before = values;
    count(1, line);
    YamlNode node =
        switch (event) {
          case ScalarEvent scalar -> scalar(scalar, line);
          case MappingStartEvent _ -> mapping(line, depth);
          default -> sequence(line, depth);
        };
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor, new Anchored(node, values - before)));
    return node;
  }

  private YamlNode scalar(ScalarEvent event, int line) {
    String text = event.getValue();
    if (!Text.isDecoded(text)) {
      throw error(line, Text.notDecoded(text));
    }
    String tag = event.getTag().orElse(STANDARD_TAG);
    Double unit = dialect.units().get(tag);
    if (unit != null) {
      text = Double.toString(unit * Numbers.parse(text, problem -> error(line, problem)));
    } else if (!tag.startsWith(STANDARD_TAG)) {
      throw error(line, "the tag " + Text.quote(tag) + " is unknown; write a plain value");
    }
    // A long text weighs more, or aliases could repeat it without bound.
    count(text.length() / 64, line);
    lastScalar = event;
    return new YamlNode.Scalar(line, text, event.isPlain());
  }

  private YamlNode sequence(int line, int depth) {
    List<YamlNode> items = new ArrayList<>();
    String tightPair = null;
    boolean spaced = false;
    boolean points = false;
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      if (!items.isEmpty()) {
        String pair = tightPair();
        tightPair = tightPair == null ? pair : tightPair;
        spaced |= !followsComma();
      }
      items.add(node(depth + 1));
      points |= items.getLast() instanceof YamlNode.Scalar item && item.text().contains(".");
    }
    parser.next();
    return new YamlNode.Sequence(line, items, points ? null : tightPair, spaced);
  }

  private YamlNode mapping(int line, int depth) {
    Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
    Map<String, Integer> written = new HashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      int keyLine = lineOf(parser.peekEvent());
      String pair = tightPair();
      if (pair != null && !entries.isEmpty()) {
        throw error(keyLine, Text.quote(pair) + Numbers.decimalComma(pair));
      }
      if (!(node(depth + 1) instanceof YamlNode.Scalar key)) {
        throw error(keyLine, "a key must be a plain name");
      }
      Integer earlier = written.put(key.text(), keyLine);
      if (earlier != null && !dialect.allowsRepeats()) {
        throw error(
            keyLine,
            "the key " + Text.quote(key.text()) + " is repeated; it is also on line " + earlier);
      }
      YamlNode value = node(depth + 1);
      if (key.plain() && key.text().equals("<<")) {
        merge(value, entries, keyLine);
      } else {
        entries.put(key.text(), new YamlNode.Entry(keyLine, value));
      }
    }
    parser.next();
    return new YamlNode.Mapping(line, entries);
  }

  private void merge(YamlNode value, Map<String, YamlNode.Entry> entries, int line) {
    for (YamlNode source :
        value instanceof YamlNode.Sequence list ? list.items() : List.of(value)) {
      if (!(source instanceof YamlNode.Mapping mapping)) {
        throw error(line, "'<<' merges keys and values, as in '<<: *name'");
      }
      mapping.entries().forEach(entries::putIfAbsent);
    }
  }

  /** The last value and the next, if they could be one number with a decimal comma. */
  private @Nullable String tightPair() {
    return lastScalar != null
            && parser.peekEvent() instanceof ScalarEvent next
            && followsComma()
            && lastScalar.isPlain()
            && next.isPlain()
            && WHOLE.matcher(lastScalar.getValue()).matches()
            && FRACTION.matcher(next.getValue()).matches()
        ? lastScalar.getValue() + "," + next.getValue()
        : null;
  }

  /** Whether only a comma stands between the last value and the next, whatever line they are on. */
  private boolean followsComma() {
    if (lastScalar == null) {
      return false;
    }
    Mark end = lastScalar.getEndMark().orElseThrow();
    Mark start = parser.peekEvent().getStartMark().orElseThrow();
    return start.getLine() == end.getLine() && start.getColumn() == end.getColumn() + 1;
  }

  private void count(long more, int line) {
    values += more;
    if (values > InputLimits.VALUES.most()) {
      throw InputLimits.VALUES.exceeded(file + ":" + line);
    }
  }

  private int lineOf(Event event) {
    return 1 + event.getStartMark().orElseThrow().getLine();
  }

  private BadInputException error(int line, String problem) {
    return new BadInputException(file + ":" + line + ": " + problem);
  }
}
