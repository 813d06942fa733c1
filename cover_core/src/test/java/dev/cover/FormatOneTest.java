package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A roadmap and a scene that release 1.0 wrote and read, with the answers that it gave. */
class FormatOneTest {
  static final Path FOLDER = Path.of("src/test/resources/format-1");

  private static final Roadmap ROADMAP = Roadmap.load(FOLDER.resolve("cell.cover"));

  @Test
  void theRoadmapGivesTheRecordedAnswersAndTheyAreFreeInTheScene() throws IOException {
    Scene scene = SceneReader.read(FOLDER.resolve("cell.yaml"), _ -> {});
    Set<Status> seen = new HashSet<>();
    for (String line : Files.readAllLines(FOLDER.resolve("answers.jsonl"))) {
      Value recorded = Yaml.parse(line, "answers.jsonl");
      String task = recorded.get("task").text();
      Planner planner = ROADMAP.planner(task);
      List<PlacedObstacle> placed = new ArrayList<>();
      for (Movable obstacle : scene.movable()) {
        double[] pose = Arrays.copyOf(recorded.get("obstacles").get(obstacle.name()).numbers(), 4);
        planner.place(obstacle.name(), pose[0], pose[1], pose[2], pose[3]);
        placed.add(PlacedObstacle.of(obstacle, pose, scene.clearance()));
      }
      Status status = planner.plan();
      seen.add(status);
      assertThat(status.label()).as(line).isEqualTo(recorded.get("status").text());
      if (status == Status.SOLVED) {
        Motion motion = planner.motion();
        assertThat((double) motion.path()).isEqualTo(recorded.get("path").number());
        assertThat(motion.goal()).isEqualTo(recorded.get("goal").text());
        assertThat(motion.time(motion.points() - 1)).isEqualTo(recorded.get("seconds").number());
        World world = World.of(scene.tasks().get(ROADMAP.tasks().indexOf(task)), scene.clearance());
        assertFree(motion, new CollisionChecker(world.with(placed)));
      }
    }
    assertThat(seen)
        .contains(Status.SOLVED, Status.START_BLOCKED, Status.GOALS_BLOCKED, Status.OUT_OF_REGION);
  }

  @Test
  void aPlannerHandsOutAMotionOnlyForTheQuestionThatWasSolved() {
    Planner planner = ROADMAP.planner("pick").absent("bottle").absent("carton").to(List.of("left"));
    assertThat(planner.from(0, -0.785, 0, -2.356, 0, 1.571, 0.785).plan()).isEqualTo(Status.SOLVED);
    Motion motion = planner.motion();
    assertThat(planner.isFree(motion)).isTrue();

    planner.place("bottle", 0.5, 0.2, 0.15, 0, 0, 0, 1);
    assertThatThrownBy(planner::motion).isInstanceOf(IllegalStateException.class);
    assertThat(planner.isFree(motion)).isFalse();
    assertThat(planner.plan()).isEqualTo(Status.GOALS_BLOCKED);
    assertThatThrownBy(planner::motion).hasMessageContaining("bottle blocks left");
    assertThat(planner.reset().plan()).isEqualTo(Status.INVALID);
    assertThatThrownBy(() -> ROADMAP.planner("carry").isFree(motion))
        .hasMessageContaining("another task");
  }

  @Test
  void unknownNamesAreRefused() {
    assertThatThrownBy(() -> ROADMAP.planner("pik")).hasMessageContaining("did you mean 'pick'");
    assertThatThrownBy(() -> ROADMAP.planner("pick").absent("botle"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("unknown obstacle 'botle'");
  }

  /** It runs in a JVM of its own, without flags, as a user's program would. */
  @Test
  void theDocumentedExampleCompilesAndRuns(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("../docs/library.md"));
    int from = page.indexOf("```java") + "```java".length();
    Files.writeString(
        folder.resolve("Example.java"), page.substring(from, page.indexOf("```", from)));
    Files.copy(FOLDER.resolve("cell.cover"), folder.resolve("cell.cover"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process example =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), "Example.java")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(example.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(output).matches("to (left|right) in [0-9.]+ s\n");
    assertThat(example.waitFor()).isZero();
  }

  private static void assertFree(Motion motion, CollisionChecker checker) {
    double[] q = new double[ROADMAP.jointNames().size()];
    for (int point = 0; point < motion.points(); point++) {
      for (int joint = 0; joint < q.length; joint++) {
        q[joint] = motion.position(point, joint);
      }
      assertThat(checker.contact(q)).isEmpty();
    }
  }
}
