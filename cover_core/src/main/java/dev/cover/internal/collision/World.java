package dev.cover.internal.collision;

import dev.cover.internal.geometry.BoxTree;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;

/** An arm and all that it must keep clear of. Immutable, and shared between threads. */
public final class World {
  /** A convex piece of a body, in the base frame. */
  record Obstacle(String name, Convex core, double clearance, List<String> touches) {}

  /**
   * Solids with an index of their own, so that adding obstacles does not index the workcell again.
   */
  record Layer(List<Obstacle> obstacles, BoxTree index) {
    static Layer of(List<Obstacle> obstacles) {
      double[] padding =
          obstacles.stream().mapToDouble(s -> s.clearance() + s.core().outerRounding()).toArray();
      return new Layer(
          obstacles, new BoxTree(obstacles.stream().map(Obstacle::core).toList(), padding));
    }
  }

  final ArmShape shape;
  final List<Layer> layers;

  /** Concave meshes. Their triangles are solids; what they enclose is checked apart. */
  final List<FixedBody> shells;

  private World(ArmShape shape, List<Layer> layers, List<FixedBody> shells) {
    this.shape = shape;
    this.layers = layers;
    this.shells = shells;
  }

  /** A task's arm among its fixed bodies. */
  public static World of(Task task, double clearance) {
    List<Obstacle> obstacles = new ArrayList<>();
    List<FixedBody> shells = new ArrayList<>();
    for (FixedBody body : task.fixed()) {
      List<Convex> cores;
      if (body.shape() instanceof Shape.Mesh mesh && !mesh.convex()) {
        shells.add(body);
        cores = ConcaveMeshes.triangles(mesh, body.X_WS());
      } else {
        cores = List.of(Convex.of(body.shape(), body.X_WS()));
      }
      cores.forEach(
          core -> obstacles.add(new Obstacle(body.name(), core, clearance, body.touches())));
    }
    return new World(new ArmShape(task.arm()), List.of(Layer.of(obstacles)), shells);
  }

  /** This world with some obstacles added. */
  public World with(List<PlacedObstacle> obstacles) {
    if (obstacles.isEmpty()) {
      return this;
    }
    List<Obstacle> bodies =
        obstacles.stream()
            .map(
                o ->
                    new Obstacle(
                        o.name(), Convex.of(o.shape(), o.X_WS()), o.clearance(), List.of()))
            .toList();
    List<Layer> more = new ArrayList<>(layers);
    more.addFirst(Layer.of(bodies));
    return new World(shape, more, shells);
  }

  public ArmShape shape() {
    return shape;
  }

  public Robot robot() {
    return shape.arm().robot();
  }
}
