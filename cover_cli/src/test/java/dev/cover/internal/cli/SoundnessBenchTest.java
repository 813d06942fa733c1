package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoundnessBenchTest {
  @Test
  void aSoundRoadmapPasses() {
    Run run = Run.of("bench", "soundness", Run.ROADMAP, "--arrangements=2000", "--json");

    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.json().get("near_borders").number()).isEqualTo(1000);
    assertThat(run.json().get("violations").number()).isZero();
  }

  @Test
  void aRoadmapThatPromisesMoreClearanceThanItKeepsFails(@TempDir Path folder) {
    StoredRoadmap sound = RoadmapFile.read(Path.of(Run.ROADMAP));
    Scene scene = sound.scene();
    Scene roomier =
        new Scene(
            scene.name(),
            scene.source(),
            scene.robot(),
            scene.clearance() + 0.005,
            scene.movable(),
            scene.tasks());
    Path file = folder.resolve("false.cover");
    RoadmapFile.write(new StoredRoadmap(roomier, sound.seed(), sound.tasks()), file);
    Run run = Run.of("bench", "soundness", file, "--arrangements=2000");

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("it is called free, but has a slack of -");
  }

  @Test
  void noArrangementsIsRefused() {
    Run.of("bench", "soundness", Run.ROADMAP, "--arrangements=0")
        .assertRefused("--arrangements is 0");
  }
}
