package dev.cover.internal.motion;

import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times a blended path. A blend is run at a steady pace, so it is a quartic in time; the pace
 * changes only on the lines. Acceleration is zero wherever two edges meet.
 */
final class TimeParameterization {
  /** How long a path that does not move takes, since a controller wants two rising times. */
  private static final double STANDING_SECONDS = 0.01;

  private static final double SHORTEST_BLEND_SECONDS = 0.004;

  private final List<Double> times = new ArrayList<>();
  private final List<double[]> positions = new ArrayList<>();
  private final List<double[]> velocities = new ArrayList<>();
  private final List<double[]> accelerations = new ArrayList<>();
  private double time;

  private TimeParameterization() {}

  static Trajectory of(BlendedPath path, JerkLimit jerk) {
    TimeParameterization timing = new TimeParameterization();
    int segments = path.waypoints().size() - 1;
    double[] start = path.waypoints().getFirst();
    double[] rest = new double[start.length];
    timing.add(start, rest, 0, 0);
    if (segments == 0) {
      timing.time = STANDING_SECONDS;
      timing.add(start, rest, 0, 0);
    }
    LinearSegment[] lines = new LinearSegment[segments];
    Arrays.setAll(lines, i -> lineOf(path, i, jerk));
    double[] pathSpeeds = pathSpeeds(path, lines, jerk);
    for (int i = 0; i < segments; i++) {
      if (path.blends()[i] > 0) {
        timing.time += 2 * path.blends()[i] / pathSpeeds[i];
        timing.add(path.exit(i), lines[i].velocity(), pathSpeeds[i], 0);
      }
      timing.line(lines[i], path.exit(i), path.entry(i + 1), pathSpeeds[i], pathSpeeds[i + 1]);
    }
    return new Trajectory(
        timing.times.stream().mapToDouble(t -> Math.rint(t * 1e9) / 1e9).toArray(),
        timing.positions.toArray(double[][]::new),
        timing.velocities.toArray(double[][]::new),
        timing.accelerations.toArray(double[][]::new));
  }

  /** The least blend that lets a corner be taken at top speed. */
  static double fullSpeedBlend(
      Robot robot, LinearSegment in, LinearSegment out, JerkLimit jerk, double[] corner) {
    double blend =
        Math.max(SHORTEST_BLEND_SECONDS / 2, Math.sqrt(1.6 / jerk.along(corner, turn(in, out))));
    for (int j = 0; j < in.velocity().length; j++) {
      Joint joint = robot.joints().get(j);
      double turn = Math.abs(out.velocity()[j] - in.velocity()[j]) / LinearSegment.LIMIT_FRACTION;
      blend = Math.max(blend, 0.75 * turn / joint.maxAcceleration());
      blend = Math.max(blend, Math.sqrt(1.6 * turn / joint.maxJerk()));
    }
    return blend;
  }

  private static double[] turn(LinearSegment in, LinearSegment out) {
    double[] turn = new double[in.velocity().length];
    Arrays.setAll(turn, j -> out.velocity()[j] - in.velocity()[j]);
    return turn;
  }

  /** What the blends leave of a leg. Its pace changes near its ends, so jerk is limited there. */
  private static LinearSegment lineOf(BlendedPath path, int leg, JerkLimit jerk) {
    LinearSegment line = path.segment(leg).shortened(path.blends()[leg] + path.blends()[leg + 1]);
    return line.withJerkAtMost(
        Math.min(
            jerk.along(path.exit(leg), line.velocity()),
            jerk.along(path.entry(leg + 1), line.velocity())));
  }

  /** The pace at each waypoint. */
  private static double[] pathSpeeds(BlendedPath path, LinearSegment[] lines, JerkLimit jerk) {
    double[] pathSpeeds = new double[lines.length + 1];
    for (int i = 1; i < lines.length; i++) {
      double limit = blendPathSpeed(path.robot(), lines[i - 1], lines[i], path.blends()[i]);
      limit = Math.min(limit, Math.min(lines[i - 1].maxPace(), lines[i].maxPace()));
      double[] turn = turn(lines[i - 1], lines[i]);
      // A blend's jerk peaks at its ends, at 1.5 pace³ turn / blend².
      double most = Math.min(jerk.along(path.entry(i), turn), jerk.along(path.exit(i), turn));
      double blend = path.blends()[i];
      limit = blend > 0 ? Math.min(limit, StrictMath.cbrt(most * blend * blend / 1.5)) : limit;
      pathSpeeds[i] = Math.min(limit, lines[i - 1].reachable(pathSpeeds[i - 1]));
    }
    for (int i = lines.length - 1; i > 0; i--) {
      pathSpeeds[i] = Math.min(pathSpeeds[i], lines[i].reachable(pathSpeeds[i + 1]));
    }
    return pathSpeeds;
  }

  /** Through a blend, velocity follows a smoothstep: its slope peaks at 1.5, its curvature at 6. */
  private static double blendPathSpeed(
      Robot robot, LinearSegment in, LinearSegment out, double blend) {
    double pathSpeed = Math.min(1, 2 * blend / SHORTEST_BLEND_SECONDS);
    for (int j = 0; pathSpeed > 0 && j < in.velocity().length; j++) {
      Joint joint = robot.joints().get(j);
      double turn = Math.abs(out.velocity()[j] - in.velocity()[j]) / LinearSegment.LIMIT_FRACTION;
      pathSpeed = Math.min(pathSpeed, Math.sqrt(joint.maxAcceleration() * blend / (0.75 * turn)));
      pathSpeed =
          Math.min(pathSpeed, StrictMath.cbrt(joint.maxJerk() * blend * blend / (1.6 * turn)));
    }
    return pathSpeed;
  }

  private void line(
      LinearSegment line, double[] from, double[] to, double firstPathSpeed, double lastPathSpeed) {
    double cruise = line.cruise(firstPathSpeed, lastPathSpeed);
    double slowing = line.length() - line.run(cruise, lastPathSpeed);
    changePathSpeed(line, from, 0, firstPathSpeed, cruise);
    time += (slowing - line.run(firstPathSpeed, cruise)) / cruise;
    add(along(line, from, slowing), line.velocity(), cruise, 0);
    changePathSpeed(line, from, slowing, cruise, lastPathSpeed);
    positions.set(positions.size() - 1, to);
  }

  private void changePathSpeed(
      LinearSegment line, double[] from, double startsAt, double first, double last) {
    if (first == last) {
      return;
    }
    double ramp = line.ramp(last - first);
    double plateau = line.plateau(last - first);
    double peak = (last - first) / (plateau + ramp);
    double endsAt = startsAt + line.run(first, last);
    double bow = peak * ramp * ramp / 6;
    time += ramp;
    add(
        along(line, from, startsAt + first * ramp + bow),
        line.velocity(),
        first + peak * ramp / 2,
        peak);
    time += plateau;
    add(
        along(line, from, endsAt - last * ramp + bow),
        line.velocity(),
        last - peak * ramp / 2,
        peak);
    time += ramp;
    add(along(line, from, endsAt), line.velocity(), last, 0);
  }

  private static double[] along(LinearSegment line, double[] from, double length) {
    double[] q = scaled(line.velocity(), length);
    Arrays.setAll(q, j -> from[j] + q[j]);
    return q;
  }

  private void add(double[] q, double[] velocity, double pathSpeed, double change) {
    times.add(time);
    positions.add(q);
    velocities.add(scaled(velocity, pathSpeed));
    accelerations.add(scaled(velocity, change));
  }

  private static double[] scaled(double[] vector, double factor) {
    double[] scaled = new double[vector.length];
    for (int j = 0; factor != 0 && j < scaled.length; j++) {
      scaled[j] = vector[j] * factor;
    }
    return scaled;
  }
}
