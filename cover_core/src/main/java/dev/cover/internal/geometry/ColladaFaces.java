package dev.cover.internal.geometry;

import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** The faces of one COLLADA mesh, in its own frame. Lines, and holes in faces, are left out. */
final class ColladaFaces {
  private static final Set<String> SURFACES =
      Set.of("triangles", "polylist", "polygons", "trifans", "tristrips");

  private final List<Vector3D> points;
  private final List<List<Vector3D>> faces = new ArrayList<>();

  private ColladaFaces(List<Vector3D> points) {
    this.points = points;
  }

  static List<List<Vector3D>> of(Element mesh, Collada document) {
    Element position = input(mesh.get("vertices"), "POSITION");
    ColladaFaces reader = new ColladaFaces(pointsOf(document.follow(position, "source", "source")));
    mesh.children().stream().filter(part -> SURFACES.contains(part.name())).forEach(reader::read);
    return reader.faces;
  }

  private static List<Vector3D> pointsOf(Element source) {
    double[] values = source.get("float_array").numbers();
    Optional<Element> accessor = source.find("technique_common").flatMap(t -> t.find("accessor"));
    int stride = accessor.map(a -> whole(a.number("stride", 3), values.length, a)).orElse(3);
    int offset = accessor.map(a -> whole(a.number("offset", 0), values.length, a)).orElse(0);
    if (stride < 3) {
      throw source.error("a position needs 3 numbers, but the stride is " + stride);
    }
    List<Vector3D> points = new ArrayList<>();
    for (int i = offset; i + 3 <= values.length; i += stride) {
      points.add(Vector3D.of(values[i], values[i + 1], values[i + 2]));
    }
    return points;
  }

  private void read(Element surface) {
    int offset = offsetOf(input(surface, "VERTEX"));
    int stride = 1 + surface.all("input").stream().mapToInt(ColladaFaces::offsetOf).max().orElse(0);
    List<Element> lists = new ArrayList<>(surface.all("p"));
    surface.all("ph").forEach(holed -> lists.add(holed.get("p")));
    for (Element list : lists) {
      double[] indices = list.numbers();
      if (indices.length % stride != 0) {
        throw list.error("expected " + stride + " indices for each corner");
      }
      List<Vector3D> corners = new ArrayList<>();
      for (int i = offset; i < indices.length; i += stride) {
        corners.add(points.get(whole(indices[i], points.size() - 1, list)));
      }
      split(surface, corners);
    }
  }

  private void split(Element surface, List<Vector3D> corners) {
    switch (surface.name()) {
      case "triangles" ->
          cut(surface, corners, DoubleStream.generate(() -> 3).limit(corners.size() / 3).toArray());
      case "polylist" -> cut(surface, corners, surface.get("vcount").numbers());
      case "polygons" -> add(surface, corners);
      default -> {
        boolean fan = surface.name().equals("trifans");
        for (int i = 2; i < corners.size(); i++) {
          List<Vector3D> face =
              List.of(corners.get(fan ? 0 : i - 2), corners.get(i - 1), corners.get(i));
          add(surface, fan || i % 2 == 0 ? face : face.reversed());
        }
      }
    }
  }

  private void cut(Element surface, List<Vector3D> corners, double[] sizes) {
    int from = 0;
    for (double size : sizes) {
      int to = from + whole(size, corners.size() - from, surface);
      add(surface, corners.subList(from, to));
      from = to;
    }
    if (from != corners.size()) {
      throw surface.error("has " + corners.size() + " corners, but its faces use " + from);
    }
  }

  private void add(Element surface, List<Vector3D> face) {
    if (face.size() >= 3) {
      faces.add(face);
      InputLimits.TRIANGLES.check(faces.size(), surface.file());
    }
  }

  private static Element input(Element parent, String semantic) {
    return parent.all("input").stream()
        .filter(input -> input.attribute("semantic").equals(semantic))
        .findFirst()
        .orElseThrow(() -> parent.error("needs an <input> with the semantic " + semantic));
  }

  private static int offsetOf(Element input) {
    return whole(input.number("offset", 0), Short.MAX_VALUE, input);
  }

  private static int whole(double value, int most, Element where) {
    if (value < 0 || value > most || value != Math.rint(value)) {
      throw where.error(Numbers.show(value) + " is not a whole number from 0 to " + most);
    }
    return (int) value;
  }
}
