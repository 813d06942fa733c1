package dev.cover.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.Status;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.SmallFetch;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.TestScenes;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What holds for a query of either kind. */
class AskingTest {
  private static final double[] BRICK = {0.5, 0, 0.04, 0};
  private static final List<double[]> ARRANGEMENT = Arrays.asList(null, BRICK);

  private static final StoredRoadmap PLAIN =
      RoadmapBuilder.build(
          TestScenes.parse(
              """
              robot: panda
              clearance: 0.005
              movable:
                post: {sphere: {radius: 0.03}, region: {x: [1.5, 1.6], y: 0, z: 0.1}}
                brick: {sphere: {radius: 0.03}, region: {x: [0.49, 0.51], y: 0, z: 0.04}}
              poses:
                home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
                aside: {joints: [0.3, -0.785, 0, -2.356, 0, 1.571, 0.785]}
              tasks:
                turn: {from: [home], to: [aside]}
              """),
          BuildOptions.defaults(),
          BuildListener.SILENT);

  private static final Lookup PATHS = Lookup.of(PLAIN.scene(), PLAIN.tasks().getFirst());
  static final List<Lookup> KINDS = List.of(PATHS, SmallFetch.LOOKUP);

  @ParameterizedTest
  @FieldSource("KINDS")
  void aPlanRunsFromAStartToAGoal(Lookup lookup) {
    Query query = lookup.newQuery();
    Plan plan = query.askAmong(ARRANGEMENT).plan();
    assertThat(plan.start()).isEqualTo("home");
    assertThat(plan.goal()).isEqualTo(lookup.taskRoadmap().goals().getFirst().name());
    assertThat(query.question().objects()).hasSize(2).first().isNull();
    assertThat(query.question().objects().getLast().xyzYaw()).containsExactly(BRICK);
  }

  @ParameterizedTest
  @FieldSource("KINDS")
  void aBadQuestionIsRefusedUntilItIsMended(Lookup lookup) {
    Query query = lookup.newQuery();
    Question question = query.question();
    assertRefused(query, Status.INVALID, "post has no pose");
    question.place(Arrays.asList(null, new double[] {2, 0, 0.04, 0}));
    assertRefused(query, Status.OUT_OF_REGION, "outside its region");
    question.place(ARRANGEMENT);
    question.toGoals(List.of("nowhere"));
    assertRefused(query, Status.INVALID, "unknown goal 'nowhere'");
    question.toGoals(List.of());
    question.using(List.of("sideways"), List.of());
    assertRefused(query, Status.INVALID, "grasp");
    question.using(List.of(), List.of("corner"));
    assertRefused(query, Status.INVALID, "spot");
    question.using(List.of(), List.of());
    question.fromJoints(new double[] {1, -0.785, 0, -2.356, 0, 1.571, 0.785});
    assertRefused(query, Status.NOT_AT_START, "the nearest, home");
    question.fromAnyStart();
    assertThat(query.ask().status()).isEqualTo(Status.SOLVED);
  }

  @Test
  void everyQueryGetsTheOnePlanOfAStoredPath() {
    Answer answer = PATHS.newQuery().askAmong(ARRANGEMENT);
    assertThat(PATHS.newQuery().askAmong(ARRANGEMENT)).isSameAs(answer);
    assertThat(answer.plan().firstMove().trajectory())
        .isSameAs(((PathRoadmap) PATHS.taskRoadmap()).paths().getFirst().trajectory());
  }

  @Test
  void onlyASingleMotionIsPlannedFromScratchOrRunBack() {
    double[] elsewhere = {1, -0.785, 0, -2.356, 0, 1.571, 0.785};
    List<Query> queries =
        List.of(
            PATHS.newQuery(),
            PATHS.newReverseQuery(),
            SmallFetch.LOOKUP.newQuery(),
            SmallFetch.LOOKUP.newReverseQuery());
    for (Query query : queries) {
      query.question().place(ARRANGEMENT);
      query.question().fromJoints(elsewhere);
    }
    assertThat(queries)
        .map(query -> query.ask(Duration.ofMinutes(1)).status())
        .containsExactly(Status.SOLVED, Status.SOLVED, Status.NOT_AT_START, Status.INVALID);
  }

  @Test
  void onlyTheCoverageOfStoredPathsIsProved() {
    assertThat(KINDS)
        .map(lookup -> lookup.taskRoadmap().coverage() instanceof Coverage.Proved)
        .containsExactly(true, false);
  }

  private static void assertRefused(Query query, Status status, String words) {
    Answer answer = query.ask();
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.message()).contains(words);
    assertThat(answer.plan()).isNull();
  }
}
