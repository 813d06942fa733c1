package dev.cover.internal.scene;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.robot.Arm;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * What a task fetches, and where it puts it. O is the object's frame and T the tool's.
 *
 * @param object its number among the scene's movable obstacles; the first, if it has a count
 * @param count as {@link Movable#count}
 * @param opened the fingers' opening while the hand is empty
 * @param pick where the object stands, and the straight motions there
 * @param pickSpots on which it stands; none if it stands anywhere in its region
 * @param place the same for where it is put
 * @param maxTilt as {@link Task#maxTilt}, which holds too
 */
public record PickAndPlace(
    int object,
    int count,
    double opened,
    List<Grasp> grasps,
    Site pick,
    List<Spot> pickSpots,
    List<Spot> spots,
    Site place,
    double maxTilt) {

  /** An object counts as resting on a support if it is within this of it, in metres. */
  public static final double MAX_RESTING_ERROR = 0.001;

  /** Tuning: a grasp that may turn is tried at this step, in radians. */
  public static final double TURN_STEP = Math.toRadians(5);

  /** Limits on input: the shortest and the longest straight motion, in metres. */
  public static final double MIN_STRETCH = 0.003;

  public static final double MAX_STRETCH = 1;

  /** The numbers of all the objects that it is for. */
  public int[] numbers() {
    return IntStream.range(object, object + Math.max(1, count)).toArray();
  }

  public boolean isFor(int number) {
    return number >= object && number < object + Math.max(1, count);
  }

  /** Whether an object is its support, at either end. */
  public boolean standsOn(int number) {
    return pick.carrier() == number || place.carrier() == number;
  }

  public boolean picksFromSpots() {
    return !pickSpots.isEmpty();
  }

  /** A box that holds the object's frame wherever it is picked. */
  public Region pickRegion(List<Movable> movable) {
    return picksFromSpots() ? around(pick, pickSpots, movable) : movable.get(object).region();
  }

  /** The same for where it is put. */
  public Region placeRegion(List<Movable> movable) {
    return around(place, spots, movable);
  }

  private static Region around(Site site, List<Spot> spots, List<Movable> movable) {
    Region.Range none = new Region.Range(0, 0);
    Region frames =
        site.moves() ? movable.get(site.carrier()).region() : new Region(none, none, none, none);
    List<double[]> turned =
        Arrays.stream(frames.yaw().angles(TURN_STEP))
            .boxed()
            .flatMap(
                yaw ->
                    spots.stream().map(spot -> spot.carriedTo(new double[] {0, 0, 0, yaw}).xyz()))
            .toList();
    IntFunction<Region.Range> range =
        c -> {
          DoubleSummaryStatistics all =
              turned.stream().mapToDouble(at -> at[c]).summaryStatistics();
          return new Region.Range(
              frames.range(c).low() + all.getMin(), frames.range(c).high() + all.getMax());
        };
    return new Region(
        range.apply(0), range.apply(1), range.apply(2), new Region.Range(-Math.PI, Math.PI));
  }

  /** The grasp of a name that it has. */
  public Grasp grasp(String name) {
    return grasps.stream().filter(grasp -> grasp.name().equals(name)).findFirst().orElseThrow();
  }

  /**
   * One end of the carry.
   *
   * @param support the body on which the object rests there
   * @param carrier its number if it is movable, and otherwise -1
   * @param alongTool metres of approach or retreat
   * @param vertical metres of lift or lowering
   * @param snug the bodies, fixed or movable, that the object is meant to pass closely meanwhile
   */
  public record Site(
      String support, int carrier, double alongTool, double vertical, List<String> snug) {
    /** Whether its support is movable. Its spots are then in that one's frame. */
    public boolean moves() {
      return carrier >= 0;
    }
  }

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

  /**
   * A place for the object's frame, and the yaws that it may have there.
   *
   * @param restsOn the spots that bear it, by their place in the same list
   * @param isChute whether the object is let go with nothing under it, and is gone
   */
  public record Spot(
      String name, double[] xyz, Region.Range yaw, List<Integer> restsOn, boolean isChute) {
    /** Tuning: the step between headings, in radians. */
    private static final double HEADING_STEP = Math.toRadians(10);

    /** The same in the base frame, if its support is at x, y, z and yaw. Null is a fixed one. */
    public Spot carriedTo(double @Nullable [] frame) {
      if (frame == null) {
        return this;
      }
      double[] at = Poses.upright(frame).apply(Vector3D.of(xyz)).toArray();
      Region.Range turned =
          new Region.Range(yaw.low() + frame[Region.YAW], yaw.high() + frame[Region.YAW]);
      return new Spot(name, at, turned, restsOn, isChute);
    }

    /** Poses on it that stand for all of its yaws. */
    public List<double[]> poses() {
      return Arrays.stream(yaw.angles(TURN_STEP)).mapToObj(this::pose).toList();
    }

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
