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
   * @param shortfall the metres by which its gap is less than the scene's clearance. A corridor
   *     that is wider than the clearance must make up for them
   */
  public record Piece(
      String name, Patch patch, double clearance, List<String> touches, double shortfall) {
    /** The shortfall of what bears a load. That may sag onto it, so no corridor widens the gap. */
    public static final double BEARING = Double.NEGATIVE_INFINITY;

    public Piece(String name, Patch patch, double clearance, List<String> touches) {
      this(name, patch, clearance, touches, 0);
    }

    public Piece(String name, Convex core, double clearance, List<String> touches) {
      this(name, Patch.of(core), clearance, touches);
    }

    /** What holds it; the piece itself only if the patch is a leaf. */
    public Convex bound() {
      return patch.bound();
    }

    /** The same with a gap that is some metres less. */
    public Piece easedBy(double metres) {
      return new Piece(name, patch, clearance - metres, touches, shortfall + metres);
    }

    /** The gap that lets the arm stray some metres further than the scene's clearance. */
    double clearanceWith(double widening) {
      return widening == 0 ? clearance : clearance + Math.max(0, widening + shortfall);
    }

    /** The same, with more links that need not keep from it. */
    public Piece sparing(List<String> links) {
      List<String> all = new ArrayList<>(touches);
      all.addAll(links);
      return new Piece(name, patch, clearance, all, shortfall);
    }
  }

  /** Tuning: the pieces of one mesh. The index tests their boxes far faster than GJK does. */
  private static final int PIECES_PER_MESH = 32;

  final List<Piece> pieces;

  /** The greatest of the pieces'. */
  final double shortfall;

  /** Many are made only for their pieces. Threads may race on this, and then make equal ones. */
  private @Nullable BoxTree index;

  public Obstacles(List<Piece> pieces) {
    this.pieces = pieces;
    double most = 0;
    for (Piece piece : pieces) {
      most = Math.max(most, piece.shortfall());
    }
    shortfall = most;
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
