package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Finds {@link Stretch}es by inverse kinematics, and proves them straight. For one thread. */
public final class StretchMaker {
  /** Part of the proof: how far the tool may be from the line, and turned, in m and rad. */
  private static final double MAX_OFF_LINE = 9e-4;

  private static final double MAX_TURN = 9e-3;

  /** Part of the proof: the clearances hold again this far before a stretch ends, in metres. */
  private static final double EARLY = 2e-3;

  /** The corner after a stretch is meant to begin this far past its end, in metres. */
  private static final double LATE = 1e-3;

  /** Tuning: the longest leg between two waypoints, in metres, at each try. */
  private static final double[] LEGS = {0.042, 0.022, 0.011};

  /** How far a stretch runs on. A long way makes a quick corner, but needs room. */
  enum RunOut {
    LONG(0.45),
    SHORT(0.06);

    /** Tuning: the share of the last leg. */
    final double share;

    RunOut(double share) {
      this.share = share;
    }
  }

  /** Tuning: the share of a leg that a blend inside a stretch takes. */
  private static final double BLEND = 0.25;

  private static final int MAX_HALVINGS = 5;
  private static final int TIME_HALVINGS = 9;

  /** Inverse kinematics ends within this, in metres and radians, or after so many steps. */
  static final double TOLERANCE = 5e-6;

  private static final int MAX_STEPS = 16;

  private final Robot robot;
  private final InverseKinematics solver;
  private final Kinematics kinematics;

  /** An arm whose one part is the tool's origin. */
  private final ArmShape tip;

  private final double[] X_FT;
  private final double[] X_WF;
  private final double[] tool = new double[Rigid.SIZE];
  private final double[] q;
  private final double[] rates;
  private final double[] changes;

  /** The line in hand, and the tool's place beside it as {@link #measure} last found it. */
  private double[] X_WT = Rigid.identity();

  private Vector3D direction = Vector3D.ZERO;
  private double along;
  private double offLine;
  private double turned;

  public StretchMaker(Robot robot) {
    this.robot = robot;
    solver = new InverseKinematics(robot, TOLERANCE, MAX_STEPS);
    kinematics = new Kinematics(robot);
    Arm.Part origin =
        new Arm.Part(robot.toolLink(), robot.chain().size(), robot.X_FT(), new Shape.Sphere(0));
    tip = new ArmShape(new Arm(robot, List.of(origin), List.of(), Map.of()));
    X_FT = robot.X_FT().toArray();
    X_WF = new double[kinematics.bufferSize()];
    q = new double[robot.joints().size()];
    rates = new double[q.length];
    changes = new double[q.length];
  }

  /** The direction in which the tool backs away from an object. */
  public static Vector3D backwards(AffineTransformMatrix3D X_WT) {
    return X_WT.applyVector(Vector3D.Unit.MINUS_Z);
  }

  /** Whether the arm can follow a line from a configuration, whatever may be in its way. */
  public boolean canFollow(
      double[] from, AffineTransformMatrix3D X_WT, Vector3D direction, double length) {
    return make(from, X_WT, direction, length, RunOut.SHORT).isPresent();
  }

  /** The configuration near a seed that puts the tool at a pose. */
  Optional<double[]> solve(AffineTransformMatrix3D X_WT, double[] seed) {
    return solver.solve(X_WT, seed);
  }

  /** The stretch from a configuration that puts the tool at {@code pose}. */
  Optional<Stretch> make(
      double[] from, AffineTransformMatrix3D pose, Vector3D direction, double length, RunOut kind) {
    X_WT = pose.toArray();
    this.direction = direction;
    double runOut = kind.share;
    for (double longest : LEGS) {
      int legs = (int) Math.ceil((length + LATE) / longest + runOut);
      double leg = (length + LATE) / (legs - runOut);
      List<double[]> waypoints = new ArrayList<>(List.of(from));
      for (int i = 1; i <= legs; i++) {
        double[] last = waypoints.getLast();
        double[] seed = i == 1 ? last : JointSpace.between(waypoints.get(i - 2), last, 2);
        Optional<double[]> next = solver.solve(pose.translate(direction.multiply(i * leg)), seed);
        if (next.isEmpty()) {
          return Optional.empty();
        }
        waypoints.add(next.get());
      }
      Optional<Stretch> stretch = prove(waypoints, length, 1 - runOut, leg);
      if (stretch.isPresent()) {
        return stretch;
      }
    }
    return Optional.empty();
  }

  /**
   * @param corner the share of the last leg at which the next corner's blend may begin
   * @param leg the metres of each
   */
  private Optional<Stretch> prove(
      List<double[]> waypoints, double length, double corner, double leg) {
    // On this share of the last leg, before the corner, every clearance must hold.
    double overlap = (EARLY + LATE) / leg;
    int legs = waypoints.size() - 1;
    double[] blends = new double[legs + 1];
    double before = 0;
    for (int i = 0; i < legs; i++) {
      double seconds = JointSpace.cruiseTime(robot, waypoints.get(i), waypoints.get(i + 1));
      blends[i] = BLEND * Math.min(before, seconds);
      before = seconds;
    }
    if (corner - overlap <= (legs > 1 ? BLEND : 0)) {
      return Optional.empty();
    }
    BlendedPath path = new BlendedPath(robot, waypoints, blends);
    double[] split =
        JointSpace.between(waypoints.get(legs - 1), waypoints.get(legs), corner - overlap);
    double[] cornerStart = JointSpace.between(waypoints.get(legs - 1), waypoints.get(legs), corner);
    List<Curve> near = new ArrayList<>(path.edges());
    near.add(Curve.line(near.removeLast().start(), split));
    for (Curve curve : near) {
      if (!isStraight(curve, length - LATE)) {
        return Optional.empty();
      }
    }
    Curve end = Curve.line(split, cornerStart);
    measure(end, 1);
    if (along < length || !isStraight(end, Double.POSITIVE_INFINITY)) {
      return Optional.empty();
    }
    return Optional.of(
        new Stretch(
            path,
            length,
            (1 - corner) * before,
            near,
            Curve.line(split, waypoints.get(legs)),
            new Stretch.Line(X_WT, direction, leg)));
  }

  /**
   * Proves that a trajectory begins along a stretch's line, for all its length.
   *
   * @return the time until which the hand may be near the object; empty if it is not proved
   *     straight
   */
  OptionalDouble nearUntil(Stretch stretch, Trajectory trajectory) {
    Stretch.Line line = stretch.line();
    if (line == null) {
      return OptionalDouble.of(0);
    }
    X_WT = line.X_WT();
    direction = line.direction();
    double split = timeAlong(trajectory, stretch.metres() - EARLY);
    double end = timeAlong(trajectory, stretch.metres());
    return end < trajectory.duration()
            && Trajectories.curves(trajectory, 0, split).stream()
                .allMatch(curve -> isStraight(curve, stretch.metres() - LATE))
            && Trajectories.curves(trajectory, split, end).stream()
                .allMatch(curve -> isStraight(curve, Double.POSITIVE_INFINITY))
        ? OptionalDouble.of(split)
        : OptionalDouble.empty();
  }

  /**
   * A time just after the tool first gets some metres along the line; the duration if it never
   * does.
   */
  private double timeAlong(Trajectory trajectory, double metres) {
    double[] times = trajectory.times();
    for (int i = 1; i < times.length; i++) {
      measure(Curve.point(trajectory.positions()[i]), 0);
      if (along >= metres) {
        Curve curve = trajectory.segment(i - 1);
        double past = 1;
        for (int halving = 1; halving <= TIME_HALVINGS; halving++) {
          double probe = past - Math.scalb(1.0, -halving);
          measure(curve, probe);
          past = along >= metres ? probe : past;
        }
        return times[i - 1] + past * (times[i] - times[i - 1]);
      }
    }
    return trajectory.duration();
  }

  /**
   * Distances to a half-line, and between unit vectors, are convex. So they are bounded by their
   * values at evenly spaced instants, plus the chord error between those.
   */
  private boolean isStraight(Curve curve, double furthest) {
    ArmShape.derivatives(curve, rates, changes);
    double bend = tip.bend(0, 0, rates, changes);
    double turnBend = tip.directionBend(rates, changes);
    double maxOffLine = 0;
    double maxTurned = 0;
    double maxAlong = 0;
    for (int spans = 1; spans <= 1 << MAX_HALVINGS; spans *= 2) {
      for (int i = spans == 1 ? 0 : 1; i <= spans; i += spans == 1 ? 1 : 2) {
        measure(curve, (double) i / spans);
        maxOffLine = Math.max(maxOffLine, offLine);
        maxTurned = Math.max(maxTurned, turned);
        maxAlong = Math.max(maxAlong, along);
      }
      double error = Margins.chordError(bend, 1.0 / spans);
      if (!(maxOffLine < MAX_OFF_LINE)) {
        return false;
      }
      if (maxOffLine + error < MAX_OFF_LINE
          && maxAlong + error < furthest
          && maxTurned + Margins.chordError(turnBend, 1.0 / spans) < MAX_TURN) {
        return true;
      }
    }
    return false;
  }

  private void measure(Curve curve, double s) {
    curve.at(s, q);
    kinematics.frames(q, X_WF);
    Rigid.compose(X_WF, X_WF.length - Rigid.SIZE, X_FT, tool);
    double x = tool[3] - X_WT[3];
    double y = tool[7] - X_WT[7];
    double z = tool[11] - X_WT[11];
    along = Math.max(0, x * direction.getX() + y * direction.getY() + z * direction.getZ());
    offLine =
        Convex.norm(
            x - along * direction.getX(),
            y - along * direction.getY(),
            z - along * direction.getZ());
    double square = 0;
    for (int i = 0; i < Rigid.SIZE; i++) {
      square += i % 4 == 3 ? 0 : (tool[i] - X_WT[i]) * (tool[i] - X_WT[i]);
    }
    // The furthest that the rotation between the two moves any unit vector.
    turned = Math.sqrt(square / 2);
  }
}
