package dev.cover.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.internal.cycle.Fetching;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PickAndPlaceReaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0.13], yaw         | 0.135], yaw      | 27 | would float 5.0 mm from 'plinth'
          0.13], yaw         | 0.1], yaw        | 27 | would lie in 'plinth'
          support: plinth    | support: floor   | 27 | would float 100.0 mm from 'floor'
          support: plinth    | support: plint   | 25 | did you mean 'plinth'
          object: brick      | object: floor    | 17 | unknown movable obstacle
          z: 0.03,           | z: 0,            | 18 | lies in 'floor'
          3.14159265, 0, 0]  | 3.14159265, 0, 1.57] | 20 | the open hand touches 'brick'
          closed: 0.02       | closed: 0.03     | 20 | the closed fingers stay
          closed: 0.02       | closed: 0.01     | 20 | before they reach 'closed'
          closed: 0.02       | closed: 20       | 20 | millimetres
          [0, 0, 0.01]       | [0, 0, -0.025]   | 20 | cannot fit
          approach: 0.11     | approach: 110    | 22 | millimetres
          lift: 0.03         | lift: 0.008      | 23 | give 0.011 or more
          lower: 0.02        | lowr: 0.02       | 28 | did you mean 'lower'
          max_tilt: 0.08     | max_tilt: 15     | 15 | degrees
          max_tilt: 0.08     | max_tilt: 0      | 15 | at least 0.01
          max_tilt: 0.08     | without: floor   | 18 | unknown body
          max_tilt: 0.08     | holding: {sphere: {radius: 0.1}} | 15 | begins with an empty hand
          """)
  void whatNoArmCouldDoIsRefusedWithItsLine(String good, String bad, int line, String said) {
    assertThatThrownBy(() -> Fetching.read(Fetching.SCENE.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("fetching.yaml:" + line + ":", said);
  }

  @Test
  void onlyTheTurnsAtWhichTheHandFitsAreKept() {
    Scene scene =
        Fetching.read(
            Fetching.SCENE.replace("closed: 0.02}", "closed: 0.02, turn: [-3.1416, 3.1416]}"));
    double[] turns = scene.tasks().getFirst().moves().getFirst().grasps().getFirst().turns();
    assertThat(turns).hasSizeGreaterThan(1);
    assertThat(Arrays.stream(turns).map(Math::sin).map(Math::abs).max().orElseThrow())
        .isLessThan(0.2);
  }

  @Test
  void anApproachMustBeginClearOfTheObject() {
    String snug = Fetching.SCENE.replace("max_tilt: 0.08", "fingers: 0.025");
    assertThat(Fetching.read(snug).tasks()).hasSize(1);
    assertThatThrownBy(() -> Fetching.read(snug.replace("approach: 0.11", "approach: 0.01")))
        .hasMessageContaining("lengthen 'approach'");
  }
}
