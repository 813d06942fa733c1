package dev.cover.ros.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.roadmap.Lookup;
import dev.cover.internal.roadmap.OffRoadmap;
import dev.cover.internal.roadmap.Placement;
import dev.cover.internal.roadmap.Query;
import dev.cover.internal.roadmap.Route;
import dev.cover.internal.text.Numbers;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers users' questions about one task. */
final class Answerer {
  /** Yaw wraps, so no value is wrong; but one past two turns is more likely in degrees. */
  private static final double LIKELY_YAW = 4 * Math.PI;

  private final Lookup lookup;
  private final Query query;
  private final Duration scratchTimeout;
  private final Consumer<String> warnings;
  private final Set<String> warnedOf = new HashSet<>();
  private final Map<Integer, String> jsonByPath = new HashMap<>();

  /** A timeout of zero keeps to the roadmap. */
  Answerer(Lookup lookup, Duration scratchTimeout, Consumer<String> warnings) {
    this.lookup = lookup;
    this.scratchTimeout = scratchTimeout;
    this.warnings = warnings;
    query = lookup.newQuery();
  }

  /** Throws {@link BadInputException} for an unknown obstacle or a pose of the wrong length. */
  Answer answer(Question question) {
    query.reset();
    question.obstacles().forEach(this::place);
    if (question.joints() != null) {
      query.fromJoints(question.joints());
    }
    query.toGoals(question.goals());
    Status status = query.solve();
    if (status == Status.SOLVED) {
      Route path = lookup.roadmap().paths().get(query.path());
      String start = lookup.roadmap().starts().get(path.start()).name();
      String goal = lookup.roadmap().goals().get(path.goal()).name();
      return new Answer(status, "", start, goal, query.path(), path.trajectory());
    }
    boolean offRoadmap = status == Status.UNCOVERED || status == Status.NOT_AT_START;
    return offRoadmap && !scratchTimeout.isZero()
        ? fromScratch(question)
        : Answer.refusal(status, query.message());
  }

  /** An answer on one line. Each stored path is written out only once. */
  String json(Answer answer) {
    String json = jsonByPath.get(answer.path());
    if (json == null) {
      json = answer.json(lookup.scene().robot().jointNames()).toString();
      if (answer.path() >= 0) {
        jsonByPath.put(answer.path(), json);
      }
    }
    return json;
  }

  private void place(String name, double @Nullable [] pose) {
    int index = lookup.obstacleIndex(name);
    if (index < 0) {
      throw new BadInputException(lookup.unknownObstacle(name));
    }
    Placement placement = query.obstacle(index);
    if (pose == null) {
      placement.setAbsent();
    } else if (pose.length == 3) {
      placement.set(pose[0], pose[1], pose[2]);
    } else if (pose.length == 4) {
      placement.set(pose[0], pose[1], pose[2], pose[3]);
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

  private Answer fromScratch(Question question) {
    long deadline = System.nanoTime() + scratchTimeout.toNanos();
    OffRoadmap.Result result =
        OffRoadmap.plan(
            lookup.scene(),
            lookup.roadmap(),
            query.snappedPoses(),
            question.joints(),
            question.goals(),
            () -> System.nanoTime() - deadline > 0);
    return new Answer(
        result.status(), result.message(), result.start(), result.goal(), -1, result.trajectory());
  }
}
