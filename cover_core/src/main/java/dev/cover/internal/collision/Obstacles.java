package dev.cover.internal.collision;

import dev.cover.internal.geometry.BoxTree;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.scene.FixedBody;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Bodies with an index of their own, so that worlds can share them. Immutable. */
public final class Obstacles {
  /**
   * A convex piece of a body, in the base frame.
   *
   * @param touches the links that need not keep from it
   */
  public record Piece(String name, Convex core, double clearance, List<String> touches) {}

  final List<Piece> pieces;
  final BoxTree index;

  public Obstacles(List<Piece> pieces) {
    this.pieces = pieces;
    List<Convex> cores = new ArrayList<>();
    double[] padding = new double[pieces.size()];
    for (Piece piece : pieces) {
      padding[cores.size()] = Math.max(0, piece.clearance()) + piece.core().outerRounding();
      cores.add(piece.core());
    }
    index = new BoxTree(cores, padding);
  }

  /** Obstacles that every link keeps from. */
  public static Obstacles of(List<PlacedObstacle> obstacles) {
    List<Piece> pieces = new ArrayList<>();
    for (PlacedObstacle one : obstacles) {
      pieces.add(
          new Piece(one.name(), Convex.of(one.shape(), one.X_WS()), one.clearance(), List.of()));
    }
    return new Obstacles(pieces);
  }

  /** The pieces of a fixed body. Those of a concave mesh are its triangles. */
  public static Stream<Piece> piecesOf(FixedBody body, double clearance) {
    return body.cores().stream()
        .map(core -> new Piece(body.name(), core, clearance, body.touches()));
  }

  public List<Piece> pieces() {
    return pieces;
  }
}
