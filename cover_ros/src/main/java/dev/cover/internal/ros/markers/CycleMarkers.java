package dev.cover.internal.ros.markers;

import dev.cover.internal.cycle.Occupancy;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.ToolPaths;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.jspecify.annotations.Nullable;

/** Draws a planned pick and place. */
final class CycleMarkers {
  private static final double CARRY_WIDTH = 0.008;
  private static final double EMPTY_WIDTH = 0.003;
  private static final double DISC_HEIGHT = 0.004;

  private CycleMarkers() {}

  /**
   * The tool's path in each step, and the names of each grasp and spot. A job's are numbered in
   * order.
   */
  static List<Marker> outline(Plan plan) {
    Kinematics kinematics = new Kinematics(plan.firstMove().arm().robot());
    List<Marker> markers = new ArrayList<>();
    for (Move move : plan.moves()) {
      markers.add(
          Marker.line(
              "cycle/" + move.name(),
              ToolPaths.of(kinematics, move.trajectory()),
              move.state().held() == null ? EMPTY_WIDTH : CARRY_WIDTH,
              Colour.CHOSEN_PATH));
    }
    boolean isNumbered = plan.transfers().size() > 1;
    int order = 1;
    for (Grip grip : plan.grips()) { // The object's own name is just above where it is picked.
      AffineTransformMatrix3D X_WO =
          Poses.upright(grip.standing().xyzYaw())
              .translate(0, 0, grip.isGrasp() ? Marker.TEXT_HEIGHT : 0);
      markers.add(
          Marker.label(
              namespace(grip),
              isNumbered ? Integer.toString(order) : grip.site(),
              grip.load().kind().shape(),
              X_WO));
      order += grip.isGrasp() ? 0 : 1;
    }
    return markers;
  }

  /** A disc under each spot, whose colour says whether it is filled. */
  static List<Marker> spots(Scene scene, Task task, List<double @Nullable []> poses) {
    List<@Nullable SnappedPose> objects = new ArrayList<>();
    for (double[] pose : poses) {
      objects.add(
          pose == null ? null : new SnappedPose(scene.movable().get(objects.size()), pose, 0));
    }
    List<Marker> discs = new ArrayList<>();
    for (PickAndPlace move : task.moves()) {
      Occupancy occupancy = Occupancy.ofPlace(move, objects);
      Convex solid = scene.movable().get(move.object()).solidAt(new double[4]);
      Shape disc =
          new Shape.Cylinder(
              Math.hypot(solid.boxHalf(0), solid.boxHalf(1)) + solid.rounding(), DISC_HEIGHT);
      for (int i = 0; i < occupancy.spots().size(); i++) {
        AffineTransformMatrix3D X_WS =
            Poses.upright(occupancy.spots().get(i).pose(0))
                .translate(0, 0, solid.centre(2) - solid.boxHalf(2) - solid.rounding());
        discs.add(
            occupancy.isFilled(i)
                ? Marker.solid("spots/filled", disc, X_WS, Colour.CHOSEN_PATH)
                : Marker.solid("spots/empty", disc, X_WS, Colour.FREE_PATH));
      }
    }
    return discs;
  }

  /** The closed hand at the first grasp, and each object on its spot. */
  static List<Marker> ghosts(Plan plan) {
    List<Marker> ghosts = new ArrayList<>();
    for (Grip grip : plan.grips()) {
      if (grip.isGrasp() && !grip.equals(plan.grips().getFirst())) {
        continue;
      }
      Arm arm = grip.load().grasp().holding();
      AffineTransformMatrix3D X_WO = Poses.upright(grip.standing().xyzYaw());
      AffineTransformMatrix3D X_WF =
          X_WO.multiply(grip.load().X_TO().inverse()).multiply(arm.robot().X_FT().inverse());
      for (Arm.Part part : arm.parts()) {
        if (arm.isOnTool(part) && part.isHeld() != grip.isGrasp()) {
          AffineTransformMatrix3D X_WS = part.isHeld() ? X_WO : X_WF.multiply(part.X_FS());
          ghosts.add(Marker.solid(namespace(grip), part.shape(), X_WS, Colour.PLANNED));
        }
      }
    }
    return ghosts;
  }

  private static String namespace(Grip grip) {
    return grip.isGrasp() ? "cycle/grasp" : "cycle/spot";
  }
}
