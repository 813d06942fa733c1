package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.geometry.MeshReader;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * Reads the {@code .scene} files that MoveIt's RViz plugin exports, with object poses or without.
 */
final class DotSceneReader {
  private final String file;
  private final List<String> lines;
  private final Consumer<String> warnings;
  private int read;

  private DotSceneReader(String text, String file, Consumer<String> warnings) {
    this.file = file;
    this.lines = text.lines().map(String::strip).toList();
    this.warnings = warnings;
  }

  /** The objects, in the planning frame. */
  static List<MoveItObject> objects(String text, String file, Consumer<String> warnings) {
    DotSceneReader scene = new DotSceneReader(text, file, warnings);
    // The first line is the scene's name, which may be blank.
    if (!scene.peek().startsWith("*") && !scene.peek().equals(".")) {
      scene.next();
    }
    List<MoveItObject> objects = new ArrayList<>();
    for (String line = scene.next(); !line.equals("."); line = scene.next()) {
      if (!line.startsWith("*") || line.length() == 1) {
        throw scene.error("expected '* NAME' or the closing '.', but found " + Text.quote(line));
      }
      objects.add(scene.object(line.substring(1).strip()));
    }
    return objects;
  }

  private MoveItObject object(String id) {
    String place = place();
    boolean hasOwnPose = peek().chars().anyMatch(Character::isWhitespace);
    AffineTransformMatrix3D X_MO = hasOwnPose ? pose() : Poses.IDENTITY;
    List<PosedShape> parts = new ArrayList<>();
    for (int left = count(numbers(1)[0]); left > 0; left--) {
      parts.add(part().moved(pose()));
      skipColour();
    }
    if (hasOwnPose && !peek().startsWith("*") && !peek().equals(".")) {
      for (int subframes = count(numbers(1)[0]); subframes > 0; subframes--) {
        next();
        pose();
      }
    }
    return new MoveItObject(id, place, parts).moved(X_MO);
  }

  private PosedShape part() {
    String kind = next();
    if (kind.equals("plane")) {
      return MoveItShapes.plane(numbers(4), place());
    }
    Shape shape =
        switch (kind) {
          case "sphere" -> new Shape.Sphere(sizes(1)[0]);
          case "box" -> {
            double[] sides = sizes(3);
            yield new Shape.Box(sides[0], sides[1], sides[2]);
          }
          case "cylinder", "cone" -> {
            double[] sizes = sizes(2);
            yield kind.equals("cone")
                ? MoveItShapes.cone(sizes[0], sizes[1], place(), warnings)
                : new Shape.Cylinder(sizes[0], sizes[1]);
          }
          case "mesh" -> mesh();
          default ->
              throw error(
                  Text.quote(kind) + " is not one of sphere, box, cylinder, cone, plane and mesh");
        };
    return new PosedShape(shape, Poses.IDENTITY);
  }

  private Shape mesh() {
    double[] counts = numbers(2);
    String place = place();
    return MeshReader.listed(
        rows(count(counts[0])), rows(count(counts[1])), new double[] {1, 1, 1}, place);
  }

  private List<double[]> rows(int count) {
    return Stream.generate(() -> numbers(3)).limit(count).toList();
  }

  private AffineTransformMatrix3D pose() {
    return MoveItShapes.pose(numbers(3), numbers(4), place());
  }

  private void skipColour() {
    numbers(4);
  }

  private double[] sizes(int count) {
    return Arrays.stream(numbers(count)).map(size -> MoveItShapes.size(size, place())).toArray();
  }

  private double[] numbers(int count) {
    double[] numbers = Numbers.parseAll(next(), place());
    if (numbers.length != count) {
      throw error("expected " + count + " numbers, but found " + numbers.length);
    }
    return numbers;
  }

  private int count(double number) {
    if (number < 0 || number != Math.rint(number) || number > lines.size()) {
      throw error(Numbers.show(number) + " is not a count of what follows");
    }
    return (int) number;
  }

  private String peek() {
    int next = read;
    while (next < lines.size() && lines.get(next).isEmpty()) {
      next++;
    }
    if (next == lines.size()) {
      throw error("the file ends before its closing '.'; is it cut short?");
    }
    return lines.get(next);
  }

  private String next() {
    String line = peek();
    read += lines.subList(read, lines.size()).indexOf(line) + 1;
    if (!Text.isDecoded(line)) {
      throw error(Text.notDecoded(line));
    }
    return line;
  }

  private String place() {
    return file + ":" + Math.max(1, read);
  }

  private BadInputException error(String problem) {
    return new BadInputException(place() + ": " + problem);
  }
}
