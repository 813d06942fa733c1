package dev.cover.internal.dynamics;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A few points that stand for the whole arm when its deviation is predicted. A rigid body is
 * displaced most at one of its extremes, so they are corners of the parts' boxes, spread as widely
 * as may be. Immutable.
 */
public final class Landmarks {
  /**
   * Tuning: how many the last frame has, which strays furthest, and how many each other has. With
   * 8, a hand and a long held object left out corners that strayed a seventh further.
   */
  private static final int ON_LAST_FRAME = 12;

  private static final int ON_OTHER_FRAMES = 4;

  private record Landmark(int frame, Vector3D p_F) {}

  private final Axis[] chain;
  private final ArmShape shape;

  /** Chosen on first use: that costs as much as a short plan, and only a controller needs them. */
  private volatile @Nullable List<Landmark> chosen;

  Landmarks(ArmShape shape) {
    chain = shape.arm().robot().chain().toArray(Axis[]::new);
    this.shape = shape;
  }

  private List<Landmark> landmarks() {
    List<Landmark> landmarks = chosen;
    if (landmarks == null) {
      landmarks = new ArrayList<>();
      landmarks.add(new Landmark(chain.length, shape.arm().robot().X_FT().apply(Vector3D.ZERO)));
      for (int frame = 1; frame <= chain.length; frame++) {
        addSpread(frame, corners(shape, frame), landmarks);
      }
      chosen = landmarks;
    }
    return landmarks;
  }

  /** The length of a list of their coordinates. */
  public int size() {
    return 3 * landmarks().size();
  }

  /**
   * Writes where they are, for an arm that has been placed.
   *
   * @param jacobian by joint, how each coordinate moves with it; zero on entry
   */
  public void locate(InverseDynamics placed, double[] positions, double[][] jacobian) {
    List<Landmark> landmarks = landmarks();
    for (int at = 0; at < positions.length; at += 3) {
      Landmark landmark = landmarks.get(at / 3);
      Vector3D p = landmark.p_F();
      for (int row = 0; row < 3; row++) {
        positions[at + row] =
            Rigid.apply(
                placed.X_WF, Rigid.SIZE * landmark.frame(), row, p.getX(), p.getY(), p.getZ());
      }
      for (int k = 0; k < landmark.frame(); k++) {
        double[] twist = placed.twists[k];
        double[] column = jacobian[chain[k].joint()];
        column[at] += twist[3] + twist[1] * positions[at + 2] - twist[2] * positions[at + 1];
        column[at + 1] += twist[4] + twist[2] * positions[at] - twist[0] * positions[at + 2];
        column[at + 2] += twist[5] + twist[0] * positions[at + 1] - twist[1] * positions[at];
      }
    }
  }

  /** The furthest that any of them moves, given how each coordinate does. */
  public static double furthest(double[] shifts) {
    double most = 0;
    for (int at = 0; at < shifts.length; at += 3) {
      double x = shifts[at];
      double y = shifts[at + 1];
      double z = shifts[at + 2];
      most = Math.max(most, x * x + y * y + z * z);
    }
    return Math.sqrt(most);
  }

  private static List<Vector3D> corners(ArmShape shape, int frame) {
    List<Vector3D> corners = new ArrayList<>();
    for (int part = 0; part < shape.parts(); part++) {
      double[] box = shape.frame(part) == frame ? shape.core(part).boxCorners() : new double[0];
      for (int at = 0; at < box.length; at += 3) {
        corners.add(Vector3D.of(box[at], box[at + 1], box[at + 2]));
      }
    }
    return corners;
  }

  /** Takes each time the corner that is furthest from the frame's origin and from those taken. */
  private void addSpread(int frame, List<Vector3D> corners, List<Landmark> landmarks) {
    double[] distances = new double[corners.size()];
    Arrays.setAll(distances, i -> corners.get(i).normSq());
    int wanted = frame == chain.length ? ON_LAST_FRAME : ON_OTHER_FRAMES;
    for (int taken = 0; taken < Math.min(wanted, distances.length); taken++) {
      int best = 0;
      for (int i = 1; i < distances.length; i++) {
        best = distances[i] > distances[best] ? i : best;
      }
      Vector3D corner = corners.get(best);
      landmarks.add(new Landmark(frame, corner));
      Arrays.setAll(distances, i -> Math.min(distances[i], corners.get(i).distanceSq(corner)));
    }
  }
}
