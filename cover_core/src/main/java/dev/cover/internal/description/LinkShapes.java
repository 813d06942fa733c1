package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.MeshReader;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Reads the collision elements of a URDF's links. */
final class LinkShapes {
  /**
   * A collision element, and its pose in its link's frame L.
   *
   * @param shape convex: a mesh is replaced by its hull
   * @param exact as the URDF gives it
   */
  record LinkShape(String link, AffineTransformMatrix3D X_LS, Shape shape, Shape exact) {}

  private final RobotFiles files;
  private final Set<String> packagesNamed;
  private final Map<List<Object>, Shape> meshes = new HashMap<>();
  private final Map<Shape.Mesh, Shape> hulls = new HashMap<>();

  private LinkShapes(RobotFiles files, List<Element> collisions) {
    this.files = files;
    packagesNamed =
        collisions.stream()
            .flatMap(collision -> collision.withDescendants().stream())
            .flatMap(element -> element.findAttribute("filename").stream())
            .flatMap(uri -> Packages.namedBy(uri).stream())
            .collect(Collectors.toSet());
  }

  static List<LinkShape> read(Urdf urdf, RobotFiles files, Consumer<String> warnings) {
    List<Element> collisions =
        urdf.links().values().stream().flatMap(link -> link.all("collision").stream()).toList();
    InputLimits.PARTS.check(collisions.size(), urdf.source().place());
    if (collisions.isEmpty()) {
      throw urdf.source().error("no link has a <collision>, so nothing could be kept clear");
    }
    LinkShapes reader = new LinkShapes(files, collisions);
    List<LinkShape> linkShapes = new ArrayList<>();
    urdf.links()
        .forEach(
            (name, link) -> {
              for (Element collision : link.all("collision")) {
                Shape exact = reader.shapeOf(collision.get("geometry"));
                Shape shape =
                    exact instanceof Shape.Mesh mesh
                        ? reader.hulls.computeIfAbsent(mesh, ConvexHull::of)
                        : exact;
                linkShapes.add(new LinkShape(name, UrdfJoint.originOf(collision), shape, exact));
              }
              if (link.all("collision").isEmpty() && !link.all("visual").isEmpty()) {
                warnings.accept(
                    link.place()
                        + ": "
                        + Text.quote(name)
                        + " has a <visual> but no <collision>, so it is not kept clear");
              }
            });
    return linkShapes;
  }

  private Shape shapeOf(Element geometry) {
    if (geometry.children().size() != 1) {
      throw geometry.error("needs exactly one shape");
    }
    Element shape = geometry.children().getFirst();
    return switch (shape.name()) {
      case "sphere" -> new Shape.Sphere(size(shape, shape.number("radius")));
      case "cylinder" ->
          new Shape.Cylinder(
              size(shape, shape.number("radius")), size(shape, shape.number("length")));
      case "box" -> {
        double[] sides = shape.triple("size");
        yield new Shape.Box(size(shape, sides[0]), size(shape, sides[1]), size(shape, sides[2]));
      }
      case "mesh" -> meshOf(shape);
      default -> throw shape.error("is not read; use sphere, cylinder, box or mesh");
    };
  }

  private static double size(Element shape, double metres) {
    if (metres < 0 || metres > 100) {
      throw shape.error(Numbers.show(metres) + " is not a size in metres");
    }
    return metres;
  }

  private Shape meshOf(Element mesh) {
    double[] scale = mesh.triple("scale", 1);
    if (scale[0] * scale[1] * scale[2] == 0) {
      throw mesh.error("a scale must not be 0");
    }
    InputFile file = locate(mesh);
    try {
      return meshes.computeIfAbsent(
          List.of(file.name(), Vector3D.of(scale)), key -> MeshReader.read(file, scale));
    } catch (BadInputException e) {
      throw mesh.error(String.valueOf(e.getMessage()));
    }
  }

  private InputFile locate(Element mesh) {
    String uri = mesh.attribute("filename").strip();
    // A description keeps its URDF one folder down. With two packages this could mix them up.
    Optional<InputFile> above =
        files.urdf().folders().stream().skip(1).findFirst().filter(_ -> packagesNamed.size() == 1);
    try {
      return files.packages().locate(uri, files.urdf(), above);
    } catch (BadInputException e) {
      throw mesh.error(String.valueOf(e.getMessage()));
    }
  }
}
