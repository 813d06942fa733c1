package dev.cover.internal.ros.node;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@code vision_msgs/Detection3DArray}. An obstacle that is not detected is not thereby
 * absent.
 */
final class Detections {
  /** A detector's box is rough, so only one that no pose of the shape could fill is doubted. */
  private static final double SIZE_SLACK = 1.1;

  /** For each obstacle, the longest side that its box may have, in metres. */
  private final Map<String, Double> longestSides = new HashMap<>();

  Detections(List<Movable> obstacles) {
    for (Movable obstacle : obstacles) {
      double side = SIZE_SLACK * diameter(obstacle.shape()) + 2 * obstacle.tolerance();
      longestSides.put(obstacle.className(), side);
    }
  }

  List<ObstacleObservation> read(Message array, long now) {
    List<ObstacleObservation> observations = new ArrayList<>();
    for (int i = 0; i < array.size("detections"); i++) {
      observations.add(read(array.at("detections", i), array.get("header"), now));
    }
    return observations;
  }

  private ObstacleObservation read(Message detection, Message arrayHeader, long now) {
    Message best = bestResult(detection);
    String name = detection.getString("id");
    if (best != null && !longestSides.containsKey(name)) {
      name = best.get("hypothesis").getString("class_id");
    }
    Message own = detection.get("header");
    String frame = (own.getString("frame_id").isEmpty() ? arrayHeader : own).getString("frame_id");
    Stamp stamp = MessageConversions.stamp(own.getNanos("stamp") == 0 ? arrayHeader : own, now);
    Message size = detection.get("bbox").get("size");
    double side = Math.max(size.getDouble("x"), Math.max(size.getDouble("y"), size.getDouble("z")));
    Pose pose = MessageConversions.pose(detection.get("bbox").get("center"));
    if (best != null && side == 0 && pose.x() == 0 && pose.y() == 0 && pose.z() == 0) {
      pose = MessageConversions.pose(best.get("pose").get("pose"));
    }
    ObstacleObservation observation = new ObstacleObservation(name, frame, pose, stamp);
    return side <= longestSides.getOrDefault(name, Double.POSITIVE_INFINITY)
        ? observation
        : observation.withProblem(
            "is detected with a side of " + side + " m, larger than in the scene");
  }

  private static @Nullable Message bestResult(Message detection) {
    return IntStream.range(0, detection.size("results"))
        .mapToObj(i -> detection.at("results", i))
        .max(Comparator.comparingDouble(result -> result.get("hypothesis").getDouble("score")))
        .orElse(null);
  }

  /** No less than the distance between any two points of a shape. */
  private static double diameter(Shape shape) {
    return switch (shape) {
      case Shape.Sphere sphere -> 2 * sphere.radius();
      case Shape.Cylinder cylinder -> Math.hypot(2 * cylinder.radius(), cylinder.height());
      case Shape.Box box -> Vector3D.of(box.x(), box.y(), box.z()).norm();
      case Shape.Mesh mesh -> {
        double[] v = mesh.vertices();
        double reach = 0;
        for (int i = 0; i < v.length; i += 3) {
          reach = Math.max(reach, Vector3D.of(v[i], v[i + 1], v[i + 2]).norm());
        }
        yield 2 * reach;
      }
    };
  }
}
