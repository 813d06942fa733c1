package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import java.util.List;
import java.util.Optional;

/**
 * A new timing for a trajectory's curve: pieces that follow one another from time zero. The rate is
 * never below zero. The last piece must end at a rate of zero, or at or past the trajectory's end.
 */
record TimeWarp(List<RatePiece> pieces) {
  static TimeWarp unchanged(Trajectory trajectory) {
    return new TimeWarp(List.of(RatePiece.steady(trajectory.duration(), 0, 1)));
  }

  /** The same places at a share of the speed. */
  TimeWarp slowed(double speed) {
    return new TimeWarp(pieces.stream().map(piece -> piece.slowed(speed)).toList());
  }

  /** The source's own time at a time of the warp, which is clamped to its pieces. */
  double placeAt(double time) {
    double left = Math.max(0, time);
    for (RatePiece piece : pieces) {
      if (left <= piece.length()) {
        return piece.placeAt(left);
      }
      left -= piece.length();
    }
    return pieces.getLast().lastPlace();
  }

  /** When a place is reached, or else the end. */
  double timeOf(double place) {
    double begun = 0;
    for (RatePiece piece : pieces) {
      if (place <= piece.lastPlace()) {
        return begun + piece.timeOf(place);
      }
      begun += piece.length();
    }
    return begun;
  }

  /**
   * The source played through this warp, until either comes to rest. It is empty unless the
   * controller's quintics are proved to stay on the source's curve.
   */
  Optional<Trajectory> apply(Plant plant, TrajectorySampler source) {
    return new WarpedTrajectory(plant, source, this).build();
  }

  Cursor cursor() {
    return new Cursor();
  }

  /** Reads the warp at times that never fall. */
  final class Cursor {
    private int index;
    private double begun;
    private double since;

    void advanceTo(double time) {
      while (index + 1 < pieces.size() && time > begun + pieces.get(index).length()) {
        begun += pieces.get(index++).length();
      }
      since = time - begun;
    }

    double place() {
      return pieces.get(index).placeAt(since);
    }

    double rate() {
      return pieces.get(index).rateAt(since);
    }

    double slope() {
      return pieces.get(index).slopeAt(since);
    }
  }
}
