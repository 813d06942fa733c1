package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Building, the way back and planning from scratch, through the public API alone. */
class PlannerTest {
  private static final Roadmap ROADMAP = Roadmap.load(FormatOneTest.FOLDER.resolve("cell.cover"));
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Test
  void theWayBackStartsWhereTheWayThereEnds() {
    Planner forward = emptied(ROADMAP.planner("pick"));
    assertThat(forward.plan()).isEqualTo(Status.SOLVED);
    Motion there = forward.motion();
    Planner reverse = emptied(ROADMAP.reversePlanner("pick"));
    assertThat(reverse.from(at(there, 0)).plan()).isEqualTo(Status.NOT_AT_START);
    assertThat(reverse.message())
        .startsWith("the arm is not at any goal of pick: the arm is up to");

    assertThat(reverse.from(at(there, there.points() - 1)).plan()).isEqualTo(Status.SOLVED);
    Motion back = reverse.motion();
    assertThat(List.of(back.start(), back.goal())).containsExactly(there.goal(), there.start());
    assertThat(at(back, back.points() - 1)).isEqualTo(at(there, 0));
    assertThat(forward.isFree(back)).isTrue();

    assertThat(reverse.to(List.of(there.goal())).plan(PATIENCE)).isEqualTo(Status.INVALID);
    assertThat(reverse.message()).contains("in reverse, pick ends at [" + there.start());
  }

  @Test
  void anArmOffTheRoadmapIsPlannedForOnlyWhenTimeIsAllowed() {
    double[] aside = {0.3, -0.785, 0, -2.356, 0, 1.571, 0.785};
    for (Planner planner : List.of(ROADMAP.planner("pick"), ROADMAP.reversePlanner("pick"))) {
      emptied(planner).plan();
      Motion stored = planner.motion();
      planner.from(aside).to(List.of(stored.goal()));
      assertThat(planner.plan(Duration.ZERO)).isEqualTo(Status.NOT_AT_START);
      assertThat(planner.plan(PATIENCE)).isEqualTo(Status.SOLVED);
      Motion motion = planner.motion();
      assertThat(motion.path()).isEqualTo(-1);
      assertThat(motion.goal()).isEqualTo(stored.goal());
      assertThat(at(motion, 0)).isEqualTo(aside);
      assertThat(planner.message()).isEmpty();
      assertThat(planner.isFree(motion)).isFalse();

      assertThat(planner.plan()).isEqualTo(Status.NOT_AT_START);
      assertThatThrownBy(planner::motion).hasMessageContaining("the arm is");
      assertThat(planner.from(9, 0, 0, -1, 0, 1, 0).plan(PATIENCE)).isEqualTo(Status.INVALID);
      assertThat(planner.message()).contains("panda_joint1");
    }
  }

  @Test
  void aBuiltRoadmapAnswersAsItsSavedFileDoes(@TempDir Path folder) {
    Roadmap built =
        new RoadmapBuilder(FormatOneTest.FOLDER.resolve("cell.yaml"))
            .threads(1)
            .target(0.3)
            .build();
    built.save(folder.resolve("cell.cover"));
    Planner fresh = emptied(built.planner(""));
    Planner loaded = emptied(Roadmap.load(folder.resolve("cell.cover")).planner(""));
    assertThat(List.of(fresh.plan(), loaded.plan())).containsOnly(Status.SOLVED);
    assertThat(at(loaded.motion(), 1)).isEqualTo(at(fresh.motion(), 1));
    assertThatThrownBy(() -> built.save(folder)).isInstanceOf(BadInputException.class);
  }

  @Test
  void badSettingsAreRefused() {
    RoadmapBuilder builder = new RoadmapBuilder(Path.of("missing.yaml"));
    assertThatThrownBy(() -> builder.target(Double.NaN)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> builder.threads(0)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> builder.budget(Duration.ZERO)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(builder::build).hasMessageContaining("missing.yaml");
  }

  private static Planner emptied(Planner planner) {
    return planner.absent("bottle").absent("carton");
  }

  private static double[] at(Motion motion, int point) {
    return IntStream.range(0, 7).mapToDouble(joint -> motion.position(point, joint)).toArray();
  }
}
