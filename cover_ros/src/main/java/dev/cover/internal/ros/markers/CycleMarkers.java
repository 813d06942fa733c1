package dev.cover.internal.ros.markers;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.ToolPaths;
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
  static List<Marker> outline(Cycle cycle) {
    Arm arm = cycle.grasp().holding();
    Kinematics kinematics = new Kinematics(arm.robot());
    List<Marker> markers = new ArrayList<>();
    for (Step step : cycle.steps()) {
      markers.add(
          Marker.line(
              "cycle/" + step.kind().label(),
              ToolPaths.of(kinematics, step.trajectory()),
              step.kind() == Step.Kind.CARRY ? CARRY_WIDTH : EMPTY_WIDTH,
              Colour.CHOSEN_PATH));
    }
    Shape object = arm.held().orElseThrow().shape();
    // The object's own name is just above it.
    AffineTransformMatrix3D raised =
        Poses.upright(cycle.picked()).translate(0, 0, Marker.TEXT_HEIGHT);
    markers.add(Marker.label("cycle/grasp", cycle.grasp().name(), object, raised));
    markers.add(
        Marker.label("cycle/spot", cycle.spot().name(), object, Poses.upright(cycle.placed())));
    return markers;
  }

  /** The closed hand at the grasp, and the object on its spot. */
  static List<Marker> ghosts(Cycle cycle) {
    Arm arm = cycle.grasp().holding();
    AffineTransformMatrix3D X_WT = Poses.upright(cycle.picked()).multiply(cycle.X_TO().inverse());
    AffineTransformMatrix3D X_WF = X_WT.multiply(arm.robot().X_FT().inverse());
    return arm.parts().stream()
        .filter(arm::isOnTool)
        .map(
            part ->
                part.isHeld()
                    ? Marker.solid(
                        "cycle/spot", part.shape(), Poses.upright(cycle.placed()), Colour.PLANNED)
                    : Marker.solid(
                        "cycle/grasp", part.shape(), X_WF.multiply(part.X_FS()), Colour.PLANNED))
        .toList();
  }
}
