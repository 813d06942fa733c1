package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.description.Packages;
import dev.cover.internal.description.PlanningGroups;
import dev.cover.internal.description.RobotFiles;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.description.Xacro;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * An arm, and how a scene file names it.
 *
 * @param entry the lines of the scene's {@code robot}
 * @param states the SRDF's configurations by name, not yet checked
 */
record ArmDescription(List<String> entry, RobotModel model, Map<String, double[]> states) {
  private static final InputFile HERE = InputFile.of(Path.of("."));

  /** Franka's "ready", which the presets' SRDF does not hold. */
  private static final double[] READY = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};

  /** The arm that was chosen, or the preset {@code otherwise} if none was. */
  static ArmDescription of(ArmChoice choice, String otherwise, Consumer<String> warnings) {
    List<String> sources = choice.sources().isEmpty() ? List.of(otherwise) : choice.sources();
    if (sources.size() > 1 || !RobotFiles.PRESETS.contains(sources.getFirst())) {
      return ofFiles(choice, warnings);
    }
    String preset = sources.getFirst();
    if (!choice.args().isEmpty()
        || !choice.packages().isEmpty()
        || choice.group().or(choice::tool).or(choice::limits).isPresent()) {
      throw new BadInputException(
          "the preset "
              + preset
              + " takes no --arg, --package, --group, --tool or --limits; name the arm's files");
    }
    return new ArmDescription(
        List.of("robot: " + preset),
        new RobotModel(RobotFiles.preset(preset, HERE), warnings),
        Map.of("home", READY));
  }

  private static ArmDescription ofFiles(ArmChoice choice, Consumer<String> warnings) {
    Map<String, InputFile> folders = new TreeMap<>();
    choice.packages().forEach((name, folder) -> folders.put(name, existing(folder)));
    RobotSources sources = RobotSources.find(choice.sources(), folders);
    Packages packages =
        new Packages(folders, List.of(sources.urdf(), sources.srdf().orElse(sources.urdf())));
    Map<String, String> args = new LinkedHashMap<>(sources.args());
    args.putAll(choice.args());
    Xacro xacro = new Xacro(packages, warnings);
    args.forEach(xacro::set);
    InputFile urdf = xacro.expand(sources.urdf());
    Optional<InputFile> srdf = sources.srdf().map(xacro::expand);
    for (String name : xacro.unusedArguments()) {
      warnings.accept("no xacro file of the robot uses the argument " + Text.quote(name));
    }

    UnaryOperator<String> same = UnaryOperator.identity();
    PlanningGroups groups =
        new PlanningGroups(
            new RobotFiles(urdf, srdf, Optional.empty(), Optional.empty(), packages, same));
    String tool = choice.tool().orElseGet(() -> groups.tool(choice.group()));
    Optional<String> preset =
        choice
            .limits()
            .or(() -> groups.limitsPreset(tool).filter(_ -> sources.limits().isEmpty()))
            .filter(RobotFiles.PRESETS::contains);
    Optional<InputFile> limits =
        preset
            .map(name -> RobotFiles.presetLimits(name, HERE))
            .or(() -> choice.limits().map(name -> RobotSources.located(name, folders)))
            .or(sources::limits)
            .or(sources::limitsBesideUrdf);
    RobotModel model =
        new RobotModel(
            new RobotFiles(urdf, srdf, limits, Optional.of(tool), packages, same), warnings);

    List<String> entry = new ArrayList<>(List.of("robot:", "  urdf: " + path(urdf, choice)));
    srdf.ifPresent(file -> entry.add("  srdf: " + path(file, choice)));
    addMap(entry, "args", args.keySet(), name -> SceneWriter.name(args.getOrDefault(name, "")));
    limits.ifPresent(file -> entry.add("  limits: " + preset.orElseGet(() -> path(file, choice))));
    List<String> beyond = groups.framesBeyond(tool);
    entry.add(
        "  tool: "
            + SceneWriter.name(tool)
            + (beyond.isEmpty() ? "" : "  # or a frame beyond it: " + Spelling.list(beyond)));
    // Written down, so that a second checkout of a package changes nothing.
    Map<String, InputFile> used = new TreeMap<>(packages.takenFromCheckouts());
    used.putAll(folders);
    addMap(entry, "packages", used.keySet(), name -> path(packages.folder(name), choice));
    return new ArmDescription(entry, model, groups.states(model.robot().jointNames()));
  }

  private static InputFile existing(Path folder) {
    if (!InputFile.of(folder).exists()) {
      throw new BadInputException(Text.printable(folder.toString(), 300) + ": no such folder");
    }
    return InputFile.of(folder);
  }

  private static void addMap(
      List<String> entry, String key, Iterable<String> names, UnaryOperator<String> value) {
    if (names.iterator().hasNext()) {
      entry.add("  " + key + ":");
      names.forEach(name -> entry.add("    " + SceneWriter.name(name) + ": " + value.apply(name)));
    }
  }

  /** From the scene's folder, if the two have a folder in common and so may move together. */
  private static String path(InputFile file, ArmChoice choice) {
    Path whole = file.path().normalize();
    Path folder = choice.sceneFile().map(ArmDescription::folderOf).orElse(null);
    boolean isNear =
        folder != null && folder.getNameCount() > 0 && whole.startsWith("/" + folder.getName(0));
    String path = folder != null && isNear ? folder.relativize(whole).toString() : whole.toString();
    boolean isAmbiguous = path.isEmpty() || RobotFiles.PRESETS.contains(path);
    return SceneWriter.name(isAmbiguous ? "./" + path : path);
  }

  /** With links followed, since that is where ".." leads. */
  private static Path folderOf(Path file) {
    try {
      return file.toAbsolutePath().resolveSibling(".").toRealPath();
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": " + OutputFile.reason(e), e);
    }
  }
}
