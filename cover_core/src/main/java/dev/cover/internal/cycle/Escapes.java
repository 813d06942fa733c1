package dev.cover.internal.cycle;

import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Straight moves of the tool that lead out from among obstacles. For one thread. */
final class Escapes {
  /** Tuning: the moves go in steps of so many metres, and there are so many of them. */
  private static final double STEP = 0.08;

  static final int STEPS = 4;

  /** Tuning: directions whose cosine is above this count as one. */
  private static final double PARALLEL = 0.95;

  private final InverseKinematics solver;
  private final Kinematics kinematics;

  Escapes(Robot robot) {
    solver = new InverseKinematics(robot, 1e-3, 8);
    kinematics = new Kinematics(robot);
  }

  /**
   * Polylines that take the tool up, and back along its axis, as far as the arm reaches. They are
   * not proved free.
   */
  List<List<double[]>> from(double[] q) {
    AffineTransformMatrix3D X_WT = kinematics.toolPose(q);
    Vector3D back = StretchMaker.backwards(X_WT);
    List<double[]> up = along(q, X_WT, Vector3D.Unit.PLUS_Z);
    return back.getZ() > PARALLEL ? List.of(up) : List.of(up, along(q, X_WT, back));
  }

  /** A step higher, if the arm reaches. */
  Optional<double[]> above(double[] q) {
    return shifted(kinematics.toolPose(q), Vector3D.Unit.PLUS_Z, 1, q);
  }

  private List<double[]> along(double[] q, AffineTransformMatrix3D X_WT, Vector3D direction) {
    List<double[]> line = new ArrayList<>(List.of(q));
    for (int i = 1; i <= STEPS && line.size() == i; i++) {
      shifted(X_WT, direction, i, line.getLast()).ifPresent(line::add);
    }
    return line;
  }

  private Optional<double[]> shifted(
      AffineTransformMatrix3D X_WT, Vector3D direction, int steps, double[] seed) {
    return solver.solve(X_WT.translate(direction.multiply(steps * STEP)), seed);
  }
}
