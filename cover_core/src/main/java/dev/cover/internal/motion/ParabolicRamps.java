package dev.cover.internal.motion;

import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins two moving states in about the least time that the joints' limits of velocity and
 * acceleration allow, as in Hauser and Ng-Thow-Hing's shortcuts. Each joint changes to a steady
 * velocity, keeps it, and changes again. Joints share their times where they can, which keeps a
 * load upright and the points few.
 */
public final class ParabolicRamps {
  /** Tuning: the share of each limit for which a time is sought; the rest pays for whole ticks. */
  private static final double SOUGHT_FRACTION = 0.985;

  /** Tuning: a time that fails is tried longer by this factor, so many times. */
  private static final double GROWTH = 1.04;

  private static final int MAX_TRIES = 64;
  private static final int HALVINGS = 20;

  /** The ticks of a joint's first change of velocity, and of its last. */
  private record Phases(int first, int last) {}

  private final List<Joint> joints;
  private final JointState from;
  private final JointState to;

  public ParabolicRamps(Robot robot, JointState from, JointState to) {
    joints = robot.joints();
    this.from = from;
    this.to = to;
  }

  /** About the least ticks that will serve; {@link Integer#MAX_VALUE} if none were found. */
  public int leastTicks() {
    double bound = 2 * HermiteSpline.TICK;
    for (int j = 0; j < joints.size(); j++) {
      bound = Math.max(bound, Math.abs(to.q()[j] - from.q()[j]) / joints.get(j).maxVelocity());
      bound = Math.max(bound, Math.abs(to.v()[j] - from.v()[j]) / joints.get(j).maxAcceleration());
    }
    int failed = (int) (bound / HermiteSpline.TICK);
    for (int i = 0; i < MAX_TRIES; i++) {
      int ticks = (int) Math.ceil(GROWTH * failed);
      if (allArrive(ticks)) {
        while (ticks - 1 > failed && allArrive(ticks - 1)) {
          ticks--;
        }
        return ticks;
      }
      failed = ticks;
    }
    return Integer.MAX_VALUE;
  }

  /**
   * The motion, if one is found.
   *
   * @param isLoose whether joints with time to spare change their velocity slowly, and so swing
   *     wide
   */
  public Optional<HermiteSpline> spline(boolean isLoose) {
    int least = leastTicks();
    for (int more = 0; least < Integer.MAX_VALUE && more < MAX_TRIES; more += 1 + more / 4) {
      Phases[] phases = phases(least + more, isLoose);
      if (phases != null) {
        return Optional.of(splineOf(least + more, phases));
      }
    }
    return Optional.empty();
  }

  private boolean allArrive(int ticks) {
    for (int j = 0; j < joints.size(); j++) {
      if (!arrives(j, ticks * HermiteSpline.TICK)) {
        return false;
      }
    }
    return true;
  }

  private boolean arrives(int j, double seconds) {
    double distance = to.q()[j] - from.q()[j];
    return Math.abs(to.v()[j] - from.v()[j]) <= acceleration(j) * seconds
        && travel(j, seconds, extreme(j, seconds, -1)) <= distance
        && travel(j, seconds, extreme(j, seconds, 1)) >= distance;
  }

  /** The steady velocity that takes a joint furthest in one sense. */
  private double extreme(int j, double seconds, int sense) {
    double top = SOUGHT_FRACTION * joints.get(j).maxVelocity();
    return Math.clamp((from.v()[j] + to.v()[j] + sense * acceleration(j) * seconds) / 2, -top, top);
  }

  /** How far a joint gets by way of a steady velocity, at full acceleration. It rises with that. */
  private double travel(int j, double seconds, double steady) {
    double first = steady - from.v()[j];
    double last = steady - to.v()[j];
    return steady * seconds
        - (first * Math.abs(first) + last * Math.abs(last)) / (2 * acceleration(j));
  }

  private double acceleration(int j) {
    return SOUGHT_FRACTION * joints.get(j).maxAcceleration();
  }

  private Phases @Nullable [] phases(int ticks, boolean isLoose) {
    Phases[] phases = new Phases[joints.size()];
    int first = 1;
    int last = 1;
    for (int j = 0; j < phases.length; j++) {
      Phases own = briefest(j, ticks);
      if (own == null) {
        return null;
      }
      phases[j] = own;
      first = Math.max(first, own.first);
      last = Math.max(last, own.last);
    }
    Phases halves = new Phases(ticks / 2, ticks - ticks / 2);
    Phases longest = new Phases(first, last);
    for (int j = 0; j < phases.length; j++) {
      phases[j] =
          isLoose && fits(j, ticks, halves)
              ? halves
              : fits(j, ticks, longest) ? longest : phases[j];
    }
    return phases;
  }

  private @Nullable Phases briefest(int j, int ticks) {
    double seconds = ticks * HermiteSpline.TICK;
    double low = extreme(j, seconds, -1);
    double high = extreme(j, seconds, 1);
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (travel(j, seconds, middle) < to.q()[j] - from.q()[j]) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double perTick = acceleration(j) * HermiteSpline.TICK;
    int first = (int) (Math.abs(low - from.v()[j]) / perTick);
    int last = (int) (Math.abs(low - to.v()[j]) / perTick);
    for (int rounding = 0; rounding < 9; rounding++) {
      Phases phases = new Phases(first + rounding / 3, last + rounding % 3);
      if (fits(j, ticks, phases)) {
        return phases;
      }
    }
    return null;
  }

  private boolean fits(int j, int ticks, Phases phases) {
    if (phases.first < 1 || phases.last < 1 || phases.first + phases.last > ticks) {
      return false;
    }
    double steady = steady(j, ticks, phases);
    double perTick =
        LinearSegment.LIMIT_FRACTION * joints.get(j).maxAcceleration() * HermiteSpline.TICK;
    return Math.abs(steady) <= LinearSegment.LIMIT_FRACTION * joints.get(j).maxVelocity()
        && Math.abs(steady - from.v()[j]) <= perTick * phases.first
        && Math.abs(steady - to.v()[j]) <= perTick * phases.last;
  }

  private double steady(int j, int ticks, Phases phases) {
    double distance = (to.q()[j] - from.q()[j]) / HermiteSpline.TICK;
    return (2 * distance - from.v()[j] * phases.first - to.v()[j] * phases.last)
        / (2 * ticks - phases.first - phases.last);
  }

  private HermiteSpline splineOf(int ticks, Phases[] phases) {
    int[] knots =
        Arrays.stream(phases)
            .flatMapToInt(own -> IntStream.of(own.first, ticks - own.last))
            .sorted()
            .distinct()
            .toArray();
    HermiteSpline spline = new HermiteSpline(from);
    JointState before = from;
    for (int knot : knots) {
      int after = knot - spline.ticks();
      JointState state = new JointState(new double[phases.length], new double[phases.length]);
      for (int j = 0; j < phases.length; j++) {
        double steady = steady(j, ticks, phases[j]);
        double early = Math.max(0, 1 - (double) knot / phases[j].first);
        double late = Math.max(0, 1 - (double) (ticks - knot) / phases[j].last);
        state.v()[j] = steady + early * (from.v()[j] - steady) + late * (to.v()[j] - steady);
        state.q()[j] =
            before.q()[j] + (before.v()[j] + state.v()[j]) / 2 * after * HermiteSpline.TICK;
      }
      spline.add(after, state);
      before = state;
    }
    spline.add(ticks - spline.ticks(), to);
    return spline;
  }
}
