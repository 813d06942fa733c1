package dev.cover.internal.report;

import dev.cover.internal.description.Franka;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.retiming.Tracking;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.scene.Scene;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How long a task's stored paths, or some sampled cycles, take, and how well a real arm is
 * predicted to follow them.
 *
 * @param seconds of each path or cycle at full speed, in rising order
 * @param deviation the greatest at full speed, in metres, under the scene's controller or else the
 *     stock gains; null if the masses or the gains are unknown
 * @param stockSpeed the speed that the stock gains can follow; null unless they were assumed
 * @param fedForward the median seconds of a cycle with feed-forward; null unless the controller
 *     lacks it
 */
record MotionFigures(
    double[] seconds,
    @Nullable Double deviation,
    @Nullable Double stockSpeed,
    @Nullable Double fedForward) {

  /** Tuning: a task that picks and places stores no motions, so it is asked this often. */
  private static final int CYCLE_SAMPLES = 24;

  private record Motion(Plant plant, Trajectory trajectory) {}

  static MotionFigures of(Lookup lookup) {
    Scene scene = lookup.scene();
    List<Plan> plans = lookup.typicalPlans(CYCLE_SAMPLES);
    double[] seconds = plans.stream().mapToDouble(Plan::duration).sorted().toArray();
    IdentityHashMap<Arm, Plant> plants = new IdentityHashMap<>();
    List<Motion> motions =
        plans.stream()
            .flatMap(plan -> plan.moves().stream())
            .map(
                move ->
                    new Motion(plants.computeIfAbsent(move.arm(), Plant::of), move.trajectory()))
            .toList();
    Optional<PdController> controller =
        scene.controller().or(() -> Franka.stockController(scene.robot(), scene.clearance()));
    if (motions.isEmpty()
        || controller.isEmpty()
        || motions.getFirst().plant().dynamics().isEmpty()) {
      return new MotionFigures(seconds, null, null, null);
    }
    double deviation = 0;
    for (Motion motion : motions) {
      Plant plant = motion.plant().with(controller.get());
      deviation = Math.max(deviation, Tracking.deviation(plant, motion.trajectory()));
    }
    if (scene.controller().isPresent()) {
      double[] quicker =
          lookup instanceof CycleLookup cycles && !controller.get().feedforward()
              ? cycles.secondsWithFeedforward(CYCLE_SAMPLES)
              : new double[0];
      return new MotionFigures(
          seconds, deviation, null, quicker.length == 0 ? null : quicker[quicker.length / 2]);
    }
    double speed = 1;
    for (Motion motion : motions) {
      Plant plant = motion.plant().with(controller.get());
      speed = Tracking.followableSpeed(plant, motion.trajectory(), speed);
    }
    return new MotionFigures(seconds, deviation, Math.floor(100 * speed) / 100, null);
  }

  /** Adds them to a task's summary. */
  Json addTo(Json task) {
    Json durations =
        seconds.length == 0
            ? null
            : new Json()
                .put("min", seconds[0])
                .put("median", seconds[seconds.length / 2])
                .put("max", seconds[seconds.length - 1]);
    return task.put("seconds", durations)
        .put("predicted_deviation", deviation)
        .put("stock_speed", stockSpeed);
  }

  /** For the report. */
  String sentences() {
    return "Durations: " + durations() + ". Deviation: " + tracking() + ".";
  }

  String durations() {
    return seconds.length == 0
        ? "there is no path"
        : String.format(
            Locale.ROOT,
            "%.2f to %.2f s at speed 1, median %.2f s%s",
            seconds[0],
            seconds[seconds.length - 1],
            seconds[seconds.length / 2],
            fedForward == null
                ? ""
                : String.format(Locale.ROOT, "; about %.1f s with feedforward: true", fedForward));
  }

  String tracking() {
    if (deviation == null) {
      return "not predicted, for want of a path, the arm's masses or its gains";
    }
    String predicted =
        String.format(Locale.ROOT, "up to %.1f mm predicted at speed 1", 1e3 * deviation);
    if (stockSpeed == null) {
      return predicted;
    }
    return predicted
        + (stockSpeed > 0
            ? String.format(
                Locale.ROOT, " with the stock gains, which can follow speed %.2f", stockSpeed)
            : " with the stock gains, which keep the clearance at no speed");
  }
}
