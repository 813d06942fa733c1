package dev.cover.internal.exchange;

import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code .setup_assistant} file of a MoveIt configuration package.
 *
 * @param urdf a {@code package://}, or else a path from the package's folder, as {@code srdf} is
 * @param args for xacro
 */
record SetupAssistant(Value source, String urdf, String srdf, Map<String, String> args) {
  static final String FILE = ".setup_assistant";

  private static final Pattern ARGUMENT =
      Pattern.compile(
          "(?<!\\S)([^\\s:]++):=(?:\"([^\"]*+)\"|'([^']*+)'|((?:\\$\\([^)]*+\\)|\\S)*+))");

  static SetupAssistant read(InputFile file) {
    // The Setup Assistant itself writes some keys twice.
    Value config = Yaml.readWithRepeats(file).get("moveit_setup_assistant_config");
    // MoveIt 1 wrote these two keys in capitals.
    Value urdf = config.find("URDF").orElseGet(() -> config.get("urdf"));
    Value srdf = config.find("SRDF").orElseGet(() -> config.get("srdf"));
    Map<String, String> args = new LinkedHashMap<>();
    Matcher argument = ARGUMENT.matcher(text(urdf, "xacro_args").orElse(""));
    while (argument.find()) {
      int form = argument.group(2) != null ? 2 : argument.group(3) != null ? 3 : 4;
      args.put(argument.group(1), argument.group(form));
    }
    return new SetupAssistant(
        urdf,
        text(urdf, "package").map(name -> "package://" + name + "/").orElse("")
            + urdf.get("relative_path").text(),
        srdf.get("relative_path").text(),
        args);
  }

  private static Optional<String> text(Value parent, String key) {
    return Messages.at(parent, key).map(Value::text).filter(text -> !text.isBlank());
  }
}
