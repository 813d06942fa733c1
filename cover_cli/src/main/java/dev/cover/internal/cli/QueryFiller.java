package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.Question;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts a question, as a user typed it, into a {@link Question}. */
final class QueryFiller {
  /** Yaw wraps, so no value is wrong; but one past two turns is more likely in degrees. */
  private static final double LIKELY_YAW = 4 * Math.PI;

  private final List<String> obstacles;
  private final Consumer<String> warnings;
  private final Set<String> warnedOf = new HashSet<>();

  QueryFiller(Scene scene, Consumer<String> warnings) {
    this.warnings = warnings;
    obstacles = scene.movable().stream().map(Movable::name).toList();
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

  private void place(Question question, String name, double @Nullable [] pose) {
    int index = obstacles.indexOf(name);
    if (index < 0) {
      throw new BadInputException(Spelling.unknown("obstacle", name, obstacles));
    }
    ObstaclePoseSlot slot = question.obstacle(index);
    if (pose == null) {
      slot.setAbsent();
    } else if (pose.length == 3) {
      slot.set(pose[0], pose[1], pose[2]);
    } else if (pose.length == 4) {
      slot.set(pose[0], pose[1], pose[2], pose[3]);
      if (Math.abs(pose[3]) > LIKELY_YAW && warnedOf.add(name)) {
        warnings.accept(
            name + " has a yaw of " + Numbers.show(pose[3]) + ", read as radians; is it degrees?");
      }
    } else {
      throw new BadInputException(
          name
              + " has "
              + pose.length
              + " numbers; give x, y, z and perhaps yaw"
              + (pose.length > 4 ? ", with decimal points and not decimal commas" : ""));
    }
  }
}
