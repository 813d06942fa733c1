package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Xml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Expands the xacro files of one robot, which share their arguments. */
public final class Xacro {
  /** xacro drops a name that begins with a single underscore. */
  private static final Pattern NAME = Pattern.compile("(?!_[^_])[^\\s:=\\p{Cntrl}]++");

  private final Packages packages;
  private final Consumer<String> warnings;
  private final Map<String, String> args = new LinkedHashMap<>();
  private final List<InputFile> expanded = new ArrayList<>();

  public Xacro(Packages packages, Consumer<String> warnings) {
    this.packages = packages;
    this.warnings = warnings;
  }

  /** Sets an argument. A {@code $(find NAME)} in its value is replaced. */
  public void set(String name, String value) {
    if (!NAME.matcher(name).matches()) {
      throw new BadInputException(
          "xacro takes no argument with the name "
              + Text.quote(name)
              + "; use letters, digits and '_', and begin with a letter");
    }
    if (value.contains(":=") || value.indexOf(0) >= 0) {
      throw new BadInputException(
          Text.quote(value) + " cannot be passed to xacro; give each argument by itself");
    }
    args.put(name, packages.substitute(value));
  }

  /** The file as xacro expands it, or the file itself if it uses no xacro. */
  public InputFile expand(InputFile file) {
    if (!isUsedBy(file)) {
      return file;
    }
    expanded.add(file);
    return file.expandedTo(XacroProcess.run(file, arguments(), packages, warnings));
  }

  /** The arguments that no expanded file mentions. xacro ignores them, and takes its defaults. */
  public Set<String> unusedArguments() {
    Set<String> unused = new LinkedHashSet<>(args.keySet());
    expanded.forEach(file -> removeMentioned(unused, file));
    for (InputFile file : expanded) {
      if (!unused.isEmpty()) {
        includedBy(file).forEach(included -> removeMentioned(unused, included));
      }
    }
    return unused;
  }

  private Stream<InputFile> includedBy(InputFile file) {
    List<String> command = Stream.concat(Stream.of("--deps"), arguments().stream()).toList();
    String listed = Text.decode(XacroProcess.run(file, command, packages, _ -> {}));
    // Spaces part the names and may be in them too, but each name is absolute.
    return Stream.of(listed.strip().split(" (?=/)"))
        .map(Path::of)
        .filter(Files::isRegularFile)
        .map(InputFile::of);
  }

  private static void removeMentioned(Set<String> names, InputFile file) {
    String text = file.text();
    names.removeIf(
        name ->
            Pattern.compile(
                    "\\barg(?:\\s++|\\(\\s*+['\"])%1$s\\s*+['\")]|\\$\\(eval [^\"]*\\b%1$s\\b"
                        .formatted(Pattern.quote(name)))
                .matcher(text)
                .find());
  }

  private List<String> arguments() {
    return args.entrySet().stream().map(arg -> arg.getKey() + ":=" + arg.getValue()).toList();
  }

  /** Whether a file needs xacro. A {@code $(find NAME)} in a plain URDF does not. */
  public static boolean isUsedBy(InputFile file) {
    boolean byName = file.shortName().endsWith(".xacro");
    for (Element element : Xml.read(file).withDescendants()) {
      if (element.name().startsWith("xacro:")
          || element.attributes().values().stream()
              .anyMatch(value -> value.contains("${") || (byName && value.contains("$(")))) {
        return true;
      }
    }
    return false;
  }
}
