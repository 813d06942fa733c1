package dev.cover.internal.scene;

import dev.cover.internal.robot.RobotFiles;
import dev.cover.internal.robot.RobotModel;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Reads a scene's {@code robot}: a preset's name, or the files of any arm. */
final class RobotEntry {
  static final List<String> KEYS = List.of("urdf", "srdf", "limits", "tool", "packages");

  private RobotEntry() {}

  static RobotModel read(Value entry, InputFile scene, Consumer<String> warnings) {
    return new RobotModel(entry.isMap() ? files(entry, scene) : preset(entry, scene), warnings);
  }

  private static RobotFiles preset(Value entry, InputFile scene) {
    if (entry.text().endsWith(".urdf") || entry.text().endsWith(".xacro")) {
      throw entry.error("to use your own files, write {urdf: FILE, srdf: FILE, limits: FILE}");
    }
    return RobotFiles.preset(entry.oneOf(RobotFiles.PRESETS, "robot"), scene);
  }

  private static RobotFiles files(Value entry, InputFile scene) {
    entry.allowOnly(KEYS);
    Map<String, InputFile> packages = new HashMap<>();
    entry.entries("packages").forEach((name, folder) -> packages.put(name, file(folder, scene)));
    return new RobotFiles(
        file(entry.get("urdf"), scene),
        entry.find("srdf").map(name -> file(name, scene)),
        entry.find("limits").map(name -> limits(name, scene)),
        entry.find("tool").map(Value::text),
        packages,
        UnaryOperator.identity());
  }

  private static InputFile limits(Value name, InputFile scene) {
    return RobotFiles.PRESETS.contains(name.text())
        ? RobotFiles.presetLimits(name.text(), scene)
        : file(name, scene);
  }

  private static InputFile file(Value name, InputFile scene) {
    InputFile file = scene.sibling(name.text());
    if (!file.exists()) {
      throw name.error(
          Text.printable(file.name(), 300)
              + " does not exist; names are relative to the scene file");
    }
    return file;
  }
}
