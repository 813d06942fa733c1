package dev.cover.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cover.Status;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.SignatureStatus;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.RandomRoadmaps;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageTest {
  private static final String AWKWARD = "</script><img src=x> /*SCRIPT*/ it's $(b) é";

  /** Uses the page as a reader would, and logs what it shows after each step. */
  private static final String READER =
      """
      <script>
      (async () => {
        while (!byId('answer').textContent) await new Promise((wake) => setTimeout(wake, 20));
        let seed = 1;
        const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
        const pick = (selector) => {
          const all = document.querySelectorAll(selector);
          return all[Math.floor(random() * all.length)];
        };
        const change = (input, type, values) => Object.assign(input, values).dispatchEvent(new Event(type));
        const drag = (canvas) => {
          const box = canvas.getBoundingClientRect();
          for (const type of ['pointerdown', 'pointerup']) {
            const [clientX, clientY] = [box.left + random() * box.width, box.top + random() * box.height];
            canvas.dispatchEvent(new PointerEvent(type, { pointerId: 1, clientX, clientY }));
          }
        };
        const pictures = () => [...document.querySelectorAll('#maps canvas')].map((c) => c.toDataURL());
        const first = pictures();
        for (let step = 0; step < 60; step++) {
          const slider = pick('#maps input[type=range]');
          if (step % 10 === 1) change(byId('start'), 'change', { value: Math.floor(random() * 3) - 1 });
          else if (step % 5 === 2) change(pick('input[type=checkbox]'), 'change', { checked: true });
          else if (step % 4 === 3 && step > 45) pick('#losses button').click();
          else if (step % 3 === 0) change(slider, 'input', { value: +slider.min + random() * (slider.max - slider.min) });
          else drag(pick('#maps canvas'));
          console.log(`${byId('command').textContent} => ${byId('answer').textContent}`);
        }
        console.log(`redrawn ${pictures().filter((picture, i) => picture !== first[i]).length}`);
        console.log(`${document.images.length} images; ${document.title}; ${pick('#figures').textContent}`);
        console.log('done');
      })();
      </script>
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"12, 16000000", "150, 150000"})
  void inChromiumThePageAnswersAsTheLookupDoes(int paths, int maxTreeBytes) throws Exception {
    assumeTrue(Chromium.find().isPresent(), "chromium is not installed");
    StoredRoadmap roadmap = roadmap(paths);
    String html = Page.of(roadmap, "my cell.cover", List.of(), maxTreeBytes);
    Path page = Files.writeString(folder.resolve("page.html"), html + READER);
    List<String> lines = Chromium.consoleOf(page, folder);

    assertThat(lines).hasSize(63).endsWith("done");
    PathQuery query = new PathLookup(roadmap.scene(), roadmap.pathTasks().getFirst()).newQuery();
    Set<Status> seen = new HashSet<>();
    for (String line : lines.subList(0, 60)) {
      int arrow = line.indexOf(" => ");
      ask(query, shellWords(line.substring(0, arrow)));
      Status status = query.solve();
      seen.add(status);
      assertThat(line.substring(arrow + 4))
          .as(line)
          .startsWith(status.label() + ": ")
          .contains(
              status == Status.SOLVED
                  ? " by path " + query.path() + ";"
                  : query.answer().message());
    }
    assertThat(seen).hasSizeGreaterThan(2).contains(Status.SOLVED);
    assertThat(lines.get(60)).matches("redrawn [45]");
    assertThat(lines.get(61)).startsWith("0 images; COVER report: " + AWKWARD).contains("62.50 %");
  }

  @Test
  void inChromiumARoadmapWithNoObstacleAndNoPathStillHasAPage() throws Exception {
    assumeTrue(Chromium.find().isPresent(), "chromium is not installed");
    String html =
        Page.of(RandomRoadmaps.of(RandomRoadmaps.scene(""), 0, 1), "cell.cover", List.of());
    String reader =
        """
        <script>
        setInterval(() => {
          if (!byId('answer').textContent) return;
          console.log(byId('losses').querySelector('li').children[1].textContent);
          console.log('done');
        }, 20);
        </script>
        """;
    assertThat(
            Chromium.consoleOf(
                Files.writeString(folder.resolve("page.html"), html + reader), folder))
        .containsExactly("the roadmap has no path in 100.00 % of arrangements", "done");
  }

  @Test
  void aLargeMeshIsDrawnWithFewTriangles() {
    int side = 200;
    double[] vertices =
        IntStream.range(0, side * side)
            .mapToObj(v -> DoubleStream.of(v % side, Math.floorDiv(v, side), Math.sin(v)))
            .flatMapToDouble(point -> point.map(millimetres -> millimetres / 1000))
            .toArray();
    int[] triangles =
        IntStream.range(0, side * (side - 1) - 1)
            .flatMap(v -> IntStream.of(v, v + 1, v + side))
            .toArray();
    PageGeometry geometry = new PageGeometry(RandomRoadmaps.scene("").robot());
    int number = geometry.number(new Shape.Mesh(vertices, triangles, false));
    Value drawn = Yaml.parse(geometry.shapes().get(number).toString(), "the shape");
    assertThat(drawn.get("triangles").items()).hasSizeBetween(900, 9000);
    assertThat(Arrays.stream(drawn.get("vertices").numbers()).max().orElseThrow())
        .isBetween(0.19, 0.2);
  }

  @Test
  void thePageNeedsNothingElseAndHoldsUsersTextOnlyAsData() {
    String html = Page.of(roadmap(12), AWKWARD, List.of());
    assertThat(html)
        .doesNotContain("<img", "http:", "https:", "href=")
        .containsOnlyOnce("'use strict'");
  }

  @Test
  void largeTreesAreThinnedToFit() {
    StoredRoadmap roadmap = roadmap(150);
    assertThat(SliceLevels.fitting(roadmap, 16_000_000).getLast().z()).isEmpty();
    SliceLevels few = SliceLevels.fitting(roadmap, 1).getLast();
    PoseTree tree = roadmap.pathTasks().getFirst().trees().getLast();
    int whole = new PageTree(tree, new SliceLevels(new double[0], new double[0])).size();
    assertThat(new PageTree(tree, few).size()).isLessThan(2 * whole / 3);
  }

  @Test
  void aLossIsTheShareOfItsObstaclesRegionThatCausesIt() {
    Scene scene =
        RandomRoadmaps.scene(
            "  ball: {sphere: {radius: 0.05}, region: {x: [0, 1], y: [0, 1], z: 0.05}}");
    PathRoadmap task = RandomRoadmaps.of(scene, 12, 3000).pathTasks().getFirst();
    CoverageLosses losses =
        new CoverageLosses(
            new PathLookup(scene, task), List.of(new SliceLevels(new double[0], new double[0])));
    CoverageLosses.Cause cause = new CoverageLosses.Cause(Status.GOALS_BLOCKED, List.of(0));
    double fraction =
        IntStream.range(0, 250_000)
                .mapToObj(
                    i -> new double[] {(i % 500 + 0.5) / 500, (Math.floorDiv(i, 500) + 0.5) / 500})
                .map(task.trees().getFirst()::signatureAt)
                .filter(blocked -> SignatureStatus.of(task, blocked, -1) == Status.GOALS_BLOCKED)
                .count()
            / 250_000.0;
    assertThat(fraction).isGreaterThan(0.002);
    assertThat(losses.fraction(cause)).isCloseTo(fraction, within(0.001));
    assertThat(losses.gainWithout(0))
        .isCloseTo(losses.ranked(9, 9).stream().mapToDouble(losses::fraction).sum(), within(1e-9));
    assertThat(losses.describe(cause)).isEqualTo("ball blocks both goals");
  }

  private static StoredRoadmap roadmap(int paths) {
    Scene plain = RandomRoadmaps.scene(RandomRoadmaps.OBSTACLES);
    List<Movable> movable = new ArrayList<>(plain.movable());
    Movable ball = movable.get(2);
    movable.set(2, new Movable("-" + AWKWARD, ball.shape(), ball.region(), 0));
    Scene scene = new Scene(AWKWARD, "", plain.robot(), plain.clearance(), movable, plain.tasks());
    return RandomRoadmaps.of(scene, paths, 1500);
  }

  /** The words of a command, as a real shell splits them. */
  private static List<String> shellWords(String command) throws IOException {
    Process shell = new ProcessBuilder("sh").start();
    try (var script = shell.outputWriter(StandardCharsets.UTF_8)) {
      script.write("printf '%s\\n' " + command);
    }
    return new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
        .lines()
        .toList();
  }

  private static void ask(PathQuery query, List<String> words) {
    assertThat(words)
        .startsWith("./cover", "plan", "--task=pick")
        .containsSequence("--", "my cell.cover");
    query.question().reset();
    if (words.get(3).startsWith("--joints=")) {
      query.question().fromJoints(numbersOf(words.get(3)));
    }
    for (String word : words.subList(words.indexOf("--") + 2, words.size())) {
      ObstaclePoseSlot slot =
          query
              .question()
              .obstacle(query.lookup().obstacleIndex(word.substring(0, word.lastIndexOf('='))));
      if (word.endsWith("=absent")) {
        slot.setAbsent();
      } else {
        double[] pose = Arrays.copyOf(numbersOf(word), 4);
        slot.set(pose[0], pose[1], pose[2], pose[3]);
      }
    }
  }

  private static double[] numbersOf(String word) {
    return Numbers.parseAll(word.substring(word.lastIndexOf('=') + 1).replace(',', ' '), word);
  }
}
