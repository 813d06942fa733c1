package dev.cover.internal.scene;

import dev.cover.BadInputException;
import dev.cover.internal.description.Packages;
import dev.cover.internal.description.RobotFiles;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.description.Xacro;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Reads a scene's {@code robot}: a preset's name, or the files of any arm. */
final class RobotEntry {
  static final List<String> KEYS = List.of("urdf", "srdf", "args", "limits", "tool", "packages");

  private RobotEntry() {}

  static RobotModel read(Value entry, InputFile scene, Consumer<String> warnings) {
    return new RobotModel(
        entry.isMap() ? files(entry, scene, warnings) : preset(entry, scene), warnings);
  }

  private static RobotFiles preset(Value entry, InputFile scene) {
    if (entry.text().endsWith(".urdf") || entry.text().endsWith(".xacro")) {
      throw entry.error("to use your own files, write {urdf: FILE, srdf: FILE, limits: FILE}");
    }
    return RobotFiles.preset(entry.oneOf(RobotFiles.PRESETS, "robot"), scene);
  }

  private static RobotFiles files(Value entry, InputFile scene, Consumer<String> warnings) {
    entry.allowOnly(KEYS);
    Map<String, InputFile> folders = new HashMap<>();
    entry
        .entries("packages")
        .forEach(
            (name, folder) -> folders.put(name, existing(folder, scene.sibling(folder.text()))));
    InputFile urdf = file(entry.get("urdf"), scene, new Packages(folders, List.of(scene)));
    Packages nearUrdf = new Packages(folders, List.of(urdf, scene));
    Optional<InputFile> srdf = entry.find("srdf").map(name -> file(name, scene, nearUrdf));
    Packages packages = new Packages(folders, List.of(urdf, srdf.orElse(urdf), scene));
    Optional<InputFile> limits = entry.find("limits").map(name -> limits(name, scene, packages));

    Xacro xacro = new Xacro(packages, warnings);
    entry.entries("args").forEach((name, value) -> setArgument(xacro, name, value));
    RobotFiles files =
        new RobotFiles(
            xacro.expand(urdf),
            srdf.map(xacro::expand),
            limits,
            entry.find("tool").map(Value::text),
            packages,
            UnaryOperator.identity());
    for (String name : xacro.unusedArguments()) {
      warnings.accept(
          entry.get("args").get(name).place()
              + ": no xacro file of the robot uses this argument; is it misspelt?");
    }
    return files;
  }

  private static void setArgument(Xacro xacro, String name, Value value) {
    String text = value.isNull() ? "" : value.text();
    try {
      xacro.set(name, text);
    } catch (BadInputException e) {
      throw value.error(String.valueOf(e.getMessage()));
    }
  }

  private static InputFile limits(Value name, InputFile scene, Packages packages) {
    return RobotFiles.PRESETS.contains(name.text())
        ? RobotFiles.presetLimits(name.text(), scene)
        : file(name, scene, packages);
  }

  private static InputFile file(Value name, InputFile scene, Packages packages) {
    String uri = name.text();
    InputFile file;
    try {
      file = packages.locate(uri, scene);
    } catch (BadInputException e) {
      throw name.error(String.valueOf(e.getMessage()));
    }
    return existing(name, file);
  }

  private static InputFile existing(Value name, InputFile file) {
    if (!file.exists()) {
      throw name.error(
          Text.printable(file.name(), 300)
              + " does not exist; names are relative to the scene file");
    }
    return file;
  }
}
