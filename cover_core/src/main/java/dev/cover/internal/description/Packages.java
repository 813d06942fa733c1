package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds ROS packages, built or not. The first of these counts: a folder that the user gave; the
 * package around a file that was named; a sourced ROS 2's; a checkout near such a file.
 */
public final class Packages {
  private static final Pattern URI = Pattern.compile("(?s)package://([^/]*+)/*+(.*)");
  private static final Pattern FIND = Pattern.compile("\\$\\(find\\s++([^\\s)]++)\\s*+\\)");
  private static final String FILE = "file://";

  private final Map<String, InputFile> given;
  private final List<InputFile> near;
  private final List<String> prefixes;
  private final Checkouts checkouts = new Checkouts();
  private final Map<String, InputFile> unsourced = new TreeMap<>();

  /** Looks around each of the files {@code near} in turn, and in the sourced ROS 2. */
  public Packages(Map<String, InputFile> given, List<InputFile> near) {
    this(given, near, Objects.requireNonNullElse(System.getenv("AMENT_PREFIX_PATH"), ""));
  }

  Packages(Map<String, InputFile> given, List<InputFile> near, String amentPrefixPath) {
    this.given = given;
    this.near = near;
    prefixes =
        Stream.of(amentPrefixPath.split(File.pathSeparator, -1)).filter(p -> !p.isEmpty()).toList();
  }

  /** The package that a {@code package://} names. */
  static Optional<String> namedBy(String uri) {
    Matcher parts = URI.matcher(uri);
    return parts.matches() ? Optional.of(parts.group(1)) : Optional.empty();
  }

  /** A package's folder, which for a built one is that in {@code share}. */
  public InputFile folder(String name) {
    return find(name, "", Optional.empty()).orElseThrow(() -> missing("the package", name));
  }

  /** The packages that have so far been taken from checkouts nearby, by name. */
  public Map<String, InputFile> takenFromCheckouts() {
    return Collections.unmodifiableMap(unsourced);
  }

  /** The text, with a folder in place of each {@code $(find NAME)}. */
  String substitute(String text) {
    return FIND.matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(folder(found.group(1)).path().toString()));
  }

  /** The file that {@code namedBy} means by a path, {@code file://} or {@code package://}. */
  public InputFile locate(String uri, InputFile namedBy) {
    return locate(uri, namedBy, Optional.empty());
  }

  /** The same, with a folder to try for a package that is not around the file. */
  InputFile locate(String uri, InputFile namedBy, Optional<InputFile> guess) {
    Matcher parts = URI.matcher(uri);
    if (parts.matches()) {
      String path = parts.group(2);
      return find(parts.group(1), path, guess)
          .orElseThrow(() -> missing(Text.quote(path) + " of the package", parts.group(1)))
          .child(path);
    }
    if (uri.startsWith(FILE)) {
      return namedBy.sibling(substitute(uri.substring(FILE.length()).replace("%20", " ")));
    }
    if (uri.contains("://")) {
      throw new BadInputException(Text.quote(uri) + " is not fetched; name a file or a package");
    }
    return namedBy.sibling(substitute(uri));
  }

  /** A folder of that package which holds {@code path}. */
  private Optional<InputFile> find(String name, String path, Optional<InputFile> guess) {
    if (given.containsKey(name)) {
      return Optional.of(given.get(name));
    }
    List<InputFile> likely = new ArrayList<>(around(near.getFirst(), name));
    guess.ifPresent(likely::add);
    for (String prefix : prefixes) {
      likely.add(near.getFirst().sibling(prefix).child("share").child(name));
    }
    near.stream().skip(1).forEach(file -> likely.addAll(around(file, name)));
    Optional<InputFile> found = likely.stream().filter(f -> f.child(path).exists()).findFirst();
    if (found.isPresent()) {
      return found;
    }
    for (InputFile file : near) {
      Optional<InputFile> checkout = checkouts.find(name, file.path()).map(InputFile::of);
      if (checkout.isPresent()) {
        unsourced.put(name, checkout.get());
        return checkout;
      }
    }
    return Optional.empty();
  }

  /** A repository is often named for a package inside it, so a folder's name counts last. */
  private List<InputFile> around(InputFile file, String name) {
    return Stream.concat(
            file.folders().stream().filter(folder -> checkouts.isPackage(folder.path(), name)),
            file.folders().stream()
                .filter(folder -> folder.shortName().equals(name))
                .filter(folder -> !checkouts.isPackage(folder.path().resolve(name), name)))
        .toList();
  }

  private static BadInputException missing(String what, String name) {
    return new BadInputException(
        "cannot find "
            + what
            + " "
            + Text.quote(name)
            + "; check it out beside the others, source its workspace, or give its folder, as"
            + " robot.packages: {NAME: FOLDER} in a scene or with --package to write one");
  }
}
