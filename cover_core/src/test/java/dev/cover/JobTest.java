package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.audit.Audit;
import dev.cover.internal.audit.Findings;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs as a user of the library meets them, from a roadmap that has been through its file. */
class JobTest {
  private static final String SCENE =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
      movable:
        block: {box: {size: [0.04, 0.04, 0.05]}, count: 3, region: {x: [0.4, 0.6], y: [-0.3, 0], z: 0.025}, tolerance: 0.001}
        post: {cylinder: {radius: 0.02, height: 0.25}, region: {x: [0.6, 0.7], y: [-0.3, 0], z: 0.125}, tolerance: 0.002}
        tray:
          parts:
            - {box: {size: [0.24, 0.2, 0.01]}, xyz: [0, 0, 0.005]}
            - {box: {size: [0.01, 0.2, 0.03]}, xyz: [0.115, 0, 0.015]}
          region: {x: [0.38, 0.42], y: 0.35, z: 0, yaw: [-0.3, 0.3]}
          tolerance: 0.001
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      x-pick: &pick
        object: block
        support: table
        grasps:
          top: {xyz: [0, 0, 0.01], rpy: [3.14159265, 0, 0], closed: 0.02}
        approach: 0.05
        lift: 0.03
      tasks:
        stack:
          from: [home]
          to: [home]
          moves:
            - pick: *pick
              place:
                support: tray
                spots:
                  pile: {xyz: [-0.05, 0, 0.035], repeat: {count: [1, 1, 2], pitch: [0, 0, 0.05]}}
                  side: {xyz: [0.05, 0, 0.035]}
                lower: 0.03
                retreat: 0.05
        clear:
          from: [home]
          to: [home]
          moves:
            - pick: *pick
              place:
                support: table
                spots:
                  hole: {xyz: [0.2, -0.45, 0.2], yaw: [-3.1416, 3.1416], chute: true}
                lower: 0.02
                retreat: 0.05
      """;
  private static final double[] NEAR = {0.42, -0.05, 0.025};
  private static final double[] MIDDLE = {0.5, -0.28, 0.025};
  private static final double[] FAR = {0.58, -0.1, 0.025};
  private static final double[] ON_PILE = {0.35, 0.35, 0.035};

  @TempDir static Path folder;
  private static Roadmap roadmap;

  @BeforeAll
  static void buildOnce() throws IOException {
    build(SCENE).save(folder.resolve("job.cover"));
    roadmap = Roadmap.load(folder.resolve("job.cover"));
  }

  @Test
  void eachObjectGoesToASpotOfTheTrayWhereItStandsLayerByLayer() {
    Planner planner = stack(NEAR, MIDDLE, FAR).place("tray", 0.4, 0.35, 0, 0.2);

    assertThat(planner.plan()).as(planner::message).isEqualTo(Status.SOLVED);
    Job job = planner.job();
    assertThat(job.left()).isEmpty();
    assertThat(job.transfers()).extracting(Job.Transfer::index).containsExactlyInAnyOrder(0, 1, 2);
    assertThat(spots(job)).hasSize(3).endsWith("pile_0_0_1");
    assertThat(job.transfers().get(spots(job).indexOf("pile_0_0_1")).placed())
        .containsExactly(
            new double[] {0.4 - 0.05 * Math.cos(0.2), 0.35 - 0.05 * Math.sin(0.2), 0.085, 0.2},
            within(3e-4));
    assertThat(job.transfers().get(1).reachMotion().orElseThrow().start())
        .isEqualTo(spots(job).getFirst());
    assertThat(job.returnMotion().orElseThrow().goal()).isEqualTo("home");
  }

  @Test
  void anObjectThatIsBlockedIsLeftWithItsCauseAndTheRestAreMoved() {
    Planner planner = stack(NEAR, FAR).place("post", 0.62, -0.1, 0.125);

    assertThat(planner.plan()).isEqualTo(Status.PARTIAL);
    assertThat(planner.job().transfers()).extracting(Job.Transfer::index).containsExactly(0);
    Job.Left left = planner.job().left().getFirst();
    assertThat(left.index()).isOne();
    assertThat(left.message()).contains("post");
    assertThat(planner.placeAll("block", List.of(FAR)).plan()).isEqualTo(Status.UNCOVERED);
    assertThatThrownBy(planner::job).hasMessageContaining("post");
  }

  @Test
  void anObjectOnASpotFillsItAndWithNoneWaitingTheJobIsDone() {
    Planner planner = stack(ON_PILE, NEAR, MIDDLE);

    assertThat(planner.plan()).isEqualTo(Status.SOLVED);
    assertThat(spots(planner.job())).containsExactlyInAnyOrder("pile_0_0_1", "side");
    for (List<double[]> blocks : List.of(List.of(ON_PILE), List.<double[]>of())) {
      assertThat(planner.placeAll("block", blocks).plan()).isEqualTo(Status.SOLVED);
      assertThat(planner.job().transfers()).isEmpty();
      assertThat(planner.job().returnMotion()).isEmpty();
    }
    assertThat(stack(new double[] {0.4, 0.42, 0.035}).plan()).isEqualTo(Status.OUT_OF_REGION);
  }

  @Test
  void anObjectThatNarrowlyMissesASpotIsToldWhichAndByHowMuch() {
    Planner planner = stack(new double[] {0.362, 0.35, 0.035}, NEAR);

    assertThat(planner.plan()).isEqualTo(Status.OUT_OF_REGION);
    assertThat(planner.message()).contains("12.0 mm off the spot pile_0_0_0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {x: [0, 1], y: [-1, 1], z: [0, 1]}       | region of 'tray'  | z: [-0.001, 0.001]
          {x: [0.35, 1], y: [-1, 1], z: [-1, 1]}   | spot 'pile_0_0_0' | x: [0.326,
          {x: [0, 1], y: [-1, 0.36], z: [-1, 1]}   | spot 'pile_0_0_0' | 0.369]
          """)
  void aWorkcellOutsideWhichAnObjectMayStandIsRefused(String box, String what, String remedy) {
    assertThatThrownBy(() -> build(SCENE + "workcell: " + box))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(what, remedy);
  }

  @ParameterizedTest
  @CsvSource({"0.2, 0", "-0.45, 1"})
  void aChuteThatIsNotOverItsSupportIsWarnedOf(String x, int count) {
    List<String> warnings = new ArrayList<>();

    SceneReader.parse(
        SCENE.replace("hole: {xyz: [0.2", "hole: {xyz: [" + x), "job.yaml", warnings::add);

    assertThat(warnings).filteredOn(text -> text.contains("not over 'table'")).hasSize(count);
  }

  @Test
  void aLayerWithNothingUnderItIsRefused() {
    Planner planner = stack(new double[] {0.35, 0.35, 0.085}, NEAR);

    assertThat(planner.plan()).isEqualTo(Status.INVALID);
    assertThat(planner.message()).contains("none is on pile_0_0_0");
  }

  @Test
  void aChuteIsNeverFilled() {
    Planner planner = roadmap.planner("clear").absent("post").absent("tray");

    assertThat(planner.placeAll("block", List.of(NEAR, MIDDLE, FAR)).plan())
        .isEqualTo(Status.SOLVED);
    assertThat(spots(planner.job())).containsExactly("hole", "hole", "hole");
  }

  @Test
  void aJobBeginsAtAnyJointsWithAnObjectInTheHand() {
    Planner planner =
        stack(NEAR, MIDDLE).from(0.2, -0.4, 0, -2.2, 0, 1.8, 0.9).holding("block", "top", 0);

    assertThat(planner.plan()).as(planner::message).isEqualTo(Status.SOLVED);
    assertThat(planner.job().transfers())
        .extracting(transfer -> transfer.reachMotion().isPresent())
        .containsExactly(false, true, true);
  }

  @Test
  void moreObjectsThanTheCountAreRefused() {
    assertThatThrownBy(() -> stack(NEAR, MIDDLE, FAR, ON_PILE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("block");
  }

  @Test
  void theAuditFindsNoFaultInItsJobs() {
    Findings findings = Audit.of(RoadmapFile.read(folder.resolve("job.cover")), 24, 1);

    assertThat(findings.violations()).isEmpty();
    assertThat(findings.solved()).isGreaterThan(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          side: {xyz: [0.05, 0, 0.035]} | side: {xyz: [-0.05, 0.046, 0.035]} | side
          side: {xyz: [0.05, 0, 0.035]} | side: {xyz: [0.05, 0, 0.085], rests_on: [side]} | rest on itself
          side: {xyz: [0.05, 0, 0.035]} | side: {xyz: [0.05, 0, 0.05]} | would float
          pitch: [0, 0, 0.05]           | pitch: [0, 0, 0.04]          | would lie in the object on
          pitch: [0, 0, 0.05]           | pitch: [0, 0, 0]             | give their distance
          count: 3                      | count: 2.5                   | 2.5
          """)
  void aPatternThatCannotBeIsRefusedByName(String piece, String replacement, String words) {
    assertThat(SCENE).contains(piece);
    assertThatThrownBy(() -> build(SCENE.replace(piece, replacement)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  private static Roadmap build(String scene) throws IOException {
    return new RoadmapBuilder(Files.writeString(folder.resolve("job.yaml"), scene))
        .target(0.5)
        .build();
  }

  private static Planner stack(double[]... blocks) {
    return roadmap
        .planner("stack")
        .absent("post")
        .place("tray", 0.4, 0.35, 0, 0)
        .placeAll("block", Arrays.asList(blocks));
  }

  private static List<String> spots(Job job) {
    return job.transfers().stream().map(Job.Transfer::spot).toList();
  }
}
