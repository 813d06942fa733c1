package dev.cover.internal.ros.rcl;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          typedef struct } a_t { int x;                                                    | do not define
          typedef struct a_s { a_t again; } a_t;                                           | holds itself
          typedef b_t c_t;~typedef c_t b_t;~typedef struct a_s { b_t x; } a_t;             | do not define
          typedef struct a_s { double x[999999]; } a_t;                                    | too large
          typedef struct a_s { RCL_ALIGNAS(99999999999) int x; } a_t;                      | not plain C
          """)
  void aDamagedHeaderIsRefused(String lines, String cause, @TempDir Path prefix)
      throws IOException {
    Path folder = Files.createDirectories(prefix.resolve("include/a"));
    Files.writeString(folder.resolve("a.h"), lines.replace('~', '\n'));
    Headers headers = new Headers(List.of(prefix));
    headers.read("a/a.h");
    assertThatThrownBy(() -> headers.struct("a_t"))
        .isInstanceOf(RclException.class)
        .hasMessageContaining(cause);
  }
}
