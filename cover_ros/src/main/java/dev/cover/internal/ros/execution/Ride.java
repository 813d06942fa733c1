package dev.cover.internal.ros.execution;

import dev.cover.internal.cycle.Occupancy;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Region;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * An object that was set down or seen on a movable support, and goes where that goes.
 *
 * @param supportThen x, y, z and yaw of the support when the object was {@code placed}
 */
record Ride(String support, double[] supportThen, SnappedPose placed) {
  /** Whether a report of the support differs by more than noise can explain. */
  boolean hasMoved(SnappedPose now) {
    return now.beyond(new SnappedPose(now.obstacle(), supportThen, now.excess()))
        > Occupancy.TWO_REPORTS * now.obstacle().tolerance();
  }

  /**
   * Where it is if its support is reported at a pose. The support may not have moved at all, or
   * have moved and been misreported twice, and the excess covers the nearer of the two.
   *
   * @param last where the object was thought to be, which tells the turns of a support that looks
   *     the same after one
   */
  SnappedPose with(SnappedPose now, SnappedPose last) {
    double period = PoseSpace.of(now.obstacle()).yawPeriod();
    double soFar = last.xyzYaw()[Region.YAW] - placed.xyzYaw()[Region.YAW];
    double[] frame = now.xyzYaw().clone();
    double turn =
        period == 0
            ? 0
            : soFar
                + Math.IEEEremainder(frame[Region.YAW] - supportThen[Region.YAW] - soFar, period);
    frame[Region.YAW] = supportThen[Region.YAW] + turn;
    Vector3D at =
        Poses.upright(frame)
            .multiply(Poses.upright(supportThen).inverse())
            .apply(ObjectBeliefs.origin(placed));
    SnappedPose moved =
        new SnappedPose(
            placed.obstacle(),
            new double[] {at.getX(), at.getY(), at.getZ(), placed.xyzYaw()[Region.YAW] + turn},
            placed.excess());
    return moved.widened(
        Math.min(moved.beyond(placed), 2 * now.obstacle().tolerance() + now.excess()));
  }
}
