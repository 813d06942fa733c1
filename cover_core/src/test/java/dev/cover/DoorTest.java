package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored paths are grown for the absence of an obstacle that is in the way wherever it stands. */
class DoorTest {
  private static final String SCENE =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
      movable:
        lid: {box: {size: [0.3, 0.3, 0.02]}, region: {x: LID_X, y: 0.3, z: 0.25}, tolerance: 0.002}
        post: {cylinder: {radius: 0.04, height: 0.5}, region: {x: [0.4, 0.6], y: 0, z: 0.25}, tolerance: 0.005}
      poses:
        out: {joints: [-0.9, 0.3, 0, -2.2, 0, 2.5, 0.785]}
        in: {joints: [0.6, 0.3, 0, -2.2, 0, 2.5, 0.785]}
      tasks:
        load: {from: [out], to: [in]}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"0.5", "[0.48, 0.52]"})
  void theWayIsCoveredWhileTheLidIsOffAndRefusedWhileItIsOn(String x, @TempDir Path folder)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    Planner planner =
        new RoadmapBuilder(Files.writeString(folder.resolve("lid.yaml"), SCENE.replace("LID_X", x)))
            .target(0.99)
            .onWarning(warnings::add)
            .build()
            .planner("load");

    assertThat(warnings).singleElement().asString().contains("solved only without lid");
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 100; i++) {
      planner.place("post", random.nextDouble(0.4, 0.6), 0, 0.25);
      assertThat(planner.absent("lid").plan()).isEqualTo(Status.SOLVED);
      assertThat(planner.place("lid", 0.5, 0.3, 0.25).plan()).isEqualTo(Status.GOALS_BLOCKED);
    }
  }
}
