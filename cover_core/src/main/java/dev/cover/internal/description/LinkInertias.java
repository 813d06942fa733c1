package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.robot.Inertia;
import dev.cover.internal.text.Element;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Reads the {@code inertial} elements of a URDF. */
final class LinkInertias {
  private LinkInertias() {}

  /**
   * The inertia of each link that has one, in the link's frame. If any is malformed there are none,
   * with a warning, since an arm can be planned for without them.
   */
  static Map<String, Inertia> read(Urdf urdf, Consumer<String> warnings) {
    Map<String, Inertia> inertias = new LinkedHashMap<>();
    try {
      urdf.links()
          .forEach((name, link) -> link.find("inertial").ifPresent(i -> inertias.put(name, of(i))));
      return inertias;
    } catch (BadInputException e) {
      warnings.accept(e.getMessage() + "; until that is mended, the arm's masses are unknown");
      return Map.of();
    }
  }

  private static Inertia of(Element inertial) {
    double mass = notNegative(inertial.get("mass"), "value");
    Inertia aboutCentre =
        inertial.find("inertia").map(tensor -> of(mass, tensor)).orElse(Inertia.point(mass));
    return aboutCentre.in(UrdfJoint.originOf(inertial));
  }

  private static Inertia of(double mass, Element tensor) {
    return new Inertia(
        new double[] {
          mass,
          0,
          0,
          0,
          notNegative(tensor, "ixx"),
          tensor.number("ixy", 0),
          tensor.number("ixz", 0),
          notNegative(tensor, "iyy"),
          tensor.number("iyz", 0),
          notNegative(tensor, "izz")
        });
  }

  private static double notNegative(Element element, String key) {
    if (element.number(key) < 0) {
      throw element.error(key + " must be 0 or more, but is " + element.attribute(key));
    }
    return element.number(key);
  }
}
