package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.text.Value;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
  private static final String GOOD =
      "{\"obstacles\": {\"bottle\": [0.7, 0.3, 0.15], \"carton\": [0.7, -0.35, 0.11, 1.2]}}";
  private static final String ELSEWHERE = "--joints=-0.5,-0.5,0,-2.2,0,1.7,0.8";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bottle=0.7,0.3,0.15 carton=0.7,-0.35,0.11,1.2    | 0 | solved: from home to
          bottle=0.805,0.3,0.15 carton=absent --goal right | 0 | solved: from home to right
          bottle=0.5,0.2,0.15 carton=absent --goal left    | 1 | goals_blocked: bottle blocks left
          bottle=0.5,0.2,0.15 carton=absent --task carry   | 1 | start_blocked: bottle blocks left
          bottle=0.82,0.3,0.15 carton=absent               | 1 | by 20 mm; its tolerance is 10 mm
          bottle=700,300,150 carton=absent                 | 1 | not millimetres
          bottle=absent carton=absent --joints=1,0,0,-1,0,1,0 | 1 | not_at_start:
          bottle=absent carton=0.7,-0.35,0.11,45           | 0 | is it degrees?
          bottle=absent                                    | 2 | carton has no pose
          bottle=absent carton=0.7,-0.35,0.11              | 2 | carton can turn
          bottle=NaN,0,0 carton=absent                     | 2 | bottle: 'NaN' is not a finite number
          bottle=0,7,0,3,0,15 carton=absent                | 2 | decimal commas
          bottle=absent bottle=absent                      | 2 | bottle is given twice
          botle=absent carton=absent                       | 2 | did you mean 'bottle'
          bottle                                           | 2 | is not NAME=x,y,z
          --task pik                                       | 2 | unknown task 'pik'
          --batch nowhere.jsonl                            | 2 | nowhere.jsonl: there is no such file
          --batch - bottle=absent                          | 2 | give poses, joints and goals in its lines
          --scratch-timeout 0,5                            | 2 | decimal comma
          --jsno                                           | 2 | Unknown option
          """)
  void eachOutcomeHasItsStatusAndSaysWhy(String arguments, int status, String said) {
    Run run = Run.of((Object[]) ("plan " + Run.ROADMAP + " " + arguments).split(" "));
    assertThat(run.out() + run.err()).contains(said).doesNotContain("Exception");
    assertThat(run.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"obstacles": {"bottle": , "carton": null}}                    | not valid JSON at column
          {"obstacles": {"bottle": null, "carton": null}                 | not valid JSON
          {"obstacles": {"bottle": [0.7, 0.3                             | not valid JSON
          {"obstacles": {"bottle": null, "bottle": null}}                | bottle
          {"obstacles": {"bottle": null, "carton": null}} {}             | one to a line
          [1, 2]                                                         | a question is an object
          {}                                                             | bottle has no pose
          {"obstacles": [1]}                                             | must map names to poses
          {"obstacles": {"bottle": false, "carton": null}}               | bottle is 'false'
          {"obstacles": {"bottle": [0.7, null, 0.15], "carton": null}}   | is not a number
          {"obstacles": {"bottle": [[0.7, 0.3, 0.15]], "carton": null}}  | as a list
          {"obstacles": {"bottle": [NaN, 0.3, 0.15], "carton": null}}    | bottle: 'NaN'
          {"obstacles": {"bottle": [1e999, 0.3, 0.15], "carton": null}}  | not a finite number
          {"obstacles": {"bottle": ["0,7", 0.3, 0.15], "carton": null}}  | decimal comma
          {"obstacles": {"bottle": [0,7, 0,3, 0,05], "carton": null}}    | decimal commas
          {"obstacles": {"bottle": null, "carton": null}, "joints": [0]} | joints has 1 values
          {"obstacles": {"bottle": null, "carton": null}, "goals": "x"}  | a list of names
          """)
  void aBadLineIsInvalidAndTheRestAreAnswered(String line, String cause) {
    Run run = batch(GOOD + "\n\n" + line + "\n" + GOOD, StandardCharsets.UTF_8);
    assertThat(run.status()).isZero();
    assertThat(run.jsonLines())
        .extracting(answer -> answer.get("status").text())
        .containsExactly("solved", "invalid", "solved");
    assertThat(run.jsonLines().get(1).get("message").text()).startsWith("line 3: ").contains(cause);
  }

  @Test
  void noLineInheritsFromTheOneBefore() {
    String restricted = GOOD.replace("}}", "}, \"goals\": [\"x\"], \"joints\": [1]}");
    Run run =
        batch(
            restricted + "\n" + GOOD + "\n{\"obstacles\": {\"bottle\": null}}",
            StandardCharsets.UTF_8);
    assertThat(run.jsonLines())
        .extracting(answer -> answer.get("status").text())
        .containsExactly("invalid", "solved", "invalid");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void linesAsPeopleSaveThemGiveTheSameAnswer(String encoding) {
    String spelt =
        "\uFEFF\r\n{\"note\": {\"größe\": [1]},\t\"joints\": null, \"obstacles\":"
            + " {\"carton\": [\"0.7\", -35e-2, 0.11, 1.2], \"bottle\": [7E-1, 0.3, 0.15]}}\r\n";
    assertThat(batch(spelt, Charset.forName(encoding)).out())
        .contains("solved")
        .isEqualTo(batch(GOOD, StandardCharsets.UTF_8).out());
  }

  @Test
  void offTheRoadmapIsOptInAndMarked() {
    Value answer =
        Run.of(
                "plan",
                Run.ROADMAP,
                "bottle=absent",
                "carton=absent",
                ELSEWHERE,
                "--json",
                "--scratch-timeout=60")
            .json();
    assertThat(answer.get("fixed_time").flag()).isFalse();
    assertThat(answer.get("path").isNull()).isTrue();
    assertThat(answer.get("trajectory").get("points").items().getFirst().get("positions").numbers())
        .containsExactly(new double[] {-0.5, -0.5, 0, -2.2, 0, 1.7, 0.8}, within(1e-9));
  }

  private static Run batch(String lines, Charset encoding) {
    return Run.withInput(lines.getBytes(encoding), "plan", Run.ROADMAP, "--batch", "-");
  }
}
