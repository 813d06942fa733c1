package dev.cover.internal.retiming;

import dev.cover.internal.robot.Joint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds a rate for each place of a trajectory that is low only where it must be.
 *
 * <p>Each station first gets the highest steady rate, up to 1, that keeps the limits there. A pass
 * forwards and a pass backwards then lower the rates until the slopes between them keep the limits
 * too, as in time-optimal path parameterization. Neither pass can get stuck, since a slope of zero
 * is always allowed. Last, the corners of the result are rounded by a cubic B-spline, which may
 * pass a limit slightly. {@link Retimer} checks for that.
 */
final class RateProfile {
  /** Tuning: the seconds between the spline's knots, and so the least in which a slope changes. */
  private static final double KNOT_SPACING = 0.06;

  /** Tuning: per second. Near rest nothing else limits the slope. */
  private static final double MAX_SLOPE = 4;

  /** Tuning: the same for a controller, which overshoots where the rate turns sharply. */
  private static final double MAX_FOLLOWED_SLOPE = 2;

  /** Tuning: the share of a limit that a slope may use; the rest pays for the rounding. */
  private static final double SLOPE_FRACTION = 0.93;

  /** Tuning: the factor by which a rate is lowered until the drives allow it. */
  private static final double SLOWING = 0.98;

  private final Stations stations;
  private final double limitFraction;

  /** For each station, the highest rate that the drives allow there and nearby. */
  private final double[] ceilings;

  /** For a share of each limit of torque and torque rate. */
  RateProfile(Stations stations, double limitFraction) {
    this.stations = stations;
    this.limitFraction = limitFraction;
    ceilings = new double[stations.size()];
    Arrays.fill(ceilings, 1);
    for (int gap = 0; gap + 1 < stations.size(); gap++) {
      double rate = steadyRate(gap);
      // Rounding would fill a narrow dip, so it is widened first.
      int first = stations.gapAt(stations.place(gap) - rate * KNOT_SPACING);
      int last = stations.gapAt(stations.place(gap + 1) + rate * KNOT_SPACING) + 1;
      for (int i = first; i <= last; i++) {
        ceilings[i] = Math.min(ceilings[i], rate);
      }
    }
  }

  /** From now on, a station is passed no faster than this. */
  void limit(int station, double rate) {
    ceilings[station] = Math.min(ceilings[station], rate);
  }

  /** The warp that keeps each station's steady deviation within its allowance, in metres. */
  TimeWarp warp(double[] allowances) {
    double[] squares = new double[stations.size()];
    for (int i = 0; i < squares.length; i++) {
      double most =
          Math.min(ceilings[i] * ceilings[i], stations.get(i).maxSquaredRate(allowances[i]));
      squares[i] = Math.max(most, TorqueCheck.MIN_SPEED * TorqueCheck.MIN_SPEED);
    }
    for (int i = 1; i < squares.length; i++) {
      limitRise(squares, i - 1, i, allowances);
    }
    for (int i = squares.length - 2; i >= 0; i--) {
      limitRise(squares, i + 1, i, allowances);
    }
    return rounded(squares);
  }

  private double steadyRate(int gap) {
    double rate = 1;
    for (int end = gap; end <= gap + 1; end++) {
      while (rate > TorqueCheck.MIN_SPEED
          && stations.limitUse(gap, stations.place(end), rate, 0, 0) > limitFraction) {
        rate *= SLOWING;
      }
    }
    return rate;
  }

  /** The square of the rate changes by twice the slope for each second of the trajectory. */
  private void limitRise(double[] squares, int from, int to, double[] allowances) {
    if (squares[to] > squares[from]) {
      int sign = to - from;
      double slope =
          (maxSlope(from, squares[from], sign, allowances)
                  + maxSlope(to, squares[from], sign, allowances))
              / 2;
      double span = Math.abs(stations.place(to) - stations.place(from));
      squares[to] = Math.min(squares[to], squares[from] + 2 * slope * span);
    }
  }

  private double maxSlope(int index, double square, int sign, double[] allowances) {
    Station station = stations.get(index);
    List<Joint> joints = stations.plant.robot().joints();
    double steepest = stations.plant.controller().isPresent() ? MAX_FOLLOWED_SLOPE : MAX_SLOPE;
    double most = Math.min(steepest, station.maxSlope(square, sign, allowances[index]));
    for (int j = 0; j < joints.size(); j++) {
      double acceleration = station.acceleration[j] * square;
      double torque = station.inertial[j] * square + station.weight[j];
      double maxTorque = limitFraction * stations.drives[j].maxTorque();
      most =
          Math.min(
              most,
              room(acceleration, sign * station.velocity[j], joints.get(j).maxAcceleration()));
      most = Math.min(most, room(torque, sign * station.momentum[j], maxTorque));
    }
    return most;
  }

  /** How many times a change can be added to a value within a limit. */
  private static double room(double value, double change, double limit) {
    return change == 0
        ? Double.POSITIVE_INFINITY
        : Math.max(0, SLOPE_FRACTION * limit - Math.signum(change) * value) / Math.abs(change);
  }

  /**
   * The B-spline whose control points are the places at even steps of time. Its rate is an average
   * of theirs, so it stays above 0 and at most 1. It is mirrored at both ends, and so meets them.
   */
  private TimeWarp rounded(double[] squares) {
    double[] times = new double[squares.length];
    for (int i = 1; i < times.length; i++) {
      double meanRate = (Math.sqrt(squares[i - 1]) + Math.sqrt(squares[i])) / 2;
      times[i] = times[i - 1] + (stations.place(i) - stations.place(i - 1)) / meanRate;
    }
    double duration = times[times.length - 1];
    int count = Math.max(1, (int) (duration / KNOT_SPACING));
    double step = duration / count;
    double[] places = new double[count + 1];
    for (int k = 1, i = 0; k <= count; k++) {
      while (i + 2 < times.length && times[i + 1] < k * step) {
        i++;
      }
      double since = k * step - times[i];
      double slope =
          (Math.sqrt(squares[i + 1]) - Math.sqrt(squares[i])) / (times[i + 1] - times[i]);
      places[k] = stations.place(i) + since * (Math.sqrt(squares[i]) + slope * since / 2);
    }
    List<RatePiece> pieces = new ArrayList<>();
    RatePiece piece = RatePiece.steady(step, -places[1], places[1] / step);
    for (int k = 1; k <= count; k++) {
      double bend = k == count ? 0 : places[k + 1] - 2 * places[k] + places[k - 1];
      piece = piece.then(step, bend / (step * step));
      pieces.add(piece);
    }
    return new TimeWarp(pieces);
  }
}
