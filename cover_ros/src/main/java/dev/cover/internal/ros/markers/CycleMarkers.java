package dev.cover.internal.ros.markers;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.motion.ToolPaths;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Draws a planned pick and place. */
final class CycleMarkers {
  private static final double CARRY_WIDTH = 0.008;
  private static final double EMPTY_WIDTH = 0.003;

  private CycleMarkers() {}

  /** The tool's path in each step, and the names of the grasp and the spot. */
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
    for (Grip grip : plan.grips()) {
      // The object's own name is just above where it is picked.
      AffineTransformMatrix3D X_WO =
          Poses.upright(grip.standing().xyzYaw())
              .translate(0, 0, grip.isGrasp() ? Marker.TEXT_HEIGHT : 0);
      markers.add(Marker.label(namespace(grip), grip.site(), grip.load().kind().shape(), X_WO));
    }
    return markers;
  }

  /** The closed hand at the grasp, and the object on its spot. */
  static List<Marker> ghosts(Plan plan) {
    List<Marker> ghosts = new ArrayList<>();
    for (Grip grip : plan.grips()) {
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
