package dev.cover.internal.scene;

import static dev.cover.internal.scene.TestScenes.CELL;
import static dev.cover.internal.scene.TestScenes.cellWith;
import static dev.cover.internal.scene.TestScenes.meaningOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A scene means the same however it was typed and saved. */
class SavedFilesTest {
  private static final String MEANING = meaningOf(TestScenes.parse(CELL));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void inAnyUnicodeEncodingWithAnyLineEnd(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        Scene scene = read((mark + CELL.replace("\n", end)).getBytes(Charset.forName(encoding)));
        assertThat(meaningOf(scene)).isEqualTo(MEANING);
        assertThat(scene.source()).isEqualTo(CELL);
      }
    }
  }

  static List<String> spellings() {
    return List.of(
        "\n\n" + CELL.replace("\n", "\n\n"),
        CELL.replace("\n", " \t\n"),
        "%YAML 1.1\n---\n" + CELL + "...\n",
        "---\n" + CELL + "---\n",
        CELL.strip(),
        cellWith("0.001", "1e-3"),
        cellWith("0.001", "+1.0E-03"),
        cellWith("0.005", "'0.005'"),
        cellWith("0.005", "\".005\""),
        cellWith("0.005", "!!float 0.005"),
        cellWith("-0.785", "\u22120.785"),
        cellWith("[0, -0.785, 0, -2.356, 0,", "[0,-0.785,0,-2.356,0,"),
        cellWith("[home]", "home"),
        cellWith("[home]", "[home, home]"),
        cellWith("[0.4, 0, -0.02]", "!!python/tuple [0.4, 0, -0.02]"),
        "x-wide: &wide [-0.6, 0.6]\n" + cellWith("[-0.6, 0.6]", "*wide"),
        "x-a: &a {z: 0.06, x: 9}\nx-b: &b {z: 9}\n" + cellWith("z: 0.06}", "<<: [*a, *b]}"),
        "x-a: &a {z: 9}\n" + cellWith("z: 0.06}", "<<: *a, z: 0.06}"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void inOtherSpellings(String text) {
    assertThat(meaningOf(TestScenes.parse(text))).isEqualTo(MEANING);
  }

  @Test
  void inAGermanLocale() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(meaningOf(TestScenes.parse(CELL))).isEqualTo(MEANING);
      assertThatThrownBy(() -> TestScenes.parse(cellWith("0, 1.5]", "0, 90]")))
          .hasMessageContaining("write 1.5708");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aCodePageIsHarmlessInACommentAndRefusedInAName() throws IOException {
    byte[] comment = ("# Größe\n" + cellWith("café", "cafe")).getBytes(ISO_8859_1);
    assertThat(meaningOf(read(comment))).isEqualTo(MEANING.replace("café", "cafe"));
    assertThatThrownBy(() -> read(CELL.getBytes(ISO_8859_1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("cell.yaml:8", "save the file as UTF-8");
  }

  private Scene read(byte[] bytes) throws IOException {
    return SceneReader.read(Files.write(folder.resolve("cell.yaml"), bytes));
  }
}
