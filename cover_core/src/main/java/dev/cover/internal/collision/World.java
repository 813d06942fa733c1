package dev.cover.internal.collision;

import dev.cover.internal.geometry.Patch;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;

/** An arm and all that it must keep clear of. Immutable, and shared between threads. */
public final class World {
  final ArmShape shape;
  final List<Obstacles> layers;

  /** Concave meshes. Their triangles are solids; what they enclose is checked apart. */
  final List<Obstacles.Piece> shells;

  /** The most that the held object may lean, in radians; it binds only if there is one. */
  final double maxTilt;

  private World(
      ArmShape shape, List<Obstacles> layers, List<Obstacles.Piece> shells, double maxTilt) {
    this.shape = shape;
    this.layers = layers;
    this.shells = shells;
    this.maxTilt = maxTilt;
  }

  /** A task's arm among its fixed bodies. */
  public static World of(Task task, double clearance) {
    List<Obstacles.Piece> pieces =
        task.fixed().stream().flatMap(body -> Obstacles.piecesOf(body, clearance)).toList();
    return new World(
        new ArmShape(task.arm()),
        List.of(new Obstacles(pieces)),
        task.fixed().stream()
            .filter(FixedBody::isConcave)
            .map(b -> new Obstacles.Piece(b.name(), Patch.of(b.shape(), b.X_WS()), 0, b.touches()))
            .toList(),
        task.maxTilt());
  }

  /** An arm among surfaces: it serves paths that lead on from a configuration known to be free. */
  public static World of(ArmShape shape, double maxTilt, Obstacles... layers) {
    return new World(shape, List.of(layers), List.of(), maxTilt);
  }

  /** This world with some obstacles added. */
  public World with(List<PlacedObstacle> obstacles) {
    if (obstacles.isEmpty()) {
      return this;
    }
    List<Obstacles> more = new ArrayList<>(layers);
    more.addFirst(Obstacles.of(obstacles));
    return new World(shape, more, shells, maxTilt);
  }

  public ArmShape shape() {
    return shape;
  }

  public Robot robot() {
    return shape.arm().robot();
  }
}
