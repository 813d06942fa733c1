package dev.cover.internal.robot;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.MeshReader;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Reads the collision elements of a URDF's links. A mesh becomes its convex hull. */
final class LinkShapes {
  private static final String PACKAGE = "package://";
  private static final String FILE = "file://";

  /** A convex solid, and its pose in its link's frame L. */
  record LinkShape(String link, AffineTransformMatrix3D X_LS, Shape shape) {}

  private final RobotFiles files;
  private final Set<String> packagesNamed;
  private final Map<List<Object>, Shape> hulls = new HashMap<>();

  private LinkShapes(RobotFiles files, List<Element> collisions) {
    this.files = files;
    packagesNamed =
        collisions.stream()
            .flatMap(collision -> collision.withDescendants().stream())
            .flatMap(element -> element.findAttribute("filename").stream())
            .filter(uri -> uri.startsWith(PACKAGE))
            .map(uri -> packageAndPath(uri)[0])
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
                Shape shape = reader.shapeOf(collision.get("geometry"));
                linkShapes.add(new LinkShape(name, UrdfJoint.originOf(collision), shape));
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
      case "mesh" -> hullOf(shape);
      default -> throw shape.error("is not read; use sphere, cylinder, box or mesh");
    };
  }

  private static double size(Element shape, double metres) {
    if (metres < 0 || metres > 100) {
      throw shape.error(Numbers.show(metres) + " is not a size in metres");
    }
    return metres;
  }

  private Shape hullOf(Element mesh) {
    double[] scale = mesh.triple("scale", 1);
    if (scale[0] * scale[1] * scale[2] == 0) {
      throw mesh.error("a scale must not be 0");
    }
    InputFile file = locate(mesh);
    try {
      return hulls.computeIfAbsent(
          List.of(file.name(), Vector3D.of(scale)),
          key -> ConvexHull.of(MeshReader.read(file, scale)));
    } catch (BadInputException e) {
      throw mesh.error(String.valueOf(e.getMessage()));
    }
  }

  private InputFile locate(Element mesh) {
    String uri = mesh.attribute("filename").strip();
    if (uri.startsWith(FILE)) {
      return files.urdf().sibling(uri.substring(FILE.length()).replace("%20", " "));
    }
    if (!uri.startsWith(PACKAGE)) {
      if (uri.contains("://")) {
        throw mesh.error(Text.quote(uri) + " is not fetched; name a file or a package");
      }
      return files.urdf().sibling(uri);
    }
    String name = packageAndPath(uri)[0];
    String path = packageAndPath(uri)[1];
    InputFile given = files.packages().get(name);
    if (given != null) {
      return given.child(path);
    }
    return likelyFolders(name).stream()
        .map(folder -> folder.child(path))
        .filter(InputFile::exists)
        .findFirst()
        .orElseThrow(
            () ->
                mesh.error(
                    "cannot find "
                        + Text.quote(path)
                        + " of the package "
                        + Text.quote(name)
                        + "; give its folder in the scene, as robot.packages: {NAME: FOLDER}"));
  }

  private List<InputFile> likelyFolders(String name) {
    List<InputFile> around = files.urdf().folders();
    List<InputFile> folders = new ArrayList<>();
    around.stream().filter(folder -> folder.shortName().equals(name)).forEach(folders::add);
    // A description keeps its URDF one folder down. With two packages this could mix them up.
    if (packagesNamed.size() == 1 && around.size() > 1) {
      folders.add(around.get(1));
    }
    String prefixes = Objects.requireNonNullElse(System.getenv("AMENT_PREFIX_PATH"), "");
    for (String prefix : prefixes.split(File.pathSeparator, -1)) {
      if (!prefix.isEmpty()) {
        folders.add(files.urdf().sibling(prefix).child("share").child(name));
      }
    }
    return folders;
  }

  private static String[] packageAndPath(String uri) {
    String[] parts = uri.substring(PACKAGE.length()).split("/+", 2);
    return new String[] {parts[0], parts.length > 1 ? parts[1] : ""};
  }
}
