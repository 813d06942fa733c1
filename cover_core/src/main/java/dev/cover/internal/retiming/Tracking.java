package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Compliance;
import dev.cover.internal.dynamics.Landmarks;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.PdController;
import java.util.Arrays;

/**
 * Predicts how far the controlled arm strays from a motion's path. It follows the error's own
 * equation ({@link Compliance}) through the motion and while the arm settles, so overshoot counts,
 * and lag along the path does not. It is a prediction, and no bound. Immutable.
 */
public final class Tracking {
  /** Tuning: the seconds for which the arm is watched after the command rests. */
  private static final double SETTLING_TIME = 0.25;

  /** Tuning: the seconds before a deviation in which its cause is sought. */
  private static final double MEMORY = 0.25;

  /**
   * Tuning: the same where the rate itself is lowered, and the share of its square that is aimed
   * at.
   */
  private static final double RECENT = 0.12;

  private static final double SQUARED_AIM = 0.92;

  /** Tuning: friction has its full strength from this speed on, in rad/s. */
  private static final double SLIDING_SPEED = 0.02;

  /** Tuning: a correction aims this far inside its target, so that few are needed. */
  private static final double OVERCORRECTION = 0.97;

  /** Tuning: each try at an even speed lowers it by a factor between these. */
  private static final double MIN_SLOWING = 0.5;

  private static final double MAX_SLOWING = 0.99;

  private final Stations stations;

  /** For each step of time, the gap between stations that the command is in, and the deviation. */
  private final int[] gaps;

  private final double[] rates;
  private final double[] deviations;
  private final int lastMoving;
  private int furthestGap;

  /** For each step, the least room from where the arm is to where the command is. */
  private final double[] rooms;

  /**
   * Plays a warp of the stations' trajectory.
   *
   * @param unwatched the seconds at its beginning that serve only to set the arm in motion
   */
  Tracking(Stations stations, TimeWarp warp, double unwatched) {
    this.stations = stations;
    double duration = durationOf(stations, warp);
    gaps = new int[(int) Math.ceil((duration + SETTLING_TIME) / Compliance.STEP)];
    rates = new double[gaps.length];
    deviations = new double[gaps.length];
    lastMoving = (int) (duration / Compliance.STEP);
    rooms = new double[gaps.length];
    Arrays.fill(rooms, Double.POSITIVE_INFINITY);
    PdController controller = stations.plant.controller().orElseThrow();
    for (double share : Compliance.unsuppliedShares(controller)) {
      play(warp, duration, unwatched, share, controller.stiffness());
    }
  }

  /** The greatest deviation at full speed, in metres, for an arm that has a controller. */
  public static double deviation(Plant plant, Trajectory trajectory) {
    return trajectory.times().length < 2
        ? Compliance.leastDeviation(plant, trajectory.positions()[0])
        : new Tracking(
                new Stations(plant, new Timed(trajectory)), TimeWarp.unchanged(trajectory), 0)
            .peak();
  }

  /** The greatest share of the proved gap that a deviation takes, for the same. */
  public static double use(Plant plant, Timed motion) {
    return new Tracking(new Stations(plant, motion), TimeWarp.unchanged(motion.trajectory()), 0)
        .use();
  }

  /**
   * A speed, up to {@code most}, at which an arm that has a controller keeps the headroom that
   * {@link Retimer} would leave; zero if there is none.
   */
  public static double followableSpeed(Plant plant, Trajectory trajectory, double most) {
    return trajectory.times().length < 2
        ? most
        : allowedSpeed(
            new Stations(plant, new Timed(trajectory)),
            TimeWarp.unchanged(trajectory),
            most,
            Retimer.CLEARANCE_FRACTION);
  }

  /**
   * An even speed, up to {@code most}, at which a warp keeps within a share of its room; or zero.
   */
  static double allowedSpeed(Stations stations, TimeWarp warp, double most, double target) {
    double sag = stations.sagUse();
    double slowest =
        Math.max(TorqueCheck.MIN_SPEED, durationOf(stations, warp) / TorqueCheck.MAX_DURATION);
    for (double speed = most; speed >= slowest; ) {
      double peak = new Tracking(stations, warp.slowed(speed), 0).use();
      if (peak <= target) {
        return speed;
      }
      // All but the sag and the friction falls with the square of the speed.
      double slowing = sag < target ? Math.sqrt((target - sag) / (peak - sag)) : MIN_SLOWING;
      speed *= Math.clamp(OVERCORRECTION * slowing, MIN_SLOWING, MAX_SLOWING);
    }
    return 0;
  }

  /** The seconds that a warp takes. The work of playing it is in proportion. */
  static double durationOf(Stations stations, TimeWarp warp) {
    return warp.timeOf(stations.place(stations.size() - 1));
  }

  /** The greatest deviation, in metres. */
  double peak() {
    return Arrays.stream(deviations).max().orElse(0);
  }

  /** The first station that the arm does not get to. It overshoots a command that stops. */
  double furthestPlace() {
    return stations.place(furthestGap + 1);
  }

  /** The greatest share of its room that a deviation takes. */
  double use() {
    double most = 0;
    for (int step = 0; step < gaps.length; step++) {
      most = Math.max(most, deviations[step] / rooms[step]);
    }
    return most;
  }

  /**
   * Lowers the rate of a profile shortly before each deviation that passes a share of its room. All
   * but the sag falls with the square of the rate.
   */
  void slow(RateProfile profile, double fraction) {
    double[] factors = new double[gaps.length];
    Arrays.fill(factors, 1);
    int memory = (int) Math.round(RECENT / Compliance.STEP);

    for (int step = 0; step < gaps.length; step++) {
      if (deviations[step] > fraction * rooms[step]) {
        double sag = Math.min(stations.get(gaps[step]).sag, SQUARED_AIM * fraction * rooms[step]);
        double factor =
            Math.max(
                MIN_SLOWING,
                Math.sqrt(SQUARED_AIM * (fraction * rooms[step] - sag) / (deviations[step] - sag)));
        for (int cause = Math.max(0, Math.min(step, lastMoving) - memory); cause <= step; cause++) {
          factors[cause] = Math.min(factors[cause], factor);
        }
      }
    }
    for (int step = 0; step < gaps.length; step++) {
      for (int i = gaps[Math.max(0, step - 1)]; factors[step] < 1 && i <= gaps[step] + 1; i++) {
        profile.limit(i, factors[step] * rates[step]);
      }
    }
  }

  /**
   * Lowers the steady deviation that is allowed at each station, shortly before each deviation that
   * passes a share of its room, in proportion. The load's sag is left out, as slowing does not mend
   * it.
   */
  void tighten(double[] allowances, double fraction) {
    double[] factors = new double[allowances.length];
    Arrays.fill(factors, 1);
    int memory = (int) Math.round(MEMORY / Compliance.STEP);
    for (int step = 0; step < gaps.length; step++) {
      double target = fraction * rooms[step];
      if (deviations[step] > OVERCORRECTION * target) {
        double sag =
            Math.min(stations.get(gaps[step]).sag, OVERCORRECTION * OVERCORRECTION * target);
        double factor = (OVERCORRECTION * target - sag) / (deviations[step] - sag);
        for (int i = gaps[Math.max(0, step - memory)]; i <= gaps[step] + 1; i++) {
          factors[i] = Math.min(factors[i], Math.max(factor, MIN_SLOWING));
        }
      }
    }
    for (int i = 0; i < allowances.length; i++) {
      if (factors[i] < 1) {
        double sag = Math.min(stations.get(i).sag, allowances[i]);
        allowances[i] = sag + factors[i] * (allowances[i] - sag);
      }
    }
  }

  private void play(
      TimeWarp warp, double duration, double unwatched, double share, double[] stiffness) {
    double[] error = new double[stiffness.length];
    double[] errorRate = new double[error.length];
    double[] unsupplied = new double[error.length];
    double[] arm = new double[stations.plant.landmarks().size()];
    TimeWarp.Cursor cursor = warp.cursor();
    unsupplied(cursor, 1, share, unsupplied);
    Arrays.setAll(error, j -> unsupplied[j] / stiffness[j]);
    for (int step = 0; step < gaps.length; step++) {
      double middle = (step + 0.5) * Compliance.STEP;
      cursor.advanceTo(Math.min(middle, duration));
      unsupplied(cursor, middle < duration ? 1 : 0, share, unsupplied);
      Compliance compliance = stations.get(stations.nearest(cursor.place())).compliance();
      compliance.step(error, errorRate, unsupplied);
      gaps[step] = stations.gapAt(cursor.place());
      rates[step] = cursor.rate();
      if (middle >= unwatched) {
        interpolate(gaps[step], stations.fraction(gaps[step], cursor.place()), arm);
        compliance.addShifts(error, -1, arm);
        int reached = gapOf(arm, gaps[step]);
        furthestGap = Math.max(furthestGap, reached);
        deviations[step] = Math.max(deviations[step], distanceToGap(arm, reached));
        for (int i = Math.min(reached, gaps[step]); i <= Math.max(reached, gaps[step]); i++) {
          rooms[step] = Math.min(rooms[step], stations.room(i));
        }
      }
    }
  }

  /** Writes the torque that the controller must find by yielding; {@code moving} is 1 or 0. */
  private void unsupplied(TimeWarp.Cursor cursor, double moving, double share, double[] torques) {
    double place = cursor.place();
    double rate = moving * cursor.rate();
    double slope = moving * cursor.slope();
    int gap = stations.gapAt(place);
    double f = stations.fraction(gap, place);
    Station from = stations.get(gap);
    Station to = stations.get(gap + 1);
    for (int j = 0; j < torques.length; j++) {
      double needed =
          between(from.inertial, to.inertial, j, f) * rate * rate
              + between(from.momentum, to.momentum, j, f) * slope
              + between(from.loadWeight, to.loadWeight, j, f);
      double sliding = between(from.velocity, to.velocity, j, f) * rate / SLIDING_SPEED;
      torques[j] = share * needed + stations.drives[j].friction() * Math.clamp(sliding, -1, 1);
    }
  }

  /** Walks from a gap to the one that is nearest to the landmarks. */
  private int gapOf(double[] arm, int firstGap) {
    int gap = firstGap;
    double along = along(gap, arm);
    int direction = along < 0 ? -1 : 1;
    while ((direction < 0 ? along < 0 : along > 1)
        && gap + direction >= 0
        && gap + direction < stations.size() - 1) {
      gap += direction;
      along = along(gap, arm);
    }
    return gap;
  }

  /** The path is straight between stations. This overwrites the landmarks. */
  private double distanceToGap(double[] arm, int gap) {
    double[] from = landmarks(gap);
    double[] to = landmarks(gap + 1);
    double f = Math.clamp(along(gap, arm), 0, 1);
    for (int i = 0; i < arm.length; i++) {
      arm[i] -= between(from, to, i, f);
    }
    return Landmarks.furthest(arm);
  }

  /** Where along a gap the landmarks are nearest, in least squares; 0 and 1 are its ends. */
  private double along(int gap, double[] arm) {
    double[] from = landmarks(gap);
    double[] to = landmarks(gap + 1);
    double along = 0;
    double squared = 0;
    for (int i = 0; i < arm.length; i++) {
      double chord = to[i] - from[i];
      along += chord * (arm[i] - from[i]);
      squared += chord * chord;
    }
    return squared > 0 ? along / squared : 0;
  }

  private void interpolate(int gap, double f, double[] positions) {
    double[] from = landmarks(gap);
    double[] to = landmarks(gap + 1);
    for (int i = 0; i < positions.length; i++) {
      positions[i] = between(from, to, i, f);
    }
  }

  private double[] landmarks(int station) {
    return stations.get(station).compliance().positions();
  }

  private static double between(double[] from, double[] to, int index, double f) {
    return from[index] + f * (to[index] - from[index]);
  }
}
