package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.query.Question;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Puts a question, as a user typed it, into a {@link Question}. */
final class QueryFiller {
  /** Yaw wraps, so no value is wrong; but one past two turns is more likely in degrees. */
  private static final double LIKELY_YAW = 4 * Math.PI;

  private final Scene scene;
  private final Consumer<String> warnings;
  private final Set<String> warnedOf = new HashSet<>();

  QueryFiller(Scene scene, Consumer<String> warnings) {
    this.warnings = warnings;
    this.scene = scene;
  }

  /** Throws {@link BadInputException} for an unknown obstacle or a pose of the wrong length. */
  void fill(Question question, QueryInput input) {
    question.reset();
    input.obstacles().forEach((name, pose) -> place(question, name, pose));
    if (input.joints() != null) {
      question.fromAnywhere(input.joints());
    }
    if (input.held() != null) {
      question.holding(input.held().object(), input.held().grasp(), input.held().turn());
    }
    question.toGoals(input.goals());
    question.using(input.grasps(), input.spots());
  }

  private void place(Question question, String name, QueryInput.Poses poses) {
    int[] numbers = scene.numbersOf(name);
    if (numbers.length == 0) {
      throw new BadInputException(Spelling.unknown("obstacle", name, scene.classNames()));
    }
    if (poses.isList() && scene.movable().get(numbers[0]).name().equals(name)) {
      throw new BadInputException(
          name
              + (poses.all().isEmpty()
                  ? " has 0 numbers; give x, y, z and perhaps yaw, or null"
                  : " is given twice, or as a list; give it once, or give it a 'count' in the scene"));
    }
    question.placeAll(numbers, poses.all());
    for (double[] pose : poses.all()) {
      if (pose.length == 4 && Math.abs(pose[3]) > LIKELY_YAW && warnedOf.add(name)) {
        warnings.accept(
            name + " has a yaw of " + Numbers.show(pose[3]) + ", read as radians; is it degrees?");
      }
    }
  }
}
