package dev.cover.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cover.internal.cli.Run;
import dev.cover.internal.query.Answer;
import dev.cover.internal.roadmap.SmallFetch;
import dev.cover.internal.store.RoadmapFile;
import dev.cover.internal.text.Numbers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FetchPageTest {
  /**
   * Clicks across the map. It logs the command, the answer, and the object at each end of the
   * carry.
   */
  private static final String READER =
      """
      <script>
      const box = byId('fetch-map').getBoundingClientRect();
      for (let step = 0; step < 24; step++) {
        const { cycle } = report.fetchView.answer;
        const carry = cycle?.steps[1];
        const places = cycle ? [carry.begins, carry.begins + carry.seconds].map((t) => originOf(cycle.at(t, []).objects[1])) : [];
        console.log(`${byId('fetch-command').textContent}|${byId('fetch-answer').textContent}|${places.flat().join(' ')}`);
        if (step === 15) Object.assign(byId('arrangement'), { value: 2 }).dispatchEvent(new Event('change'));
        const [clientX, clientY] = [box.left + box.width * (0.3 + (step % 8) / 17), box.top + box.height * (0.35 + step / 80)];
        for (const type of ['pointerdown', 'pointerup']) {
          byId('fetch-map').dispatchEvent(new PointerEvent(type, { pointerId: 1, clientX, clientY }));
        }
      }
      console.log(`${document.images.length} images; ${byId('figures').textContent}`);
      console.log('done');
      </script>
      """;

  @TempDir Path folder;
  private Path file;
  private Path page;

  @BeforeEach
  void writeRoadmap() {
    file = folder.resolve("<img src=x>.cover");
    page = folder.resolve("page.html");
    RoadmapFile.write(SmallFetch.ROADMAP, file);
  }

  @Test
  void inChromiumThePageShowsAndPlaysWhatTheLookupAnswers() throws Exception {
    assumeTrue(Chromium.find().isPresent(), "chromium is not installed");
    Run run =
        Run.of("report", file, "post=0.55,-0.17,0.125", "brick=0.48,0.04,0.04,0.1", "-o", page);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Files.size(page)).isLessThan(3_000_000);

    List<String> lines =
        Chromium.consoleOf(Files.writeString(page, Files.readString(page) + READER), folder);

    assertThat(lines).hasSize(26).endsWith("done");
    assertThat(lines.getFirst())
        .startsWith(
            "./cover plan --task=fetch '<img src=x>.cover' post=0.55,-0.17,0.125 brick=0.48,0.04,0.04,0.1|");
    assertThat(lines.get(24)).startsWith("0 images; Coverage").contains("confidence");
    assertThat(lines.stream().distinct().count()).isGreaterThan(20);
    assertThat(lines)
        .anyMatch(line -> line.contains("|solved"))
        .anyMatch(line -> line.contains("|uncovered"));
    for (String line : lines.subList(0, 24)) {
      String[] parts = line.split("\\|", -1);
      double[] brick = pose(parts[0], "brick");
      Answer answer = SmallFetch.solve(pose(parts[0], "post"), brick);
      assertThat(parts[1]).startsWith(answer.status().label() + ": ").contains(answer.message());
      if (answer.plan() != null) {
        assertThat(parts[1]).contains("with grasp above and spot middle");
        assertThat(Numbers.parseAll(parts[2], line))
            .containsExactly(
                new double[] {brick[0], brick[1], brick[2], 0.3, 0.45, 0.09}, within(5e-4));
      }
    }
  }

  @Test
  void inChromiumAJobIsPlayedToItsSpotsAndItsCausesAreRanked() throws Exception {
    assumeTrue(Chromium.find().isPresent(), "chromium is not installed");
    String cycle =
        SmallFetch.SCENE.substring(
            SmallFetch.SCENE.indexOf("    pick:"), SmallFetch.SCENE.indexOf("    to:"));
    String moves =
        "    moves:\n      -\n"
            + cycle
                .indent(4)
                .replace(
                    "middle: {xyz: [0.3, 0.45, 0.09], yaw: 0.5}",
                    "row: {xyz: [0.25, 0.45, 0.09], repeat: {count: [2, 1, 1], pitch: [0.1, 0, 0]}}");
    Path scene =
        Files.writeString(
            folder.resolve("job.yaml"),
            SmallFetch.SCENE
                .replace(cycle, moves)
                .replace("0.08]}, region", "0.08]}, count: 2, region"));
    assertThat(Run.of("build", scene, "-o", file, "--target=0.5").status()).isZero();
    Run run =
        Run.of(
            "report",
            file,
            "post=absent",
            "brick=0.45,-0.1,0.04,0",
            "brick=0.55,0.05,0.04,0",
            "-o",
            page);
    assertThat(run.status()).as(run.err()).isZero();
    String reader =
        """
        <script>
        const { cycle } = report.fetchView.answer;
        console.log(byId('fetch-command').textContent);
        console.log(cycle.at(cycle.seconds, []).objects.slice(1).map((pose) => pose[3].toFixed(3)).sort().join(' '));
        console.log(byId('causes').textContent);
        console.log('done');
        </script>
        """;

    List<String> lines =
        Chromium.consoleOf(Files.writeString(page, Files.readString(page) + reader), folder);

    assertThat(lines.getFirst())
        .endsWith("post=absent brick=0.45,-0.1,0.04,0 brick=0.55,0.05,0.04,0");
    assertThat(lines.get(1)).isEqualTo("0.250 0.350");
    assertThat(lines.get(2)).contains("brick: the hand is blocked by post");
  }

  @Test
  void anArrangementThatCannotBeAskedIsRefusedAndNothingIsWritten() {
    Run.of("report", file, "post=absent", "-o", page).assertRefused("brick");
    Run.of("report", file, "post=absent", "brick=absent", "-o", page)
        .assertRefused("brick is absent");
    Run.of("report", file, "post=absent", "brick=2,0,0.04,0", "-o", page)
        .assertRefused("brick", "0.55");
    Run.of("report", Run.ROADMAP, "ball=absent", "-o", page)
        .assertRefused("no task that picks and places");

    assertThat(page).doesNotExist();
  }

  private static double[] pose(String command, String name) {
    String numbers = command.replaceAll(".* " + name + "=(\\S+).*", "$1");
    return Arrays.copyOf(Numbers.parseAll(numbers.replace(',', ' '), command), 4);
  }
}
