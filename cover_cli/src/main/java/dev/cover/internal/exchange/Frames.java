package dev.cover.internal.exchange;

import dev.cover.internal.description.RobotModel;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** The frames that a MoveIt problem may name, as seen from the robot's base W. */
final class Frames {
  private final RobotModel model;
  private final Map<String, AffineTransformMatrix3D> X_WA = new LinkedHashMap<>();

  /** The planning frame M. */
  private final AffineTransformMatrix3D X_WM;

  /** Later robot states override earlier ones. */
  Frames(RobotModel model, List<Value> states, List<Value> fixedTransforms) {
    this.model = model;

    X_WM =
        states.stream()
            .flatMap(
                state ->
                    Messages.itemsAt(state, "multi_dof_joint_state", "transforms").stream()
                        .limit(1))
            .map(Messages::pose)
            .reduce(Poses.IDENTITY, (earlier, later) -> later)
            .inverse();
    X_WA.put("world", X_WM);
    for (Value fixed : fixedTransforms) {
      // MoveIt stores these the other way round from tf: the child is the planning frame.
      X_WA.putIfAbsent(name(fixed.get("child_frame_id")), X_WM);
      Messages.at(fixed, "header", "frame_id")
          .ifPresent(
              id ->
                  X_WA.putIfAbsent(name(id), X_WM.multiply(Messages.pose(fixed.get("transform")))));
    }
    for (String link : model.links()) {
      model.inBaseFrame(link).ifPresent(X_WL -> X_WA.put(link, X_WL));
    }
  }

  AffineTransformMatrix3D planningFrame() {
    return X_WM;
  }

  /** The frame in a message's header; the planning frame if it names none. */
  AffineTransformMatrix3D ofHeader(Value message) {
    Value id = Messages.at(message, "header", "frame_id").orElse(null);
    if (id == null || name(id).isEmpty()) {
      return X_WM;
    }
    AffineTransformMatrix3D frame = X_WA.get(name(id));
    if (frame == null) {
      throw id.error(
          "unknown frame " + Text.quote(id.text()) + Spelling.hint(name(id), X_WA.keySet()));
    }
    return frame;
  }

  /** The pose in the tool's frame of a link of the hand. */
  AffineTransformMatrix3D inTool(Value link, double opening) {
    return model
        .inToolFrame(link.oneOf(model.links(), "link"), opening)
        .orElseThrow(() -> link.error(Text.quote(link.text()) + " is not rigid with the tool"));
  }

  private static String name(Value id) {
    return id.text().startsWith("/") ? id.text().substring(1) : id.text();
  }
}
