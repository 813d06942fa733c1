package dev.cover.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XmlTest {
  @TempDir Path folder;

  @Test
  void neverReadsAFileThatADocumentNames() throws IOException {
    String text = Files.writeString(folder.resolve("other.txt"), "outside").toUri().toString();
    String dtd =
        Files.writeString(folder.resolve("other.dtd"), "<!ATTLIST a b CDATA 'outside'>")
            .toUri()
            .toString();
    assertThat(Xml.parse("<!DOCTYPE a SYSTEM '" + dtd + "'><a/>", "a.xml").attributes()).isEmpty();
    for (String document :
        List.of(
            "<!DOCTYPE a [<!ENTITY e SYSTEM '" + text + "'>]><a>&e;</a>",
            "<!DOCTYPE a [<!ENTITY % e SYSTEM '" + dtd + "'>%e;]><a/>",
            "<!DOCTYPE a [<!ENTITY e 'ee'>]><a>&e;</a>")) {
      assertThatThrownBy(() -> Xml.parse(document, "a.xml"))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("a.xml:1", "is not read");
    }
  }

  @Test
  void followsAMarkOrADeclaredCodePage() {
    String document = "\n<?xml version='1.0' encoding='ISO-8859-1'?>\n<a b='é &amp;'/>";
    for (byte[] bytes : List.of(document.getBytes(ISO_8859_1), document.getBytes(UTF_16))) {
      Element root = Xml.parse(Xml.decode(bytes), "a.xml");
      assertThat(root.attribute("b")).isEqualTo("é &");
      assertThat(root.line()).isEqualTo(3);
    }
  }

  @Test
  void refusesWhatIsMalformedOrTooDeep() {
    assertThatThrownBy(() -> Xml.parse("<a>\n<b></a>", "a.xml"))
        .hasMessageContaining("a.xml:2: malformed");
    assertThatThrownBy(() -> Xml.parse("<a>".repeat(1000), "a.xml"))
        .hasMessageContaining("64 levels");
  }
}
