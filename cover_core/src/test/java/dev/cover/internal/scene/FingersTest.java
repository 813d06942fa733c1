package dev.cover.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.robot.Linkage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hands of each kind: which end is open, and how far a finger moves for its joint. */
class FingersTest {
  private static final String FINGER =
      """
      <link name='%1$s'><collision><origin xyz='0 0 0.05'/><geometry><box size='0.01 0.01 0.1'/></geometry></collision></link>
      <joint name='%1$s' type='%2$s'><parent link='palm'/><child link='%1$s'/><origin xyz='0 %3$s 0'/><axis xyz='%4$s'/>%5$s</joint>
      """;

  private static final String WRIST =
      """
      <robot name='hand'><link name='base'/><link name='palm'/>
      <joint name='wrist' type='revolute'><parent link='base'/><child link='palm'/><limit lower='-1' upper='1' velocity='1'/></joint>
      """;

  private final List<String> warnings = new ArrayList<>();
  @TempDir private Path folder;

  /** The right finger mirrors the left, unless its multiplier is null and it is left out. */
  private Scene scene(String type, String axis, double lower, double upper, Double multiplier)
      throws IOException {
    String limit = "<limit lower='%s' upper='%s'/>".formatted(lower, upper);
    String mimic = limit + "<mimic joint='left' multiplier='" + multiplier + "'/>";
    Files.writeString(
        folder.resolve("hand.urdf"),
        WRIST
            + FINGER.formatted("left", type, 0.08, axis, limit)
            + (multiplier == null ? "" : FINGER.formatted("right", type, -0.08, axis, mimic))
            + "</robot>");
    String scene =
        """
        robot: {urdf: hand.urdf, tool: palm}
        clearance: 0.005
        poses: {a: {joints: [0]}, b: {joints: [0.5]}}
        tasks: {turn: {from: a, to: b}}
        """;
    return SceneReader.read(Files.writeString(folder.resolve("hand.yaml"), scene), warnings::add);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # It swings shut as the angle rises, or open, or about a zero in the middle.
          revolute   | 1 0 0  | 0     | 0.7   | -1 | 0     | false
          revolute   | -1 0 0 | 0     | 0.9   | -1 | 0.9   | true
          revolute   | 1 0 0  | -0.5  | 0.6   | -1 | -0.5  | true
          # A single jaw.
          revolute   | -1 0 0 | -0.2  | 1.2   |    | 1.2   | true
          # It slides shut as the position rises.
          prismatic  | 0 -1 0 | 0     | 0.025 | -1 | 0     | true
          prismatic  | 0 -1 0 | -0.05 | 0     | -1 | -0.05 | true
          # These slide as Franka's do, or have no ends, and stay as in release 1.0.
          prismatic  | 0 1 0  | 0     | 0.02  | -1 | 0.02  | false
          prismatic  | 0 1 0  | 0     | 0.07  | -1 | 0.04  | false
          continuous | 1 0 0  | 0     | 0     | -1 | 0.04  | false
          revolute   | 0 0 1  | 0     | 1     |    | 0.04  | false
          """)
  void aHandIsOpenByDefaultAndAWarningSaysWhereThatIsNew(
      String type,
      String axis,
      double lower,
      double upper,
      Double multiplier,
      double open,
      boolean warns)
      throws IOException {
    Scene scene = scene(type, axis, lower, upper, multiplier);

    assertThat(scene.tasks().getFirst().arm().fingers()).containsEntry("left", open);
    assertThat(warnings.stream().anyMatch(text -> text.contains("taken to be open")))
        .isEqualTo(warns);
  }

  @Test
  void anErrorOfAnyJointCountsAsTheMetresThatTheFastestFingerMoves() throws IOException {
    Linkage linkage = scene("revolute", "1 0 0", 0, 0.3, -2.0).robot().linkage();

    double corner = 2 * Math.hypot(0.1, 0.005);
    assertThat(linkage.lever()).isBetween(corner, 1.01 * corner);
    assertThat(linkage.metres("left", 0.1, 0.11)).isCloseTo(0.01 * corner, within(2e-5));
    assertThat(linkage.metres("right", -0.2, -0.22)).isCloseTo(0.01 * corner, within(2e-5));
  }

  @Test
  void aSqueezeGoesTheWayThatTheFingersCloseAndStaysInTheirRange() throws IOException {
    Linkage linkage = scene("prismatic", "0 1 0", 0, 0.05, -1.0).robot().linkage();

    assertThat(linkage.lever()).isEqualTo(1);
    assertThat(linkage.squeezed(0.05, 0.03)).isCloseTo(0.015, within(1e-12));
    assertThat(linkage.squeezed(0.05, 0.01)).isZero();
    assertThat(linkage.squeezed(0, 0.04)).isEqualTo(0.05);
  }
}
