package dev.cover.internal.ros.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefusalLogTest {
  @TempDir Path folder;

  private static Refusal refusal(String message, List<String> goals) {
    Request request =
        new Request(
            Request.Kind.PICK_PLACE,
            Request.Mode.GO_BACK,
            "",
            List.of(),
            goals,
            List.of(),
            List.of(),
            true,
            0,
            false,
            0);
    return new Refusal(
        Instant.EPOCH,
        "fetch",
        request,
        false,
        ResultCode.PATH_BLOCKED,
        "carry",
        message,
        Map.of("can", new double[] {1, 2, 3, 0}),
        null,
        null);
  }

  @Test
  void aClientsTextStaysInsideOneShortLine() throws IOException {
    RefusalLog log = new RefusalLog(folder, 1 << 20);
    log.accept(refusal("a \"b\"\n{", List.of()));
    log.accept(refusal("x".repeat(1_000_000), Collections.nCopies(100_000, "y")));
    log.flush();

    List<String> lines = Files.readAllLines(folder.resolve("refusals.jsonl"));
    assertThat(lines).hasSize(2).allSatisfy(line -> assertThat(line).hasSizeLessThan(2000));
    assertThat(lines.getFirst())
        .contains(
            "\"mode\":\"PUT_BACK\"",
            "\"message\":\"a \\\"b\\\"\\n{\"",
            "\"can\":[1.0,2.0,3.0,0.0]");
  }

  @Test
  void theNewestLinesAreKeptInABoundedSize() throws IOException {
    RefusalLog log = new RefusalLog(folder, 2000);
    for (int i = 0; i < 300; i++) {
      log.accept(refusal("number " + i, List.of()));
    }
    log.flush();

    assertThat(folder.toFile().listFiles()).hasSize(2).allMatch(file -> file.length() < 2300);
    assertThat(Files.readAllLines(folder.resolve("refusals.jsonl")).getLast())
        .contains("number 299");
  }
}
