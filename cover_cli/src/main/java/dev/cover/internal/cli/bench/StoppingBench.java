package dev.cover.internal.cli.bench;

import dev.cover.BadInputException;
import dev.cover.internal.collision.Deviation;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.retiming.Timed;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.DoubleHistogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench stopping}. */
@Command(
    name = "stopping",
    description = {
      "Brakes from every millisecond of every stored path, and of sampled cycles of a task that picks"
          + " and places, forwards and backwards, and gives the time and distance from sending a brake until the command rests.",
      "The distance is that of the point of the arm that goes furthest. It exits with 1 if a brake"
          + " breaks a limit."
    })
public final class StoppingBench extends TableBench {
  private static final double PERIOD = 0.001;

  /** Tuning: the arrangements for which a task that picks and places is asked for a cycle. */
  private static final int CYCLE_SAMPLES = 10;

  @Parameters(
      paramLabel = "FILE",
      description = "Roadmaps, or scenes to build. Default: every shipped scene.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--speed",
      paramLabel = "S",
      description = "The node's speed parameter, from 0.001 to 1 (default: ${DEFAULT-VALUE}).")
  private double speed = 1;

  private final Stops total = new Stops();

  private static final class Stops {
    final DoubleHistogram seconds = new DoubleHistogram(3);
    final DoubleHistogram millimetres = new DoubleHistogram(3);
    long violations;

    /** The most seconds of a motion that were left at a brake which stopped only at its end. */
    double maxLeft;

    void add(Stops other) {
      seconds.add(other.seconds);
      millimetres.add(other.millimetres);
      violations += other.violations;
      maxLeft = Math.max(maxLeft, other.maxLeft);
    }

    Row row(String name) {
      return new Row()
          .put("file", name)
          .put("brakes", seconds.getTotalCount())
          .figure("median_s", seconds.getValueAtPercentile(50))
          .figure("max_s", seconds.getMaxValue())
          .figure("median_mm", millimetres.getValueAtPercentile(50))
          .figure("max_mm", millimetres.getMaxValue())
          .figure("max_to_end_s", maxLeft)
          .put("violations", violations);
    }
  }

  @Override
  public List<Row> measure(Path scratch) throws IOException {
    if (!(speed >= 0.001 && speed <= 1)) {
      throw new BadInputException("--speed is " + Numbers.show(speed) + "; give 0.001 to 1");
    }
    List<Row> rows = new ArrayList<>();
    for (Path file : SceneFiles.expand(files.isEmpty() ? List.of(SceneFiles.shipped()) : files)) {
      progress("braking on " + file);
      Stops stops = stopsOf(SceneFiles.roadmap(file));
      rows.add(stops.row(SceneFiles.stem(file)));
      total.add(stops);
    }
    if (rows.size() > 1) {
      rows.add(total.row("all"));
    }
    return rows;
  }

  @Override
  boolean passed() {
    return total.violations == 0;
  }

  private Stops stopsOf(StoredRoadmap roadmap) {
    Stops stops = new Stops();
    for (TaskRoadmap task : roadmap.tasks()) {
      for (Plan plan : Lookup.of(roadmap.scene(), task).typicalPlans(CYCLE_SAMPLES)) {
        plan.moves().forEach(move -> brakeBothWays(move.arm(), move.timed(), stops));
      }
    }
    return stops;
  }

  private void brakeBothWays(Arm arm, Timed motion, Stops stops) {
    Deviation distance = new Deviation(arm);
    Plant plant = Plant.of(arm);

    brakeAlong(motion.slowed(speed), plant, distance, stops);
    brakeAlong(new Retimer(plant).reversed(motion).slowed(speed), plant, distance, stops);
  }

  private static void brakeAlong(Timed motion, Plant plant, Deviation distance, Stops stops) {
    Trajectory timed = motion.trajectory();
    for (int step = 0; step * PERIOD < timed.duration(); step++) {
      Trajectory stop = Brake.from(plant, motion, step * PERIOD, Brake.DELIVERY_TIME).trajectory();
      double[][] points = stop.positions();
      double metres = distance.between(points[0], points[points.length - 1]);
      if (distance.between(points[points.length - 1], timed.positions()[timed.times().length - 1])
          < 1e-6) {
        stops.maxLeft = Math.max(stops.maxLeft, timed.duration() - step * PERIOD);
      }
      stops.seconds.recordValue(stop.duration());
      stops.millimetres.recordValue(Math.rint(1e4 * metres) / 10);
      stops.violations += LimitChecker.violation(plant.robot(), stop).isPresent() ? 1 : 0;
    }
  }
}
