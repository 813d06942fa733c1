package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Xml;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the unbuilt packages near a file, by their {@code package.xml}, as colcon would. */
final class Checkouts {
  /** Tuning: folders climbed from a package, and descended to one. Repositories nest two deep. */
  private static final int LEVELS = 4;

  /** Tuning: a folder with more than this many below it is no workspace. */
  private static final int MAX_FOLDERS = 20_000;

  private static final List<String> IGNORE_MARKERS =
      List.of("COLCON_IGNORE", "AMENT_IGNORE", "CATKIN_IGNORE");

  private final Map<Path, Optional<String>> names = new HashMap<>();
  private final Map<Path, List<Path>> below = new HashMap<>();

  boolean isPackage(Path folder, String name) {
    return nameOf(folder).filter(name::equals).isPresent();
  }

  /** The package of that name in the nearest folder around the file that holds one. */
  Optional<Path> find(String name, Path file) {
    for (Path workspace : workspaces(file)) {
      List<Path> found =
          below.computeIfAbsent(workspace, this::packagesBelow).stream()
              .filter(folder -> isPackage(folder, name))
              .toList();
      if (found.size() > 1) {
        throw new BadInputException(
            String.format(
                "the package %s is both in %s and in %s; choose one, as"
                    + " robot.packages: {NAME: FOLDER} in a scene or with --package to write one",
                Text.quote(name),
                Text.printable(found.get(0).toString(), 300),
                Text.printable(found.get(1).toString(), 300)));
      }
      if (!found.isEmpty()) {
        return Optional.of(found.getFirst());
      }
    }
    return Optional.empty();
  }

  /** The folders around the file's package, or around the file if it is in none. */
  private List<Path> workspaces(Path file) {
    List<Path> around =
        InputFile.of(file).folders().stream()
            .map(InputFile::path)
            .filter(folder -> folder.getParent() != null)
            .toList();
    int own = around.stream().takeWhile(folder -> nameOf(folder).isEmpty()).toList().size();
    return around.stream().skip(own < around.size() ? own + 1 : 0).limit(LEVELS).toList();
  }

  private List<Path> packagesBelow(Path workspace) {
    Set<Path> seen = new LinkedHashSet<>();
    List<Path> packages = new ArrayList<>();
    List<Path> level = List.of(workspace);
    for (int depth = 0; depth < LEVELS && seen.size() < MAX_FOLDERS; depth++) {
      List<Path> next = new ArrayList<>();
      for (Path parent : level) {
        for (Path folder : seen.size() < MAX_FOLDERS ? subfolders(parent) : List.<Path>of()) {
          if (seen.add(folder)) {
            (nameOf(folder).isPresent() ? packages : next).add(folder);
          }
        }
      }
      level = next;
    }
    return packages;
  }

  /** With links followed, so that a package that is linked into a workspace counts once. */
  private static List<Path> subfolders(Path parent) {
    List<Path> folders = new ArrayList<>();
    try (Stream<Path> entries = Files.list(parent)) {
      for (Path entry : entries.filter(Checkouts::isSearched).sorted().toList()) {
        folders.add(entry.toRealPath());
      }
    } catch (IOException | UncheckedIOException e) {
      return List.of(); // What may not be read holds nothing that could be used.
    }
    return folders;
  }

  private static boolean isSearched(Path entry) {
    return !String.valueOf(entry.getFileName()).startsWith(".")
        && Files.isDirectory(entry)
        && IGNORE_MARKERS.stream().noneMatch(marker -> Files.exists(entry.resolve(marker)))
        && !isAStrangers(entry);
  }

  /** A xacro file runs code, so none is taken from what another user left in a place like /tmp. */
  private static boolean isAStrangers(Path entry) {
    try {
      return Files.getPosixFilePermissions(entry.resolve("..").normalize())
              .contains(PosixFilePermission.OTHERS_WRITE)
          && !Files.getOwner(entry, LinkOption.NOFOLLOW_LINKS)
              .getName()
              .equals(System.getProperty("user.name"));
    } catch (IOException | UnsupportedOperationException e) {
      return true;
    }
  }

  private Optional<String> nameOf(Path folder) {
    return names.computeIfAbsent(folder, Checkouts::readName);
  }

  private static Optional<String> readName(Path folder) {
    Path manifest = folder.resolve("package.xml");
    if (!Files.isRegularFile(manifest)) {
      return Optional.empty();
    }
    try {
      return Optional.of(Xml.read(InputFile.of(manifest)).get("name").text());
    } catch (BadInputException e) {
      return Optional.empty(); // A broken neighbour must not stop the search.
    }
  }
}
