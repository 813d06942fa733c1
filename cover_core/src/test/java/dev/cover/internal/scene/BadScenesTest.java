package dev.cover.internal.scene;

import static dev.cover.internal.scene.TestScenes.CELL;
import static dev.cover.internal.scene.TestScenes.cellWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.internal.text.InputLimits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadScenesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          robot: panda     | robot: pnada       | 1  | unknown robot 'pnada'; did you mean 'panda'?
          robot: panda     | robot: arm.urdf    | 1  | write {urdf: FILE
          robot: panda     | robot: {urdf: a}   | 1  | a does not exist
          clearance:       | clearence:         | 2  | did you mean 'clearance'?
          0.005            | 0,005              | 2  | '0,005' has a decimal comma; write 0.005
          0.005            | 5                  | 2  | 5 looks like millimetres
          0.005            | 5 mm               | 2  | has a unit
          0.005            | -0.005             | 2  | must be 0 or more, but is -0.005
          0.005            | .nan               | 2  | '.nan' is not a finite number
          0.005            | 1e999              | 2  | not a finite number
          0.005            | 0.005f             | 2  | is not a number
          0.005            | ``                 | 2  | expected a number, but found nothing
          0.005            | !inch 0.2          | 2  | the tag '!inch' is unknown
          0.005            | *gap               | 2  | no anchor '&gap'
          0.005            | &a [*a]            | 2  | no anchor '&a'
          [1.6, 1.6, 0.04] | [1600, 1600, 40]   | 4  | so write 1.6
          [1.6, 1.6, 0.04] | [1.6, 0, 0.04]     | 4  | must be above 0
          [1.6, 1.6, 0.04] | [1,6, 1,6, 0,04]   | 4  | '1,6' has a decimal comma
          [1.6, 1.6, 0.04] | [1,6,1,6,0,04]     | 4  | '1,6' has a decimal comma
          [1.6, 1.6, 0.04] | [1.6, 1.6]         | 4  | expected 3 numbers, but found 2
          [0.4, 0, -0.02]  | [400, 0, -20]      | 4  | 400 looks like millimetres
          panda_link0      | panda_lnk0         | 4  | did you mean 'panda_link0'?
          post: {          | table: {           | 5  | 'table' is repeated; it is also on line 4
          0, 0, 1.5]       | 0, 0, 90]          | 5  | 90 looks like degrees
          height:          | length:            | 5  | unknown key 'length'
          xyz: [0.55, 0, 0.09], | ``            | 5  | the key 'xyz' is missing
          xyz: [0.55       | box: {}, xyz: [0.5 | 5  | has cylinder and box
          movable:         | moveable:          | 6  | did you mean 'movable'?
          radius: 0.06     | radius: 0,06       | 7  | '0,06' has a decimal comma
          radius: 0.06     | radius: 60         | 7  | 60 looks like millimetres
          radius: 0.06     | radius:0.06        | 7  | put a space after ':'
          sphere: {radius: 0.06}, | ``          | 7  | needs a shape
          sphere: {radius: 0.06} | mesh: {file: gone.stl} | 7 | gone.stl: no such file
          [0.25, 0.85]     | [0.85, 0.25]       | 7  | reversed; write [0.25, 0.85]
          [0.25, 0.85]     | [0,25]             | 7  | 25 looks like millimetres
          [0.25, 0.85]     | [0,25, 1]          | 7  | '0,25' has a decimal comma
          [-3.1416, 3.1416] | [-180, 180]       | 10 | -180 looks like degrees
          tolerance: 0.001 | tolerance: 10      | 11 | 10 looks like millimetres
          -2.356           | 0                  | 13 | panda_joint4 is at 0, outside its limits of -3.0718 to -0.0698
          -2.356           | -0.03              | 13 | panda_joint4 is at -0.03
          -0.785, 0, -2.356 | -45, 0, -135      | 13 | look like degrees
          1.571, 0.785     | 1.571              | 13 | expected 7 numbers, but found 6
          front: {tool     | front: {joints: [], tool | 14 | either 'joints' or 'tool'
          to: [front]      | to: [fromt]        | 16 | unknown pose 'fromt'; did you mean 'front'?
          to: [front]      | to: []             | 16 | needs at least one pose
          to: [front]      | to: [front         | 16 | malformed
          fingers: 0.03    | fingers: 0.065     | 16 | 0.065 is outside each finger's range of 0 to 0.04
          fingers: 0.03    | fingers: 30        | 16 | looks like millimetres
          [post]           | [ball]             | 16 | unknown fixed body 'ball'
          """)
  void namesTheLineAndTheCause(String piece, String replacement, int line, String cause) {
    assertRefused(cellWith(piece, replacement), "cell.yaml:" + line + ":", cause);
  }

  @Test
  void refusesWhatIsNoScene(@TempDir Path folder) {
    assertRefused("# nothing\n", "cell.yaml: is empty");
    assertRefused("- a\n", "cell.yaml:1", "expected keys and values");
    assertRefused("a: 1\nb: \0", "cell.yaml:2", "U+0000");
    assertRefused(CELL + "---\n" + CELL, "cell.yaml:18", "a second document");
    assertRefused(cellWith("  table", "\ttable"), "cell.yaml:4", "not tabs");
    assertRefused(cellWith("robot: ", "robot:\u00A0"), "cell.yaml:1", "no-break space");
    assertRefused("```yaml\n" + CELL + "```", "cell.yaml:1", "remove the ```");
    assertRefused("// my cell\n" + CELL, "cell.yaml:1", "begins no comment");
    assertRefused(CELL.substring(0, CELL.indexOf("tasks")), "the key 'tasks' is missing");
    assertThatThrownBy(() -> SceneReader.read(folder)).hasMessageContaining("is a folder");
  }

  @Test
  void usersTextStaysOnOneLine() {
    assertRefused(CELL + "\"a\\n\\e[31m\": 1\n", "'a\\u000A\\u001B[31m'");
  }

  @Test
  void refusesPastEachLimit(@TempDir Path folder) throws IOException {
    assertRefused("x-a: " + "[".repeat(100_000), "limit of 64 levels");
    StringBuilder doubling = new StringBuilder("x-0: &a0 [1, 1]\n");
    for (int i = 1; i < 60; i++) {
      doubling.append("x-%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertRefused(doubling + CELL, "limit of 2,000,000 values");
    assertThat(TestScenes.parse(withBalls(62)).movable()).hasSize(64);
    assertRefused(withBalls(63), "cell.yaml:6", "limit of 64 movable obstacles");

    Path large = folder.resolve("large.yaml");
    try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
      file.setLength(InputLimits.TEXT_BYTES.most() + 1L);
    }
    assertThatThrownBy(() -> SceneReader.read(large)).hasMessageContaining("16,777,216 bytes");
  }

  private static String withBalls(int count) {
    String ball = ": {sphere: {radius: 0.1}, region: {x: 0, y: 0, z: 0}}\n";
    return cellWith(
        "movable:\n",
        IntStream.range(0, count)
            .mapToObj(i -> "  b" + i + ball)
            .collect(Collectors.joining("", "movable:\n", "")));
  }

  private static void assertRefused(String text, String... parts) {
    assertThatThrownBy(() -> TestScenes.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(parts);
  }
}
