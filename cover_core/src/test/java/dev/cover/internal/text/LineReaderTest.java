package dev.cover.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineReaderTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void skipsBlankLinesButCountsThem(String encoding) throws IOException {
    LineReader lines = reader("\uFEFFé\r\n\r\n \n\uFEFFb\rc", Charset.forName(encoding));
    List<String> read = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      read.add(lines.lineNumber() + line);
    }
    assertThat(read).containsExactly("1é", "4b", "5c");
  }

  @Test
  void goesOnAfterALineThatIsTooLong() throws IOException {
    LineReader lines = reader("x".repeat(3 << 20) + "\nnext\n", UTF_8);
    assertThatThrownBy(lines::next)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 1", "1,048,576 characters");
    assertThat(lines.next()).isEqualTo("next");
    assertThat(lines.next()).isNull();
  }

  @Test
  void jsonIsReadWithTabsEscapesAndNoSpaces() {
    Value line = Yaml.parse("{\"a\\/\\u00e9\\ud83d\\ude00\":\t[1,0,\"2e-1\"],\"b\":null}", "in");
    assertThat(line.get("a/é😀").numbers()).containsExactly(1, 0, 0.2);
    assertThat(line.get("b").isNull()).isTrue();
    assertThat(line.get("b").origin()).isEqualTo("in:1");
  }

  private static LineReader reader(String text, Charset charset) throws IOException {
    return new LineReader(new ByteArrayInputStream(text.getBytes(charset)));
  }
}
