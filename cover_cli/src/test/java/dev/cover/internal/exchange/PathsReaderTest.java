package dev.cover.internal.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.TestScenes;
import dev.cover.internal.text.Numbers;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PathsReaderTest {
  static final Robot PANDA = TestScenes.parse(TestScenes.CELL).robot();
  private static final String A = "0 -0.785 0 -2.356 0 1.571 0.785";
  private static final String B = "0.001 0.2 0 -2 0 1.5 0.7";
  private static final String C = "0.6 0.9 -0.2 -1.7 -1 1.4 0.2";
  private static final String D = "-0.6 0.9 -0.2 -1.7 -1 1.4 0.2";
  private static final String JSON =
      "{\"paths\": [[%s, %s, %s]]}".formatted(list(A), list(B), list(C));
  private static final String MATRIX = A + " \n" + B + " \n" + C + " \n\n";

  private final List<String> warnings = new ArrayList<>();

  static List<String> onePath() {
    return List.of(
        JSON,
        JSON.replace(", ", ",\n\t").replace("0.001", "\"1e-3\""),
        MATRIX,
        "\n# from OMPL\n" + MATRIX.replace("\n", "\n\n"),
        MATRIX.replace(" \n", "\n").replace(' ', ','),
        "Geometric path with 3 states\nRealVectorState [%s]\nRealVectorState [%s]\nRealVectorState [%s]\n"
            .formatted(A, B, C),
        echo(A, B, C));
  }

  @ParameterizedTest
  @MethodSource("onePath")
  void everyFormGivesTheSameWaypoints(String text, @TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("paths"), text.replace("\n", "\r\n"), StandardCharsets.UTF_16);
    assertThat(rows(PathsReader.read(file, PANDA, warnings::add)))
        .containsExactly(List.of(A, B, C));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aBlankLineOrANewMessageBeginsAnotherPath() {
    List<List<String>> both = List.of(List.of(A, B, C), List.of(A, D));
    assertThat(read(MATRIX + A + "\n" + D)).isEqualTo(both);
    assertThat(read(echo(A, B, C) + echo(A, D))).isEqualTo(both);
    assertThat(warnings).isEmpty();
    assertThat(read(String.join("\n", A, B, "", C, D))).containsExactly(List.of(A, B, C, D));
    assertThat(warnings).singleElement().asString().contains("paths:4", "past the blank line");
  }

  @Test
  void aGraphGivesEachEdgeOnce() {
    assertThat(read(graph("n1"))).containsExactly(List.of(A, B), List.of(B, C));
  }

  @Test
  void aPathOutsideTheLimitsIsLeftOut() {
    assertThat(read(MATRIX + A + "\n" + D.replace("-1.7", "0"))).containsExactly(List.of(A, B, C));
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("paths:5", "waypoint 2", "panda_joint4");
  }

  @Test
  void refusesByCause() {
    assertRefused(" \n", "holds no path");
    assertRefused("{\"paths\": []}", "holds no path");
    assertRefused("{\"path\": []}", "expected the key 'paths'");
    assertRefused(JSON.replace("0.001, ", ""), "paths[0][1]: expected 7 numbers, but found 6");
    assertRefused(JSON.replace("0.001", "NaN"), "not a finite number");
    assertRefused(MATRIX.replace('.', ','), "paths:1: '-0,785' has a decimal comma");
    assertRefused(MATRIX + "0 0 0", "paths:5: expected 7 numbers");
    assertRefused("0 -45 0 -135 0 90 45", "look like degrees");
    assertRefused(echo(A).replace("panda_joint3", "elbow"), "panda_joint3 is missing");
    assertRefused(echo(A).replace("---", "- '...'"), "--full-length");
    assertRefused(graph("n7"), "no node has the id 'n7'");
    assertRefused(graph("n1").replace("coords", "colour"), "no <key> is named 'coords'");
  }

  private void assertRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private List<List<String>> read(String text) {
    return rows(PathsReader.parse(text, "paths", PANDA, warnings::add));
  }

  private static List<List<String>> rows(GivenPaths paths) {
    Function<double[], String> row =
        q -> String.join(" ", Arrays.stream(q).mapToObj(Numbers::show).toList());
    return paths.polylines().stream().map(p -> p.waypoints().stream().map(row).toList()).toList();
  }

  private static String list(String row) {
    return "[" + row.replace(" ", ", ") + "]";
  }

  /** With a finger first and the arm's joints backwards. */
  private static String echo(String... rows) {
    StringBuilder text =
        new StringBuilder("header:\n  frame_id: ''\njoint_names:\n- panda_finger_joint1\n");
    PANDA.jointNames().reversed().forEach(name -> text.append("- ").append(name).append('\n'));
    text.append("points:\n");
    for (String row : rows) {
      text.append("- positions:\n  - 0.04\n");
      List.of(row.split(" ")).reversed().forEach(x -> text.append("  - ").append(x).append('\n'));
      text.append("  velocities: []\n  time_from_start:\n    sec: 1\n    nanosec: 0\n");
    }
    return text + "---\n";
  }

  static String graph(String middle) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="key0" for="node" attr.name="coords" attr.type="string" />
          <key id="key1" for="edge" attr.name="weight" attr.type="double" />
          <graph id="G" edgedefault="directed">
            <node id="n0"><data key="key0">%s</data></node>
            <node id="n1"><data key="key0">%s</data></node>
            <node id="n2"><data key="key0">%s</data></node>
            <edge id="e0" source="n0" target="n1"><data key="key1">1</data></edge>
            <edge id="e1" source="n1" target="n0"><data key="key1">1</data></edge>
            <edge id="e2" source="%s" target="n2"><data key="key1">1</data></edge>
          </graph>
        </graphml>
        """
        .formatted(A.replace(' ', ','), B.replace(' ', ','), C.replace(' ', ','), middle);
  }
}
