package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.description.Packages;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds an arm's files from what a user names: a folder or a package, a URDF, an SRDF. A file that
 * is named comes before the folder's.
 *
 * @param limits the MoveIt configuration package's
 * @param args for xacro, likewise
 */
record RobotSources(
    InputFile urdf,
    Optional<InputFile> srdf,
    Optional<InputFile> limits,
    Map<String, String> args) {
  private static final String URDF = "(?!.*macro).*\\.urdf(\\.xacro)?";
  private static final String SRDF = "(?!.*macro).*\\.srdf(\\.xacro)?";

  /** Tuning: how far into a folder files are looked for, and how many a message lists. */
  private static final int DEPTH = 5;

  private static final int MAX_LISTED = 12;

  /** {@code folders} has those of the packages that the user gave. */
  static RobotSources find(List<String> names, Map<String, InputFile> folders) {
    List<InputFile> urdfs = new ArrayList<>();
    List<InputFile> srdfs = new ArrayList<>();
    List<InputFile> places = new ArrayList<>();
    for (String name : names) {
      InputFile file = located(name, folders);
      if (Files.isDirectory(file.path())) {
        places.add(file);
      } else if (file.shortName().matches(".*\\.ya?ml")) {
        throw new BadInputException(
            file.name() + ": is no URDF or SRDF; give limits with --limits");
      } else {
        boolean isSecond = !urdfs.isEmpty() && !file.shortName().contains("urdf");
        (file.shortName().contains("srdf") || isSecond ? srdfs : urdfs).add(file);
      }
    }
    Optional<InputFile> urdf = atMostOne(urdfs, "URDFs are named");
    Optional<InputFile> srdf = atMostOne(srdfs, "SRDFs are named");
    Optional<InputFile> folder = atMostOne(places, "folders are named");
    if (folder.isPresent()) {
      return inFolder(folder.get(), urdf, srdf, folders);
    }
    InputFile named = urdf.orElseThrow(() -> new BadInputException("name the URDF too"));
    return new RobotSources(named, srdf.or(() -> srdfBeside(named)), Optional.empty(), Map.of());
  }

  /** A limits file that a maker keeps with the URDF. */
  Optional<InputFile> limitsBesideUrdf() {
    return Optional.of(urdf.sibling("joint_limits.yaml")).filter(InputFile::exists);
  }

  /** A path, a {@code package://} or a package's name. */
  static InputFile located(String name, Map<String, InputFile> folders) {
    InputFile here = InputFile.of(Path.of("."));
    Packages packages = new Packages(folders, List.of(InputFile.of(Path.of("scene.yaml"))));
    InputFile file = packages.locate(name, here);
    if (file.exists()) {
      return file;
    }
    if (name.matches("\\w+")) {
      try {
        return packages.folder(name);
      } catch (BadInputException e) {
        throw new BadInputException(
            Text.quote(name) + " is no file, and no preset (panda, fer, fr3); " + e.getMessage(),
            e);
      }
    }
    throw new BadInputException(Text.printable(file.name(), 300) + ": no such file or folder");
  }

  private static RobotSources inFolder(
      InputFile folder,
      Optional<InputFile> urdf,
      Optional<InputFile> srdf,
      Map<String, InputFile> folders) {
    List<InputFile> configurations =
        below(folder, SetupAssistant.FILE).stream().map(f -> f.folders().getFirst()).toList();
    Optional<InputFile> configuration =
        atMostOne(configurations, "MoveIt configuration packages are in " + folder.name());
    if (configuration.isPresent()) {
      return inConfiguration(configuration.get(), urdf, srdf, folders);
    }
    InputFile found =
        urdf.or(() -> atMostOne(below(folder, URDF), "URDFs are in " + folder.name()))
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder.name()
                            + ": has no URDF and no .setup_assistant; name the URDF too"));
    return new RobotSources(
        found,
        srdf.or(() -> urdf.isEmpty() ? srdfBeside(found) : Optional.empty())
            .or(() -> atMostOne(below(folder, SRDF), "SRDFs are in " + folder.name()))
            .or(() -> srdfBeside(found)),
        limitsOf(folder),
        Map.of());
  }

  private static RobotSources inConfiguration(
      InputFile folder,
      Optional<InputFile> urdf,
      Optional<InputFile> srdf,
      Map<String, InputFile> folders) {
    InputFile file = folder.child(SetupAssistant.FILE);
    SetupAssistant setup = SetupAssistant.read(file);
    InputFile written = folder.child(setup.srdf());
    // Makers turn the SRDF into a xacro file, and leave the old name here.
    InputFile own = written.exists() ? written : folder.child(setup.srdf() + ".xacro");
    if (srdf.isEmpty() && !own.exists()) {
      throw new BadInputException(
          file.name()
              + ": names the SRDF "
              + Text.quote(setup.srdf())
              + ", which is not there; name the SRDF too");
    }
    // MoveIt prefers this wrapper of the URDF, to which users add their tables.
    InputFile wrapper = folder.child("config").child(stem(written) + ".urdf.xacro");
    return new RobotSources(
        urdf.orElseGet(() -> wrapper.exists() ? wrapper : original(setup, file, folders)),
        Optional.of(srdf.orElse(own.exists() ? own : written)),
        limitsOf(folder),
        setup.args());
  }

  private static InputFile original(
      SetupAssistant setup, InputFile file, Map<String, InputFile> folders) {
    try {
      return new Packages(folders, List.of(file)).locate(setup.urdf(), file);
    } catch (BadInputException e) {
      throw setup.source().error(String.valueOf(e.getMessage()));
    }
  }

  private static Optional<InputFile> limitsOf(InputFile folder) {
    return Optional.of(folder.child("config/joint_limits.yaml")).filter(InputFile::exists);
  }

  private static Optional<InputFile> srdfBeside(InputFile urdf) {
    return Stream.of(".srdf", ".srdf.xacro")
        .map(ending -> urdf.sibling(stem(urdf) + ending))
        .filter(InputFile::exists)
        .findFirst();
  }

  private static String stem(InputFile file) {
    return file.shortName().replaceFirst("(\\.[us]rdf)?(\\.xacro)?$", "");
  }

  private static List<InputFile> below(InputFile folder, String namePattern) {
    try (Stream<Path> all = Files.walk(folder.path(), DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      return all.sorted()
          .map(path -> folder.child(folder.path().relativize(path).toString()))
          .filter(file -> file.shortName().matches(namePattern) && Files.isRegularFile(file.path()))
          .toList();
    } catch (IOException e) {
      throw unreadable(folder, e);
    } catch (UncheckedIOException e) {
      throw unreadable(folder, new IOException(e.getMessage(), e));
    }
  }

  private static BadInputException unreadable(InputFile folder, IOException e) {
    return new BadInputException(
        folder.name() + ": cannot be searched: " + OutputFile.reason(e) + "; name the files", e);
  }

  private static Optional<InputFile> atMostOne(List<InputFile> files, String what) {
    if (files.size() > 1) {
      throw new BadInputException(
          "several "
              + what
              + "; name one of "
              + files.stream()
                  .limit(MAX_LISTED)
                  .map(file -> Text.printable(file.name(), 300))
                  .collect(Collectors.joining(", "))
              + (files.size() > MAX_LISTED ? ", ..." : ""));
    }
    return files.stream().findFirst();
  }
}
