package dev.cover.internal.exchange;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a user says about the arm of a scene that is to be written.
 *
 * @param sources a preset's name; or a folder or package, a URDF and an SRDF, in any mix
 * @param args for xacro
 * @param packages the folders of some packages
 * @param limits a file or a preset's name
 * @param sceneFile where the scene will be kept; without it, paths are written in full
 */
public record ArmChoice(
    List<String> sources,
    Map<String, String> args,
    Map<String, Path> packages,
    Optional<String> group,
    Optional<String> tool,
    Optional<String> limits,
    Optional<Path> sceneFile) {

  /** With nothing chosen but the files. */
  public static ArmChoice of(String... sources) {
    return new ArmChoice(
        List.of(sources),
        Map.of(),
        Map.of(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }
}
