package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import java.util.ArrayList;
import java.util.List;

/**
 * What an arm's mass adds to the limits of a brake: torque, torque rate, and what the controller
 * can follow. A brake may use the reserves that {@link Retimer} left in the running motion. One
 * instance serves the making of one brake.
 */
final class DriveLimits {
  /** Tuning: the shares of each limit that a search aims for, and that its result may use. */
  private static final double SEARCH_FRACTION = 0.92;

  private static final double LIMIT_FRACTION = 0.96;

  /** Tuning: the share of the clearance that a brake's predicted deviation may use. */
  static final double CLEARANCE_FRACTION = 0.87;

  /** Tuning: the share of that which is first allowed as steady; the rest is for overshoot. */
  private static final double STEADY_FRACTION = 0.72;

  /** Tuning: the seconds of the running motion that are played to find the arm's error. */
  private static final double HISTORY = 0.35;

  private final Plant plant;
  private final Stations stations;
  private final double clearanceFraction;

  /** For each station, the steady deviation that braking may cause, in metres. */
  private final double[] allowances;

  private double furthestPlace;

  DriveLimits(Plant plant, Timed running, double clearanceFraction) {
    this.plant = plant;
    stations = new Stations(plant, running);
    this.clearanceFraction = clearanceFraction;
    allowances = stations.allowances(clearanceFraction);
  }

  /** The steepest fall of the rate that the controller is expected to follow at a piece's end. */
  double maxSlope(RatePiece piece) {
    int index = stations.nearest(piece.lastPlace());
    Station station = stations.get(index);
    double allowance = station.sag + STEADY_FRACTION * (allowances[index] - station.sag);
    return station.maxSlope(piece.lastRate() * piece.lastRate(), -1, allowance);
  }

  /** An estimate of whether a piece keeps the drives' limits, on each side of every station. */
  boolean allow(RatePiece piece, double limitFraction) {
    double from = 0;
    for (int gap = stations.gapAt(piece.place());
        from < piece.length() && gap + 1 < stations.size();
        gap++) {
      double next = stations.place(gap + 1);
      double to = next < piece.lastPlace() ? piece.timeOf(next) : piece.length();
      if (Math.max(use(gap, piece, from), use(gap, piece, to)) > SEARCH_FRACTION * limitFraction) {
        return false;
      }
      from = to;
    }
    return true;
  }

  /** Whether the controller can follow a stop. If not, the next search is allowed less. */
  boolean isFollowedElseTighten(TimeWarp stop) {
    if (plant.controller().isEmpty()) {
      return true;
    }
    List<RatePiece> pieces = new ArrayList<>(stop.pieces());
    RatePiece lead = pieces.getFirst();
    double history = Math.min(HISTORY, lead.place());
    pieces.set(0, RatePiece.steady(history + lead.length(), lead.place() - history, 1));
    Tracking tracking = new Tracking(stations, new TimeWarp(pieces), history + lead.length());
    furthestPlace = tracking.furthestPlace();
    if (tracking.use() <= clearanceFraction) {
      return true;
    }
    tracking.tighten(allowances, clearanceFraction);
    return false;
  }

  /**
   * How far the arm is predicted to get in the stop that was last followed; zero with no
   * controller.
   */
  double furthestPlace() {
    return furthestPlace;
  }

  boolean areKeptBy(Trajectory stop) {
    TorqueCheck check = new TorqueCheck(plant.robot(), plant.dynamics().orElseThrow());
    return check.allowedSpeed(stop, LIMIT_FRACTION) == 1;
  }

  private double use(int gap, RatePiece piece, double time) {
    return stations.limitUse(
        gap, piece.placeAt(time), piece.rateAt(time), piece.slopeAt(time), piece.curvature());
  }
}
