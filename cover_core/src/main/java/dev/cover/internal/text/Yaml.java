package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Reads YAML, and so JSON, into {@link Value}s. No tag ever constructs an object. */
public final class Yaml {
  /** Tuning: characters of the parser's own complaint that a message shows. */
  private static final int LONGEST_PROBLEM = 200;

  /** The tags that xacro reads, with their factors to radians and metres. */
  private static final Map<String, Double> UNITS =
      Map.of(
          "!radians", 1.0,
          "!degrees", Math.PI / 180,
          "!meters", 1.0,
          "!millimeters", 0.001,
          "!foot", 0.3048,
          "!inches", 0.0254);

  private Yaml() {}

  /** The one document of a file that is written for xacro, with numbers such as "!degrees 90". */
  public static Value readWithUnits(InputFile file) {
    return read(file, new Composer.Dialect(UNITS, /* allowsRepeats= */ false));
  }

  /** The one document of a file in which a key may be repeated. The last counts. */
  public static Value readWithRepeats(InputFile file) {
    return read(file, new Composer.Dialect(Map.of(), /* allowsRepeats= */ true));
  }

  /** The one document of a file. */
  public static Value read(InputFile file) {
    return parse(file.text(), file.name());
  }

  private static Value read(InputFile file, Composer.Dialect dialect) {
    return only(parseAll(file.text(), file.name(), dialect), file.name());
  }

  /** The one document of a text, which messages call {@code name}. */
  public static Value parse(String text, String name) {
    return only(parseAll(text, name), name);
  }

  private static Value only(List<Value> documents, String name) {
    if (documents.isEmpty()) {
      throw new BadInputException(name + ": is empty");
    }
    if (documents.size() > 1) {
      throw documents.get(1).error("a second document begins here; remove the '---' before it");
    }
    return documents.getFirst();
  }

  /** Every document that is not empty. */
  public static List<Value> parseAll(String text, String name) {
    return parseAll(text, name, Composer.Dialect.STRICT);
  }

  private static List<Value> parseAll(String text, String name, Composer.Dialect dialect) {
    String start = text.stripLeading();
    // JSON may be indented with tabs, which YAML forbids.
    boolean json = start.startsWith("{") || start.startsWith("[");
    String yaml = json ? text.replace('\t', ' ') : text.replaceAll("(?m)(?<![ \t])[ \t]++$", "");
    // With one buffer for the whole text, a long value is not copied over and over.
    LoadSettings settings =
        LoadSettings.builder()
            .setBufferSize(yaml.length() + 2)
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();
    try {
      ParserImpl parser = new ParserImpl(settings, new StreamReader(settings, yaml));
      return new Composer(parser, name, dialect).documents();
    } catch (MarkedYamlEngineException e) {
      throw syntaxError(e, yaml, name);
    } catch (ReaderException e) {
      String before = yaml.substring(0, Math.max(0, yaml.indexOf(e.getCodePoint())));
      long line = 1 + before.chars().filter(c -> c == '\n').count();
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s:%d: the character U+%04X is not allowed; is this a text file?",
              name,
              line,
              e.getCodePoint()),
          e);
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw new BadInputException(name + ": malformed: " + shown(e.getMessage()), e);
    }
  }

  private static BadInputException syntaxError(
      MarkedYamlEngineException e, String text, String name) {
    int line = 1 + e.getProblemMark().map(Mark::getLine).orElse(0);
    int opened = e.getContextMark().map(mark -> 1 + mark.getLine()).orElse(line);
    // The parser notices these a line late, or calls them something else.
    int first = Math.max(1, line - 1);
    List<String> near = text.lines().skip(first - 1).limit(line - first + 1L).toList();
    for (int i = 0; i < near.size(); i++) {
      Optional<String> cause = likelyCause(near.get(i));
      if (cause.isPresent()) {
        return new BadInputException(name + ":" + (first + i) + ": malformed: " + cause.get(), e);
      }
    }
    String context =
        opened == line ? "" : " (" + shown(e.getContext()) + " that begins on line " + opened + ")";
    return new BadInputException(
        name + ":" + line + ": malformed: " + shown(e.getProblem()) + context, e);
  }

  private static Optional<String> likelyCause(String line) {
    String code = line.strip();
    if (code.startsWith("#")) {
      return Optional.empty();
    }
    if (code.startsWith("```")) {
      return Optional.of("remove the ``` around the text");
    }
    if (code.startsWith("//")) {
      return Optional.of("'//' begins no comment; remove the line");
    }
    if (code.startsWith("\u00A0") || code.contains(":\u00A0")) {
      return Optional.of("the line has a no-break space; replace it with a plain one");
    }
    return line.startsWith("\t") ? Optional.of("indent with spaces, not tabs") : Optional.empty();
  }

  private static String shown(@Nullable String problem) {
    return Text.printable(String.valueOf(problem), LONGEST_PROBLEM);
  }
}
