package dev.cover.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.cycle.Fetching;
import dev.cover.internal.text.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PickAndPlaceCommandTest {
  @TempDir static Path folder;
  private static Path file;

  @BeforeAll
  static void build() throws IOException {
    file = folder.resolve("fetch.cover");
    Path scene =
        Files.writeString(
            folder.resolve("fetch.yaml"), Fetching.SCENE + "controller: {feedforward: true}\n");
    Run run = Run.of("build", scene, "-o", file, "--target", "0.98");
    assertThat(run.out())
        .as(run.err())
        .contains("sampled, not proved", "99 % confidence", "placements of the arm");
  }

  @Test
  void anAnswerHasItsThreeStepsWithEfforts() {
    Value answer = Run.of("plan", file, "post=absent", "brick=0.5,0.1,0.03,1", "--json").json();
    assertThat(answer.get("spot").text()).isEqualTo("middle");
    List<Value> steps = answer.items("steps");
    assertThat(steps)
        .extracting(step -> step.get("name").text())
        .containsExactly("reach", "carry", "return");
    assertThat(steps)
        .extracting(step -> step.get("fingers").number())
        .containsExactly(0.04, 0.02, 0.04);
    // At rest only a load needs an effort.
    assertThat(steps)
        .extracting(
            step ->
                Math.abs(
                        step.get("trajectory")
                            .items("points")
                            .getFirst()
                            .get("effort")
                            .numbers()[1])
                    > 0.5)
        .containsExactly(false, true, false);
  }

  @Test
  void aBatchAnswersEachLine() {
    String lines =
        """
        {"obstacles": {"post": null, "brick": [0.5, 0.1, 0.03, 1]}}
        {"obstacles": {"post": [0.5, 0.18, 0.125], "brick": [0.5, 0.1, 0.03, 0]}}
        {"obstacles": {"post": null, "brick": null}}
        """;
    Run run = Run.withInput(lines.getBytes(UTF_8), "plan", file, "--batch", "-");
    assertThat(run.jsonLines())
        .extracting(line -> line.get("status").text())
        .containsExactly("solved", "uncovered", "invalid");
  }

  @Test
  void aQuestionMayBeginAnywhereWithTheObjectInTheHand() {
    double[] q = {0.3, -0.5, 0, -2.2, 0, 1.7, 1};
    String joints = "\"joints\": " + Arrays.toString(q);
    String held = "\"held\": {\"object\": \"brick\", \"grasp\": \"above\", \"turn\": 0}";
    String lines =
        Stream.of(
                joints + ", " + held,
                held,
                joints + ", " + held.replace("brick", "post"),
                joints + ", " + held.replace("above", "below"),
                joints + ", " + held.replace("0}", "1}"),
                joints + ", " + held.replace("turn", "trun"))
            .map("{\"obstacles\": {\"post\": null}, %s}\n"::formatted)
            .collect(Collectors.joining());
    List<Value> answers =
        Run.withInput(lines.getBytes(UTF_8), "plan", file, "--batch", "-").jsonLines();

    List<Value> steps = answers.getFirst().items("steps");
    assertThat(steps).map(step -> step.get("name").text()).containsExactly("carry", "return");
    assertThat(
            steps
                .getFirst()
                .get("trajectory")
                .items("points")
                .getFirst()
                .get("positions")
                .numbers())
        .containsExactly(q);
    assertThat(answers.getFirst().get("margin").flag()).isTrue();
    assertThat(answers.subList(1, answers.size()))
        .zipSatisfy(
            List.of(
                "give the joints",
                "the task picks 'brick'",
                "unknown grasp",
                "no turn of 1",
                "held must be"),
            (answer, words) -> assertThat(answer.get("message").text()).contains(words));
    String at = "--joints=0.3,-0.5,0,-2.2,0,1.7,1";
    assertThat(Run.of("plan", file, "post=absent", at, "--held", "brick,turned").out())
        .contains("from where the arm is to home with grasp turned and spot middle; carry");
    assertThat(Run.of("plan", file, "post=absent", "brick=0.5,0.1,0.03,1", at).out())
        .contains("; reach");
    Run.of("plan", file, "post=absent", "brick=0.5,0.1,0.03,1", at, "--held", "brick,above")
        .assertRefused("brick is held, so it has no pose");
    Run.of("plan", file, "post=absent", at, "--held", "brick").assertRefused("OBJECT,GRASP");
  }

  @Test
  void aQuestionMayLimitTheGraspsAndTheSpots() {
    for (String grasp : List.of("above", "turned")) {
      Run run =
          Run.of(
              "plan",
              file,
              "post=absent",
              "brick=0.5,0.1,0.03,1",
              "--grasp",
              grasp,
              "--spot",
              "middle");
      assertThat(run.out()).contains("with grasp " + grasp + " and spot middle");
    }
    String lines =
        Stream.of(
                "\"grasps\": [\"turned\"]",
                "\"grasps\": [\"above\"]",
                "\"spots\": [\"midle\"]",
                "\"spots\": \"middle\"")
            .map(
                "{\"obstacles\": {\"post\": null, \"brick\": [0.5, 0.1, 0.03, 1]}, %s}\n"
                    ::formatted)
            .collect(Collectors.joining());
    assertThat(Run.withInput(lines.getBytes(UTF_8), "plan", file, "--batch", "-").jsonLines())
        .map(line -> line.find("grasp").orElseGet(() -> line.get("message")).text())
        .containsExactly(
            "turned",
            "above",
            "line 3: unknown spot 'midle'; did you mean 'middle'?",
            "line 4: spots must be a list of names");
    assertThat(Run.of("plan", file, "--batch", "-", "--spot", "middle").err())
        .contains("give grasps and spots in its lines");
  }

  @Test
  void theSummaryGivesTheDurationsAndDeviationOfSampledCycles() {
    Value task = Run.of("info", file, "--json").json().get("tasks").get("fetch");
    assertThat(task.get("seconds").get("min").number())
        .isGreaterThan(1)
        .isLessThan(task.get("seconds").get("max").number());
    assertThat(task.get("predicted_deviation").number()).isPositive();
  }

  @Test
  void theSummarySaysThatCoverageIsSampled() {
    Value task = Run.of("info", file, "--json").json().get("tasks").get("fetch");
    assertThat(task.get("coverage").get("confidence").number()).isEqualTo(0.99);
    assertThat(task.get("sampled").get("value").number())
        .isBetween(
            task.get("coverage").get("lower").number(), task.get("coverage").get("upper").number());
  }
}
