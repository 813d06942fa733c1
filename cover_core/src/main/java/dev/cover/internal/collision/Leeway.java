package dev.cover.internal.collision;

import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Turns;
import java.util.Locale;
import java.util.Optional;

/**
 * Says whether an arm is near enough to a proved configuration to start, or to go on: its deviation
 * must not be able to close any gap there.
 *
 * <p>Obstacles and fixed bodies are a clearance away, so the deviation must be less than that. Two
 * links are proved only their pair's clearance apart, which may be zero. Where one has moved
 * further than that as seen from the other, their real gap on the path must be wider than the move.
 *
 * <p>One instance serves one thread.
 */
public final class Leeway {
  private final Deviation deviation;
  private final ArmShape shape;
  private final Kinematics kinematics;
  private final ContinuousPairCheck proof;
  private final double clearance;

  /** The second part of each is the further from the base. */
  private final Arm.Pair[] pairs;

  /** The frames of the measured arm, and of the arm on the path. */
  private final double[] X_WM;

  private final double[] X_WP;
  private final double[] measured = new double[Rigid.SIZE];
  private final double[] difference = new double[Rigid.SIZE];
  private final double[] rates;
  private final double[] noChanges;

  /** For an arm whose paths keep {@code clearance} metres from everything but itself. */
  public Leeway(Arm arm, double clearance) {
    this.clearance = clearance;
    deviation = new Deviation(arm);
    shape = deviation.shape;
    kinematics = new Kinematics(arm.robot());
    proof = new ContinuousPairCheck(new Spans(arm.robot()));
    pairs = arm.pairs().stream().map(this::outwards).toArray(Arm.Pair[]::new);

    X_WM = new double[kinematics.bufferSize()];
    X_WP = new double[kinematics.bufferSize()];
    rates = new double[arm.robot().joints().size()];
    noChanges = new double[rates.length];
  }

  public double clearance() {
    return clearance;
  }

  public Deviation deviation() {
    return deviation;
  }

  /**
   * Whether an arm at {@code q} may count as being at {@code onPath}. It allocates nothing.
   *
   * @param onPath a configuration that is proved to keep every clearance
   * @param extraError metres by which any part may be displaced besides, as by a finger's error
   */
  public boolean isNear(double[] q, double[] onPath, double extraError) {
    return isNear(q, onPath, extraError, 0);
  }

  /** The same where the gap that is proved is some metres wider than the clearance. */
  public boolean isNear(double[] q, double[] onPath, double extraError, double widening) {
    return isWithinGap(q, onPath, extraError, widening)
        && firstPairAtRisk(q, onPath, extraError) < 0;
  }

  /**
   * Names the two links because of which {@link #isNear} is false. Empty if it is true, or if the
   * deviation reaches the gap.
   */
  public Optional<String> linksAtRisk(
      double[] q, double[] onPath, double extraError, double widening) {
    int index =
        isWithinGap(q, onPath, extraError, widening) ? firstPairAtRisk(q, onPath, extraError) : -1;
    if (index < 0) {
      return Optional.empty();
    }
    Arm.Pair pair = pairs[index];
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s should be %.1f mm from %s, and may have come up to %.1f mm nearer",
            shape.arm().parts().get(pair.second()).link(),
            1e3 * proof.gapAt(X_WP),
            shape.arm().parts().get(pair.first()).link(),
            1e3 * approach(pair, extraError)));
  }

  private boolean isWithinGap(double[] q, double[] onPath, double extraError, double widening) {
    double distance = deviation.between(q, onPath) + extraError;
    return distance < clearance + widening || distance == 0;
  }

  /** The number of a pair that may touch, to which {@link #proof} is left set; or -1. */
  private int firstPairAtRisk(double[] q, double[] onPath, double extraError) {
    kinematics.frames(q, X_WM);
    kinematics.frames(onPath, X_WP);
    for (int j = 0; j < rates.length; j++) {
      rates[j] = Turns.apart(shape.arm().robot().joints().get(j), q[j], onPath[j]);
    }
    for (int i = 0; i < pairs.length; i++) {
      double approach = approach(pairs[i], extraError);
      if (approach > pairs[i].clearance()) {
        int inner = pairs[i].first();
        int outer = pairs[i].second();
        proof.set(
            shape.core(outer),
            shape.frame(outer),
            shape.core(inner),
            shape.frame(inner),
            0,
            approach);
        if (!proof.holdsAt(X_WP)) {
          return i;
        }
      }
    }
    return -1;
  }

  /**
   * A bound on how much nearer a pair is than on the path, anywhere on the straight glide between
   * the two configurations. Seen from the inner part, a point of the outer one stays within the
   * glide's chord error of its chord, so it moves no further than the two together. Each of the
   * parts may have the extra error.
   */
  private double approach(Arm.Pair pair, double extraError) {
    int innerFrame = shape.frame(pair.first());
    int outerFrame = shape.frame(pair.second());
    Rigid.relative(X_WM, Rigid.SIZE * innerFrame, Rigid.SIZE * outerFrame, measured);
    Rigid.relative(X_WP, Rigid.SIZE * innerFrame, Rigid.SIZE * outerFrame, difference);
    for (int i = 0; i < Rigid.SIZE; i++) {
      difference[i] -= measured[i];
    }
    double chord =
        Math.sqrt(Deviation.maxSquaredShift(difference, 0, deviation.corners[pair.second()]));
    double chordError =
        Margins.chordError(shape.bend(pair.second(), innerFrame, rates, noChanges), 1);
    return chord + chordError + 2 * extraError;
  }

  private Arm.Pair outwards(Arm.Pair pair) {
    return shape.frame(pair.first()) <= shape.frame(pair.second())
        ? pair
        : new Arm.Pair(/* first= */ pair.second(), /* second= */ pair.first(), pair.clearance());
  }
}
