package dev.cover.internal.scene;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.robot.Arm;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * What a task fetches, and where it puts it. O is the object's frame and T the tool's.
 *
 * @param object its number among the scene's movable obstacles
 * @param opened the fingers' opening while the hand is empty
 * @param pick where the object stands, and the straight motions there
 * @param place the same for where it is put
 */
public record PickAndPlace(
    int object, double opened, List<Grasp> grasps, Site pick, List<Spot> spots, Site place) {

  /** An object counts as resting on a support if it is within this of it, in metres. */
  public static final double MAX_RESTING_ERROR = 0.001;

  /** Tuning: a grasp that may turn is tried at this step, in radians. */
  public static final double TURN_STEP = Math.toRadians(5);

  /** Limits on input: the shortest and the longest straight motion, in metres. */
  public static final double MIN_STRETCH = 0.003;

  public static final double MAX_STRETCH = 1;

  /** The grasp of a name that it has. */
  public Grasp grasp(String name) {
    return grasps.stream().filter(grasp -> grasp.name().equals(name)).findFirst().orElseThrow();
  }

  /**
   * One end of the carry.
   *
   * @param support the fixed body on which the object rests there
   * @param alongTool metres of approach or retreat
   * @param vertical metres of lift or lowering
   * @param snug the bodies, fixed or movable, that the object is meant to pass closely meanwhile
   */
  public record Site(String support, double alongTool, double vertical, List<String> snug) {}

  /**
   * One way to hold the object.
   *
   * @param turns the angles about the object's z axis that are tried, and at which the hand fits
   * @param closed the fingers' opening on the object
   * @param holding the arm with its fingers closed on the object, swollen by its tolerance
   * @param closing the empty arm, whose fingers fill all that they sweep while they close, as far
   *     as a squeeze takes them if the object is gone
   */
  public record Grasp(
      String name,
      AffineTransformMatrix3D X_OT,
      double[] turns,
      double closed,
      Arm holding,
      Arm closing) {

    /** The tool in the object's frame, turned about its z axis. */
    public AffineTransformMatrix3D X_OT(double turn) {
      return Poses.fromXyzRpy(0, 0, 0, 0, 0, turn).multiply(X_OT);
    }

    /** The tool in the base frame, where {@code heading} is the object's yaw plus the turn. */
    public AffineTransformMatrix3D X_WT(double[] xyz, double heading) {
      return Poses.fromXyzRpy(xyz[0], xyz[1], xyz[2], 0, 0, heading).multiply(X_OT);
    }
  }

  /** A place for the object's frame, and the yaws that it may have there. */
  public record Spot(String name, double[] xyz, Region.Range yaw) {
    /** Tuning: the step between headings, in radians. */
    private static final double HEADING_STEP = Math.toRadians(10);

    /** The object's x, y, z and yaw on it. */
    public double[] pose(double angle) {
      return new double[] {xyz[0], xyz[1], xyz[2], angle};
    }

    /** Headings among which every turn of a grasp finds one that gives the object such a yaw. */
    public double[] headings(Grasp grasp) {
      double[] turns = grasp.turns();
      return yaw.width() < 2 * HEADING_STEP
          ? Arrays.stream(turns).map(turn -> yaw.middle() + turn).toArray()
          : new Region.Range(yaw.low() + turns[0], yaw.high() + turns[turns.length - 1])
              .angles(HEADING_STEP);
    }
  }
}
