package dev.cover.internal.geometry;

import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;

/**
 * Walks a COLLADA document's scene and gives its faces in metres. As in RViz and MoveIt, the unit
 * and the nodes' transforms apply and {@code up_axis} does not.
 */
final class Collada {
  private final Map<String, Element> byId = new HashMap<>();
  private final Map<String, List<List<Vector3D>>> geometries = new HashMap<>();
  private final IdentityHashMap<Element, SceneNode> nodes = new IdentityHashMap<>();
  private final Consumer<List<Vector3D>> faces;
  private int visits;

  /** A node as read once, however often it is placed. P is its parent's frame. */
  private record SceneNode(AffineTransformMatrix3D X_PN, List<Element> parts) {}

  private Collada(Consumer<List<Vector3D>> faces) {
    this.faces = faces;
  }

  static void read(Element root, Consumer<List<Vector3D>> faces) {
    if (!root.name().equals("COLLADA")) {
      throw root.error("expected <COLLADA>");
    }
    Collada document = new Collada(faces);
    List<Element> all = root.withDescendants();
    for (Element element : all) {
      // Some exporters give one id to elements of different kinds.
      element
          .findAttribute("id")
          .ifPresent(id -> document.byId.putIfAbsent(element.name() + "#" + id, element));
    }
    double unit =
        root.find("asset").flatMap(a -> a.find("unit")).map(u -> u.number("meter", 1)).orElse(1.0);
    if (unit <= 0) {
      throw root.get("asset").get("unit").error("meter must be above 0");
    }
    Element instance = root.get("scene").get("instance_visual_scene");
    document.place(
        document.follow(instance, "url", "visual_scene"),
        AffineTransformMatrix3D.createScale(unit),
        0);
  }

  private void place(Element element, AffineTransformMatrix3D X_SP, int depth) {
    InputLimits.NESTING.check(depth, element.place());
    SceneNode node = nodes.computeIfAbsent(element, Collada::nodeOf);
    AffineTransformMatrix3D X_SN = X_SP.multiply(node.X_PN());
    for (Element part : node.parts()) {
      InputLimits.VALUES.check(++visits, element.file());
      switch (part.name()) {
        case "node" -> place(part, X_SN, depth + 1);
        case "instance_node" -> place(follow(part, "url", "node"), X_SN, depth + 1);
        case "instance_geometry" -> placeGeometry(follow(part, "url", "geometry"), X_SN);
        case "instance_controller" -> throw part.error("skins are not read; export a plain mesh");
        default -> {}
      }
    }
  }

  private void placeGeometry(Element geometry, AffineTransformMatrix3D X_SN) {
    boolean mirrored = X_SN.determinant() < 0;
    for (List<Vector3D> face :
        geometries.computeIfAbsent(
            geometry.attribute("id"), id -> ColladaFaces.of(geometry.get("mesh"), this))) {
      faces.accept((mirrored ? face.reversed() : face).stream().map(X_SN).toList());
    }
  }

  /** The element of one kind that an attribute refers to. */
  Element follow(Element from, String attribute, String kind) {
    String url = from.attribute(attribute);
    Element target = byId.get(kind + url);
    if (target == null) {
      throw from.error(Text.quote(url) + " is no <" + kind + "> of this file");
    }
    return target;
  }

  private static SceneNode nodeOf(Element element) {
    AffineTransformMatrix3D X_PN = Poses.IDENTITY;
    for (Element step : element.children()) {
      X_PN = X_PN.multiply(transformOf(step));
    }
    return new SceneNode(X_PN, element.children());
  }

  private static AffineTransformMatrix3D transformOf(Element step) {
    return switch (step.name()) {
      case "matrix" -> AffineTransformMatrix3D.of(Arrays.copyOf(numbers(step, 16), 12));
      case "translate" -> AffineTransformMatrix3D.createTranslation(Vector3D.of(numbers(step, 3)));
      case "scale" -> AffineTransformMatrix3D.createScale(Vector3D.of(numbers(step, 3)));
      case "rotate" -> rotationOf(step);
      case "lookat", "skew" -> throw step.error("is not read; export with matrices");
      default -> Poses.IDENTITY;
    };
  }

  private static AffineTransformMatrix3D rotationOf(Element step) {
    double[] values = numbers(step, 4);
    if (values[3] == 0) {
      return Poses.IDENTITY;
    }
    Vector3D axis = Vector3D.of(values[0], values[1], values[2]).normalizeOrNull();
    if (axis == null) {
      throw step.error("has no axis");
    }
    return QuaternionRotation.fromAxisAngle(axis, Math.toRadians(values[3] % 360)).toMatrix();
  }

  private static double[] numbers(Element step, int count) {
    double[] values = step.numbers();
    if (values.length != count) {
      throw step.error("expected " + count + " numbers, but found " + values.length);
    }
    return values;
  }
}
