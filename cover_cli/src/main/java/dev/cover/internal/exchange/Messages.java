package dev.cover.internal.exchange;

import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.geometry.MeshReader;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Reads ROS messages in YAML, as {@code ros2 topic echo} and Robowflex write them. */
final class Messages {
  private Messages() {}

  /** The value at the end of some keys, if they are all there. */
  static Optional<Value> at(Value message, String... keys) {
    Optional<Value> value = Optional.of(message);
    for (String key : keys) {
      value = value.flatMap(parent -> parent.find(key));
    }
    return value.filter(found -> !found.isNull());
  }

  /** The items at the end of some keys; none if a key is not there. */
  static List<Value> itemsAt(Value message, String... keys) {
    return at(message, keys).map(Value::items).orElse(List.of());
  }

  /** A point or quaternion: a list, or a number for each letter of {@code axes}. */
  static double[] vector(Value value, String axes) {
    if (value.isList()) {
      return value.numbers(axes.length());
    }
    List<String> keys = axes.chars().mapToObj(Character::toString).toList();
    value.allowOnly(keys);
    return keys.stream().mapToDouble(k -> value.find(k).map(Value::number).orElse(0.0)).toArray();
  }

  /** A Pose or a Transform. */
  static AffineTransformMatrix3D pose(Value pose) {
    pose.allowOnly("position", "orientation", "translation", "rotation");
    double[] xyz = either(pose, "position", "translation", "xyz").orElse(new double[3]);
    double[] xyzw =
        either(pose, "orientation", "rotation", "xyzw").orElse(new double[] {0, 0, 0, 1});
    // ROS 1 leaves a pose that was never set all zero.
    boolean unset = Stream.of(xyz, xyzw).flatMapToDouble(Arrays::stream).allMatch(x -> x == 0);
    return unset ? Poses.IDENTITY : MoveItShapes.pose(xyz, xyzw, pose.place());
  }

  /** A CollisionObject, in the frame of its header. Files are relative to {@code file}. */
  static MoveItObject object(Value object, InputFile file, Consumer<String> warnings) {
    object.allowOnly(
        "header",
        "pose",
        "id",
        "type",
        "primitives",
        "primitive_poses",
        "meshes",
        "mesh_poses",
        "planes",
        "plane_poses",
        "subframe_names",
        "subframe_poses",
        "operation");
    List<PosedShape> parts = new ArrayList<>();
    Function<Shape, PosedShape> centred = shape -> new PosedShape(shape, Poses.IDENTITY);
    add(
        object,
        "primitives",
        "primitive_poses",
        centred.compose(p -> primitive(p, warnings)),
        parts);
    add(object, "meshes", "mesh_poses", centred.compose(mesh -> mesh(mesh, file)), parts);
    add(
        object,
        "planes",
        "plane_poses",
        p -> MoveItShapes.plane(p.get("coef").numbers(4), p.place()),
        parts);
    return new MoveItObject(object.get("id").text(), object.origin(), parts)
        .moved(at(object, "pose").map(Messages::pose).orElse(Poses.IDENTITY));
  }

  private static void add(
      Value object,
      String key,
      String posesKey,
      Function<Value, PosedShape> read,
      List<PosedShape> parts) {
    List<Value> shapes = object.items(key);
    List<Value> poses = object.items(posesKey);
    // A lone shape may stand at the object's own pose.
    boolean atObject = shapes.size() == 1 && poses.isEmpty() && at(object, "pose").isPresent();
    if (shapes.size() != poses.size() && !atObject) {
      throw object.error(
          "has " + shapes.size() + " " + key + " but " + poses.size() + " " + posesKey);
    }
    for (int i = 0; i < shapes.size(); i++) {
      parts.add(read.apply(shapes.get(i)).moved(atObject ? Poses.IDENTITY : pose(poses.get(i))));
    }
  }

  private static Shape primitive(Value primitive, Consumer<String> warnings) {
    Value type = primitive.get("type");
    IntFunction<double[]> sizes =
        count ->
            Arrays.stream(primitive.get("dimensions").numbers(count))
                .map(size -> MoveItShapes.size(size, primitive.place()))
                .toArray();
    return switch (type.text().toLowerCase(Locale.ROOT)) {
      case "box", "1" -> new Shape.Box(sizes.apply(3)[0], sizes.apply(3)[1], sizes.apply(3)[2]);
      case "sphere", "2" -> new Shape.Sphere(sizes.apply(1)[0]);
      // The message gives the height before the radius.
      case "cylinder", "3" -> new Shape.Cylinder(sizes.apply(2)[1], sizes.apply(2)[0]);
      case "cone", "4" ->
          MoveItShapes.cone(sizes.apply(2)[1], sizes.apply(2)[0], primitive.place(), warnings);
      default ->
          throw type.error(
              Text.quote(type.text()) + " is not one of box, sphere, cylinder and cone");
    };
  }

  private static Shape mesh(Value mesh, InputFile file) {
    double[] scale = at(mesh, "dimensions").map(d -> d.numbers(3)).orElse(new double[] {1, 1, 1});
    Optional<Value> resource = at(mesh, "resource");
    if (resource.isPresent()) {
      String uri = resource.get().text().replaceFirst("^file://", "");
      if (uri.contains("://")) {
        throw resource
            .get()
            .error(Text.quote(uri) + " is not looked up; write the file's own path");
      }
      return MeshReader.read(file.sibling(uri), scale);
    }
    return MeshReader.listed(
        mesh.items("vertices").stream().map(vertex -> vector(vertex, "xyz")).toList(),
        mesh.items("triangles").stream()
            .map(face -> (face.isMap() ? face.get("vertex_indices") : face).numbers(3))
            .toList(),
        scale,
        mesh.place());
  }

  private static Optional<double[]> either(Value pose, String key, String other, String axes) {
    return at(pose, key).or(() -> at(pose, other)).map(value -> vector(value, axes));
  }
}
