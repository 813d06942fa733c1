package dev.cover.internal.motion;

import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A motion whose velocity is continuous, and whose acceleration may jump: a cubic joins each state
 * to the next. Its times are whole ticks, so no rounding is left for the limits to pay.
 */
public final class HermiteSpline {
  /** In seconds. */
  public static final double TICK = 0.004;

  /** Tuning: the ticks of the ramp with which the jerk is first measured. */
  public static final int USUAL_RAMP = 10;

  /** Tuning: the share of a joint's own limit of jerk that is used. */
  private static final double JERK_FRACTION = 0.9;

  private final List<Integer> ticks = new ArrayList<>();
  private final List<JointState> states = new ArrayList<>();

  public HermiteSpline(JointState first) {
    ticks.add(0);
    states.add(first);
  }

  /** Adds a state some ticks, at least one, after the last. */
  public void add(int after, JointState state) {
    ticks.add(ticks() + after);
    states.add(state);
  }

  /** Adds one that begins where this ends. */
  public HermiteSpline then(HermiteSpline next) {
    for (int i = 1; i < next.states.size(); i++) {
      add(next.ticks.get(i) - next.ticks.get(i - 1), next.states.get(i));
    }
    return this;
  }

  /** A copy that runs backwards. */
  public HermiteSpline reversed() {
    HermiteSpline back = new HermiteSpline(last().reversed());
    for (int i = states.size() - 2; i >= 0; i--) {
      back.add(ticks.get(i + 1) - ticks.get(i), states.get(i).reversed());
    }
    return back;
  }

  public JointState last() {
    return states.getLast();
  }

  public int ticks() {
    return ticks.getLast();
  }

  /**
   * Its configurations at about every so many ticks, without its ends, from the middle outwards.
   */
  public List<double[]> samples(int spacing) {
    int count = ticks() / spacing + 1;
    List<double[]> samples = new ArrayList<>();
    Reader reader = new Reader();
    for (int i = 1; i <= count; i++) {
      reader.read((int) ((long) ticks() * i / (count + 1)));
      double[] q = new double[reader.origin.length];
      Arrays.setAll(q, j -> reader.origin[j] + reader.offset[j]);
      samples.add(q);
    }
    return IntStream.range(0, count)
        .mapToObj(i -> samples.get(count / 2 + (i % 2 == 0 ? i / 2 : -(i + 1) / 2)))
        .toList();
  }

  /**
   * The moving average of a spline from rest to rest, over about the least time that keeps the
   * limits of jerk. Each jump of acceleration becomes a ramp, and no velocity or acceleration
   * grows.
   */
  public Trajectory smoothed(Robot robot, JerkLimit limit) {
    Trajectory trial = averaged(USUAL_RAMP);
    double use = 0;
    double[] jerk = new double[robot.joints().size()];
    for (int i = 1; i < trial.times().length; i++) {
      double span = trial.times()[i] - trial.times()[i - 1];
      for (int j = 0; j < jerk.length; j++) {
        jerk[j] = (trial.accelerations()[i][j] - trial.accelerations()[i - 1][j]) / span;
        use = Math.max(use, Math.abs(jerk[j]) / (JERK_FRACTION * robot.joints().get(j).maxJerk()));
      }
      use = Math.max(use, 1 / limit.along(trial.positions()[i], jerk));
    }
    int ramp = (int) Math.clamp(Math.ceil(USUAL_RAMP * use), 1, ticks());
    return ramp == USUAL_RAMP ? trial : averaged(ramp);
  }

  /** It is of the fourth degree between its points, so the controller's quintic is exact. */
  private Trajectory averaged(int ramp) {
    int[] knots =
        ticks.stream()
            .flatMapToInt(tick -> IntStream.of(tick, tick + ramp))
            .sorted()
            .distinct()
            .toArray();
    double[] origin = states.getFirst().q();
    double[] times = new double[knots.length];
    double[][] positions = new double[knots.length][];
    double[][] velocities = new double[knots.length][origin.length];
    double[][] accelerations = new double[knots.length][origin.length];
    Reader ahead = new Reader();
    Reader behind = new Reader();
    double width = ramp * TICK;
    for (int i = 0; i < knots.length; i++) {
      times[i] = Math.rint(knots[i] * TICK * 1e9) / 1e9;
      ahead.read(knots[i]);
      behind.read(knots[i] - ramp);
      positions[i] = new double[origin.length];
      for (int j = 0; j < origin.length; j++) {
        positions[i][j] = origin[j] + (ahead.area[j] - behind.area[j]) / width;
        velocities[i][j] = (ahead.offset[j] - behind.offset[j]) / width;
        accelerations[i][j] = (ahead.velocity[j] - behind.velocity[j]) / width;
      }
    }
    positions[knots.length - 1] = last().q();
    return new Trajectory(times, positions, velocities, accelerations);
  }

  /** Reads at rising ticks: the offset from the first state, its integral and its derivative. */
  private final class Reader {
    private final double[] origin = states.getFirst().q();
    private final double[] areaBefore = new double[origin.length];
    final double[] area = new double[origin.length];
    final double[] offset = new double[origin.length];
    final double[] velocity = new double[origin.length];
    private int piece;

    void read(int tick) {
      while (piece + 1 < states.size() && ticks.get(piece + 1) <= tick) {
        readPiece(ticks.get(piece + 1));
        System.arraycopy(area, 0, areaBefore, 0, area.length);
        piece++;
      }
      readPiece(Math.max(0, tick));
    }

    /** After the last state comes rest. */
    private void readPiece(int tick) {
      boolean isOver = piece + 1 == states.size();
      JointState from = states.get(piece);
      JointState to = isOver ? from : states.get(piece + 1);
      double span = TICK * (isOver ? 1 : ticks.get(piece + 1) - ticks.get(piece));
      double t = TICK * (tick - ticks.get(piece));
      for (int j = 0; j < origin.length; j++) {
        double mean = (to.q()[j] - from.q()[j]) / span;
        double c0 = from.q()[j] - origin[j];
        double c1 = from.v()[j];
        double c2 = (3 * mean - 2 * c1 - to.v()[j]) / span;
        double c3 = (c1 + to.v()[j] - 2 * mean) / (span * span);
        area[j] = areaBefore[j] + t * (c0 + t * (c1 / 2 + t * (c2 / 3 + t * c3 / 4)));
        offset[j] = c0 + t * (c1 + t * (c2 + t * c3));
        velocity[j] = c1 + t * (2 * c2 + t * 3 * c3);
      }
    }
  }
}
