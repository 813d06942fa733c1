package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.query.FallbackPlanner;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.text.Numbers;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers users' questions about one task. */
final class QueryRunner {
  /** Yaw wraps, so no value is wrong; but one past two turns is more likely in degrees. */
  private static final double LIKELY_YAW = 4 * Math.PI;

  private final Lookup lookup;
  private final Query query;
  private final Duration scratchTimeout;
  private final Consumer<String> warnings;
  private final Set<String> warnedOf = new HashSet<>();
  private final Map<Integer, String> jsonByPath = new HashMap<>();

  /** A timeout of zero keeps to the roadmap. */
  QueryRunner(Lookup lookup, Duration scratchTimeout, Consumer<String> warnings) {
    this.lookup = lookup;
    this.scratchTimeout = scratchTimeout;
    this.warnings = warnings;
    query = lookup.newQuery();
  }

  /** Throws {@link BadInputException} for an unknown obstacle or a pose of the wrong length. */
  PlanOutput output(QueryInput input) {
    query.reset();
    input.obstacles().forEach(this::place);
    if (input.joints() != null) {
      query.fromJoints(input.joints());
    }
    query.toGoals(input.goals());
    Status status = query.solve();
    if (status == Status.SOLVED) {
      StoredPath path = lookup.taskRoadmap().paths().get(query.path());
      String start = lookup.taskRoadmap().starts().get(path.start()).name();
      String goal = lookup.taskRoadmap().goals().get(path.goal()).name();
      return new PlanOutput(status, "", start, goal, query.path(), path.trajectory());
    }
    boolean offRoadmap = status == Status.UNCOVERED || status == Status.NOT_AT_START;
    return offRoadmap && !scratchTimeout.isZero()
        ? fromScratch(input)
        : PlanOutput.refusal(status, query.message());
  }

  /** An answer on one line. Each stored path is written out only once. */
  String json(PlanOutput output) {
    String json = jsonByPath.get(output.path());
    if (json == null) {
      json = output.json(lookup.scene().robot().jointNames()).toString();
      if (output.path() >= 0) {
        jsonByPath.put(output.path(), json);
      }
    }
    return json;
  }

  private void place(String name, double @Nullable [] pose) {
    int index = lookup.obstacleIndex(name);
    if (index < 0) {
      throw new BadInputException(lookup.unknownObstacle(name));
    }
    ObstaclePoseSlot slot = query.obstacle(index);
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

  private PlanOutput fromScratch(QueryInput input) {
    long deadline = System.nanoTime() + scratchTimeout.toNanos();
    FallbackPlanner.Result result =
        FallbackPlanner.plan(
            lookup.scene(),
            lookup.taskRoadmap(),
            query.snappedPoses(),
            input.joints(),
            input.goals(),
            () -> System.nanoTime() - deadline > 0);
    return new PlanOutput(
        result.status(), result.message(), result.start(), result.goal(), -1, result.trajectory());
  }
}
