package dev.cover.internal.scene;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.MeshReader;
import dev.cover.internal.geometry.Part;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Value;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Reads the shapes of one scene. A mesh that is named twice is read once. */
final class ShapeReader {
  static final List<String> KINDS = List.of("sphere", "cylinder", "box", "mesh");

  /** Floors and walls may be this wide, in metres, if they are thin. */
  private static final double SLAB = 100;

  private final InputFile scene;
  private final Consumer<String> warnings;
  private final Map<List<Object>, Shape.Mesh> meshes = new HashMap<>();
  private long triangles;

  ShapeReader(InputFile scene, Consumer<String> warnings) {
    this.scene = scene;
    this.warnings = warnings;
  }

  /** What a body is made of: one shape, or its {@code parts}. It may have {@code otherKeys}. */
  List<Part> parts(Value body, boolean isFixed, String... otherKeys) {
    Value list = body.find("parts").orElse(null);
    if (list == null) {
      return List.of(new Part(read(body, otherKeys, isFixed), Poses.IDENTITY));
    }
    body.allowOnly(Stream.concat(Stream.of("parts"), Stream.of(otherKeys)).toList());
    if (list.items().isEmpty()) {
      throw list.error("needs a shape, as '- {box: {size: [0.1, 0.1, 0.01]}, xyz: [0, 0, 0.005]}'");
    }
    InputLimits.PARTS.check(list.items().size(), list.place());
    return list.items().stream()
        .map(
            part ->
                new Part(
                    read(part, new String[] {"xyz", "rpy"}, isFixed),
                    Measures.pose(part, isFixed ? Measures.CELL : Measures.OBJECT)))
        .toList();
  }

  /** One shape for the parts of what moves. Unless it keeps its form, its hull stands for it. */
  Shape whole(Value body, List<Part> parts, boolean keepsForm) {
    boolean isOne = body.find("parts").isEmpty();
    Shape shape = isOne ? parts.getFirst().shape() : Part.meshOf(parts);
    if (shape instanceof Shape.Mesh mesh && !mesh.convex() && !keepsForm) {
      warnings.accept(
          body.place()
              + (isOne ? ": the mesh is concave" : ": it has parts")
              + ", so its convex hull is kept clear");
    }
    return shape;
  }

  private Shape read(Value body, String[] otherKeys, boolean fixed) {
    body.allowOnly(Stream.concat(KINDS.stream(), Stream.of(otherKeys)).toList());
    List<String> kinds = KINDS.stream().filter(kind -> body.find(kind).isPresent()).toList();
    if (kinds.size() != 1) {
      throw body.error(
          kinds.isEmpty()
              ? "needs a shape: sphere, cylinder, box or mesh"
              : "needs one shape, but has " + String.join(" and ", kinds));
    }
    Value shape = body.get(kinds.getFirst());
    double most = fixed ? Measures.CELL : Measures.OBJECT;
    return switch (kinds.getFirst()) {
      case "sphere" -> new Shape.Sphere(size(shape.allowOnly("radius"), "radius", most / 2));
      case "cylinder" ->
          new Shape.Cylinder(
              size(shape.allowOnly("radius", "height"), "radius", most / 2),
              size(shape, "height", most));
      case "box" -> box(shape.allowOnly("size").get("size"), most, fixed);
      default -> mesh(shape, most);
    };
  }

  private static double size(Value shape, String key, double most) {
    return Measures.size(shape.get(key), shape.get(key).number(), most);
  }

  private static Shape box(Value size, double most, boolean fixed) {
    double[] sides = size.numbers(3);
    boolean slab = fixed && Arrays.stream(sides).anyMatch(side -> side <= 1);
    for (double side : sides) {
      Measures.size(size, side, slab ? SLAB : most);
    }
    return new Shape.Box(sides[0], sides[1], sides[2]);
  }

  private Shape mesh(Value entry, double most) {
    double[] scale = entry.find("scale").map(ShapeReader::scale).orElse(new double[] {1, 1, 1});
    Shape.Mesh mesh =
        entry.find("vertices").isPresent()
            ? listed(entry.allowOnly("vertices", "faces", "scale"), scale)
            : fromFile(entry.allowOnly("file", "scale").get("file"), scale);
    triangles += mesh.triangles().length / 3;
    InputLimits.SCENE_TRIANGLES.check(triangles, entry.place());
    MeshReader.refuseWiderThan(most, mesh, entry.place());
    return mesh;
  }

  private static Shape.Mesh listed(Value entry, double[] scale) {
    return MeshReader.listed(
        entry.items("vertices").stream().map(vertex -> vertex.numbers(3)).toList(),
        entry.get("faces").items().stream().map(Value::numbers).toList(),
        scale,
        entry.place());
  }

  private Shape.Mesh fromFile(Value name, double[] scale) {
    InputFile file = scene.sibling(name.text());
    try {
      return meshes.computeIfAbsent(
          List.of(file.name(), Vector3D.of(scale)), key -> MeshReader.read(file, scale));
    } catch (BadInputException e) {
      throw name.error(String.valueOf(e.getMessage()));
    }
  }

  private static double[] scale(Value value) {
    double[] scale =
        value.isList()
            ? value.numbers(3)
            : new double[] {value.number(), value.number(), value.number()};
    if (scale[0] * scale[1] * scale[2] == 0) {
      throw value.error("must not be 0");
    }
    return scale;
  }
}
