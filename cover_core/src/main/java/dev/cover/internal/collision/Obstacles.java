package dev.cover.internal.collision;

import dev.cover.internal.geometry.BoxTree;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.scene.FixedBody;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Bodies with an index of their own, so that worlds can share them. Immutable. */
public final class Obstacles {
  /**
   * A piece of a body, in the base frame.
   *
   * @param touches the links that need not keep from it
   */
  public record Piece(String name, Patch patch, double clearance, List<String> touches) {
    public Piece(String name, Convex core, double clearance, List<String> touches) {
      this(name, Patch.of(core), clearance, touches);
    }

    /** What holds it; the piece itself only if the patch is a leaf. */
    public Convex bound() {
      return patch.bound();
    }

    public Piece keeping(double gap) {
      return new Piece(name, patch, gap, touches);
    }

    /** The same, with more links that need not keep from it. */
    public Piece sparing(List<String> links) {
      List<String> all = new ArrayList<>(touches);
      all.addAll(links);
      return new Piece(name, patch, clearance, all);
    }
  }

  /** Tuning: the pieces of one mesh. The index tests their boxes far faster than GJK does. */
  private static final int PIECES_PER_MESH = 32;

  final List<Piece> pieces;

  /** Many are made only for their pieces. Threads may race on this, and then make equal ones. */
  private @Nullable BoxTree index;

  public Obstacles(List<Piece> pieces) {
    this.pieces = pieces;
  }

  /**
   * Writes the numbers of the pieces that a sphere may be too near, and returns how many there are.
   */
  public int near(double x, double y, double z, double radius, int[] found) {
    return index().reached(x, y, z, radius, found);
  }

  private BoxTree index() {
    BoxTree made = index;
    if (made == null) {
      List<Convex> cores = new ArrayList<>();
      double[] padding = new double[pieces.size()];
      for (Piece piece : pieces) {
        padding[cores.size()] = Math.max(0, piece.clearance()) + piece.bound().outerRounding();
        cores.add(piece.bound());
      }
      made = new BoxTree(cores, padding);
      index = made;
    }
    return made;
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

  /** The pieces of a fixed body. Those of a concave mesh are patches of its surface. */
  public static Stream<Piece> piecesOf(FixedBody body, double clearance) {
    return Patch.of(body.shape(), body.X_WS()).cutInto(PIECES_PER_MESH).stream()
        .map(patch -> new Piece(body.name(), patch, clearance, body.touches()));
  }

  public List<Piece> pieces() {
    return pieces;
  }
}
