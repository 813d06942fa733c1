package dev.cover.internal.report;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.ToolPaths;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Geometry for the page's pictures, rounded and thinned. No answer depends on it. */
final class PageGeometry {
  private static final int MAX_TRIANGLES = 3000;

  private final Kinematics kinematics;
  private final IdentityHashMap<Shape, Integer> numbers = new IdentityHashMap<>();
  private final List<Json> shapes = new ArrayList<>();

  PageGeometry(Robot robot) {
    kinematics = new Kinematics(robot);
  }

  /** Every shape that {@link #number} has been asked for. */
  List<Json> shapes() {
    return shapes;
  }

  int number(Shape shape) {
    return numbers.computeIfAbsent(
        shape,
        _ -> {
          shapes.add(json(shape));
          return shapes.size() - 1;
        });
  }

  /** The number of an obstacle's true form. */
  int number(Movable obstacle) {
    if (obstacle.parts().isEmpty()) {
      return number(obstacle.shape());
    }
    List<Json> parts =
        obstacle.parts().stream()
            .map(part -> json(part.shape()).put("pose", rounded(part.X_BS().toArray())))
            .toList();
    shapes.add(new Json().put("kind", "parts").put("parts", parts));
    return shapes.size() - 1;
  }

  Json solid(Shape shape, AffineTransformMatrix3D X_WS) {
    return new Json().put("shape", number(shape)).put("pose", rounded(X_WS.toArray()));
  }

  /** The arm's solids at a configuration. */
  List<Json> arm(Arm arm, double[] q) {
    double[] frames = new double[kinematics.bufferSize()];
    kinematics.frames(q, frames);
    List<Json> solids = new ArrayList<>();
    for (Arm.Part part : arm.parts()) {
      double[] X_WF = Arrays.copyOfRange(frames, 12 * part.frame(), 12 * part.frame() + 12);
      solids.add(solid(part.shape(), AffineTransformMatrix3D.of(X_WF).multiply(part.X_FS())));
    }
    return solids;
  }

  /** The arm's own solids, each in its frame of the {@link #chain}. */
  List<Json> links(Arm arm) {
    return arm.parts().stream()
        .filter(part -> !part.isHeld())
        .map(part -> solid(part.shape(), part.X_FS()).put("frame", part.frame()))
        .toList();
  }

  /** What is needed to place the arm at any configuration, in full precision. */
  static Json chain(Robot robot) {
    List<Json> axes = new ArrayList<>();
    for (Axis axis : robot.chain()) {
      axes.add(
          new Json()
              .put("pose", axis.X_PF().toArray())
              .put("prismatic", axis.prismatic())
              .put("joint", axis.joint())
              .put("multiplier", axis.multiplier())
              .put("offset", axis.offset()));
    }
    return new Json().put("axes", axes).put("tool", robot.X_FT().toArray());
  }

  /** x, y and z of the tool at even steps of time. */
  double[] toolPath(Trajectory trajectory) {
    return rounded(ToolPaths.of(kinematics, trajectory));
  }

  private static Json json(Shape shape) {
    Json json = new Json().put("kind", FigureFormat.kind(shape));
    return switch (shape) {
      case Shape.Sphere ball -> json.put("radius", ball.radius());
      case Shape.Cylinder can -> json.put("radius", can.radius()).put("height", can.height());
      case Shape.Box box -> json.put("size", new double[] {box.x(), box.y(), box.z()});
      case Shape.Mesh mesh -> {
        Shape.Mesh drawn = mesh;
        for (int cells = 64; drawn.triangles().length > 3 * MAX_TRIANGLES; cells /= 2) {
          drawn = clustered(mesh, cells);
        }
        yield json.put("vertices", rounded(drawn.vertices()))
            .put("triangles", Arrays.stream(drawn.triangles()).boxed().toList());
      }
    };
  }

  /** Merges the vertices in each cell of a grid, and drops the triangles that collapse. */
  private static Shape.Mesh clustered(Shape.Mesh mesh, int cells) {
    double[] all = mesh.vertices();
    double extent =
        IntStream.range(0, all.length)
            .mapToDouble(i -> Math.abs(all[i] - all[i % 3]))
            .max()
            .orElse(0);
    double step = extent / cells;
    Map<List<Long>, Integer> byCell = new HashMap<>();
    DoubleStream.Builder vertices = DoubleStream.builder();
    int[] merged = new int[all.length / 3];
    for (int v = 0; v < merged.length; v++) {
      double[] point = Arrays.copyOfRange(all, 3 * v, 3 * v + 3);
      int next = byCell.size();
      List<Long> cell = Arrays.stream(point).mapToObj(value -> Math.round(value / step)).toList();
      merged[v] = byCell.computeIfAbsent(cell, _ -> next);
      if (merged[v] == next) {
        Arrays.stream(point).forEach(vertices);
      }
    }
    int[] triangles =
        IntStream.range(0, mesh.triangles().length / 3)
            .mapToObj(t -> IntStream.range(3 * t, 3 * t + 3).map(i -> merged[mesh.triangles()[i]]))
            .map(corners -> corners.distinct().sorted().boxed().toList())
            .filter(corners -> corners.size() == 3)
            .distinct()
            .flatMapToInt(corners -> corners.stream().mapToInt(Integer::intValue))
            .toArray();
    return new Shape.Mesh(vertices.build().toArray(), triangles, false);
  }

  private static double[] rounded(double[] values) {
    return Arrays.stream(values).map(value -> Math.rint(value * 1e4) / 1e4).toArray();
  }
}
