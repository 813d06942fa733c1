package dev.cover.internal.description;

import dev.cover.internal.text.InputFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Where an arm is described. Any xacro has been expanded.
 *
 * @param tool the link at the end of the arm; without it, the SRDF's chain or the only tip
 * @param packages finds each ROS package that the URDF names
 * @param rename applied to the names of the robot, its links and its joints in the URDF and SRDF
 */
public record RobotFiles(
    InputFile urdf,
    Optional<InputFile> srdf,
    Optional<InputFile> limits,
    Optional<String> tool,
    Packages packages,
    UnaryOperator<String> rename) {

  /** With the folders of some packages given, and the rest looked for around the URDF. */
  public RobotFiles(
      InputFile urdf,
      Optional<InputFile> srdf,
      Optional<InputFile> limits,
      Optional<String> tool,
      Map<String, InputFile> folders,
      UnaryOperator<String> rename) {
    this(urdf, srdf, limits, tool, new Packages(folders, List.of(urdf)), rename);
  }

  /** The arms that ship in the jar. */
  public static final List<String> PRESETS = List.of("panda", "fer", "fr3");

  /** One of {@link #PRESETS}. {@code fer} is the Panda under its newer names. */
  public static RobotFiles preset(String name, InputFile namedBy) {
    return new RobotFiles(
        namedBy.bundled(name.equals("fr3") ? "urdf/fr3.urdf" : "urdf/panda.urdf"),
        Optional.of(namedBy.bundled("urdf/panda.srdf")),
        Optional.of(presetLimits(name, namedBy)),
        Optional.empty(),
        Map.of(),
        given -> given.replace("panda", name));
  }

  /** The limits of one of {@link #PRESETS}. */
  public static InputFile presetLimits(String name, InputFile namedBy) {
    return namedBy.bundled("config/" + name + "_joint_limits.yaml");
  }
}
