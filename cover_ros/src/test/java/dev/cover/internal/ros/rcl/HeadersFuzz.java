package dev.cover.internal.ros.rcl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever a C header holds, it is laid out or refused. The class's name keeps it out of the
 * default run; docs/scenes.md has the command.
 */
class HeadersFuzz {
  @TempDir static Path prefix;

  static Stream<byte[]> headers() {
    return Stream.of(
        """
        #define N sizeof(inner_t)
        extern "C"
        {
        typedef enum kind_e { A, B } kind_t; // A comment.
        typedef int64_t time_t;
        typedef void (* done_t)(void *);
        typedef struct inner_s { bool flag; time_t at; } inner_t;
        typedef struct outer_s {
          /* Another. */ const char * name;
          RCL_ALIGNAS(8) uint8_t bytes[N];
          kind_t kind; inner_t inner[2]; done_t done;
        } outer_t;
        int call(outer_t all, const inner_t * one, double rate);
        }
        """
            .getBytes(UTF_8));
  }

  @MethodSource("headers")
  @FuzzTest(maxDuration = "40s")
  void header(byte[] data) throws IOException {
    Files.write(Files.createDirectories(prefix.resolve("include/a")).resolve("a.h"), data);
    Headers headers = new Headers(List.of(prefix));
    try {
      headers.read("a/a.h");
      headers.signature("call").ifPresent(letters -> assertThat(letters).matches("[wS?]*"));
      Headers.Struct struct = headers.struct("outer_t");
      assertThat(struct.offsets().values()).allMatch(at -> 0 <= at && at < struct.bytes());
    } catch (RclException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }
}
