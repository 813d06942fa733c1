package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.internal.audit.Audit;
import dev.cover.internal.audit.Findings;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.geometry.Body;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A hand like Robotiq's: one joint turns, the others mimic it, and the pads move on an arc. */
class LinkageGripperTest {
  private static final Path CELL = Path.of("src/test/resources/linkage/cell.yaml");
  private static final Scene SCENE = SceneReader.read(CELL, _ -> {});
  private static final PickAndPlace JOB = SCENE.tasks().getFirst().moves().getFirst();

  /** The radius of the pads' arc. */
  private static final double CRANK = Math.hypot(0.04, 0.045);

  @Test
  void itIsOpenAtZeroAndItsPadsMoveNoFasterThanTheirCranks() {
    assertThat(JOB.opened()).isZero();
    assertThat(SCENE.robot().linkage().lever()).isBetween(CRANK, 1.05 * CRANK);
  }

  @Test
  void theSweepHoldsAPadAlongItsArcEvenIfItFindsNoObject() {
    Arm.Part pad =
        JOB.grasps().getFirst().closing().parts().stream()
            .filter(part -> part.link().equals("right_pad"))
            .findFirst()
            .orElseThrow();
    Body sweep = new Body();
    sweep.set(pad.solid());
    for (double angle = 0; angle <= 0.72; angle += 0.004) {
      // Along the crank, the pad's far outer edge leads.
      double y = -Math.sin(Math.atan2(0.04, 0.045) - angle);
      double z = Math.cos(Math.atan2(0.04, 0.045) - angle);
      double edge = CRANK + (-0.03 + 0.016) * y + (0.06 + 0.05) * z;
      assertThat(sweep.support(0, y, z) + pad.swelling()).isBetween(edge, edge + 2e-4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          closed: 0.49 | closed: 0.02    | stay 25.1 mm from 'can'; they meet it at 0.492
          closed: 0.49 | closed: 0.55    | before they reach 'closed'; they meet it at 0.492
          closed: 0.49 | closed: 28      | in radians
          [0, 0, 0.01] | [0, 0, -0.015]  | the fingers touch 'bench' as they close
          [0, 0, 0.01] | [0, 0, -0.0105] | the fingers touch 'bench' as they close
          [0, 0, 0.01] | [0, 0, 0.06]    | correct 'closed', or move the grasp
          """)
  void aGraspThatCannotFitIsRefusedWithTheRemedy(
      String right, String wrong, String message, @TempDir Path folder) throws IOException {
    for (String name : new String[] {"arm.urdf", "limits.yaml"}) {
      Files.copy(CELL.resolveSibling(name), folder.resolve(name));
    }
    Path scene = folder.resolve("cell.yaml");
    Files.writeString(scene, Files.readString(CELL).replace(right, wrong));

    assertThatThrownBy(() -> SceneReader.read(scene, _ -> {})).hasMessageContaining(message);
  }

  @Test
  void itsStoredCyclesKeepEveryRule(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("cell.cover");
    RoadmapFile.write(
        RoadmapBuilder.build(SCENE, BuildOptions.defaults().withTarget(0.5), BuildListener.SILENT),
        file);
    StoredRoadmap roadmap = RoadmapFile.read(file);
    Findings findings = Audit.of(roadmap, 12, 1);

    assertThat(roadmap.scene().robot().linkage()).isEqualTo(SCENE.robot().linkage());
    assertThat(findings.violations()).isEmpty();
    assertThat(findings.solved()).isGreaterThan(5);
  }
}
