package dev.cover.internal.geometry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A convex solid, or some of a concave mesh's triangles in a tree of oriented boxes (Gottschalk,
 * Lin and Manocha, 1996). A box hugs a smooth patch, so one test answers for all its triangles,
 * however fine they are. Immutable.
 */
public final class Patch {
  /** A tree takes far longer to make than a world does, and many worlds hold the same mesh. */
  private static final Map<Shape.Mesh, Map<AffineTransformMatrix3D, Patch>> MADE =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Tuning: the trees that are kept of a mesh that moves. */
  private static final int MAX_MOVING = 16;

  private final Convex bound;
  private final Rim rim;
  private final @Nullable Patch first;
  private final @Nullable Patch second;

  Patch(Convex bound, Rim rim, @Nullable Patch first, @Nullable Patch second) {
    this.bound = bound;
    this.rim = rim;
    this.first = first;
    this.second = second;
  }

  public static Patch of(Convex solid) {
    return new Patch(solid, Rim.NONE, null, null);
  }

  /** A shape placed in frame F, with its true form. */
  public static Patch of(Shape shape, AffineTransformMatrix3D X_FS) {
    return shape instanceof Shape.Mesh mesh && !mesh.convex() && mesh.triangles().length > 0
        ? MADE.computeIfAbsent(mesh, _ -> new ConcurrentHashMap<>())
            .computeIfAbsent(X_FS, _ -> new PatchBuilder(mesh, X_FS).build())
        : of(Convex.of(shape, X_FS));
  }

  /** The same for a body that is somewhere else in each question, so that few trees are kept. */
  public static Patch ofMoving(Shape shape, AffineTransformMatrix3D X_FS) {
    Map<AffineTransformMatrix3D, Patch> made =
        shape instanceof Shape.Mesh mesh ? MADE.get(mesh) : null;
    if (made != null && made.size() >= MAX_MOVING && !made.containsKey(X_FS)) {
      made.clear();
    }
    return of(shape, X_FS);
  }

  /** What holds all of it. For a leaf, that is the solid or the triangle itself. */
  public Convex bound() {
    return bound;
  }

  public boolean isLeaf() {
    return first == null;
  }

  /** One of its two halves, unless it is a leaf. */
  public Patch half(int side) {
    return Objects.requireNonNull(side == 0 ? first : second);
  }

  /** The shortest side of its box, in metres. */
  public double thickness() {
    return 2 * Math.min(bound.boxHalf(0), Math.min(bound.boxHalf(1), bound.boxHalf(2)));
  }

  /** At most so many patches that make it up, with as little empty space as halving allows. */
  public List<Patch> cutInto(int count) {
    List<Patch> patches = new ArrayList<>(List.of(this));
    Comparator<Patch> byBulk =
        Comparator.comparingDouble(p -> p.isLeaf() ? -1 : p.thickness() * p.bound.radius());
    while (patches.size() < count) {
      Patch bulkiest = Collections.max(patches, byBulk);
      if (bulkiest.isLeaf()) {
        break;
      }
      patches.set(patches.indexOf(bulkiest), bulkiest.half(0));
      patches.add(bulkiest.half(1));
    }
    return patches;
  }

  /**
   * The distance from its cores to {@code gjk.b}, or {@code horizon} if that is less. The result is
   * attained by two real points.
   */
  public double distance(Gjk gjk, double horizon) {
    gjk.a.set(bound);
    if (isLeaf()) {
      return Math.min(horizon, gjk.distance(horizon));
    }
    return horizon < Gjk.TOLERANCE || gjk.apart(horizon)
        ? horizon
        : half(1).distance(gjk, half(0).distance(gjk, horizon));
  }

  /** Whether one of its cores is proved nearer to {@code gjk.b} than {@code gap}. */
  public boolean isWithin(Gjk gjk, double gap) {
    gjk.a.set(bound);
    return isLeaf()
        ? gjk.within(gap)
        : !gjk.apart(gap) && (half(0).isWithin(gjk, gap) || half(1).isWithin(gjk, gap));
  }

  /** Whether all of its cores are proved further from {@code gjk.b} than {@code gap}. */
  public boolean isApart(Gjk gjk, double gap) {
    gjk.a.set(bound);
    return gjk.apart(gap + bound.outerRounding() - bound.rounding())
        || (!isLeaf() && half(0).isApart(gjk, gap) && half(1).isApart(gjk, gap));
  }

  /**
   * Whether a concave mesh winds around a point. One with small holes still counts; an open bin,
   * even of one thin sheet, does not, unless its mouth fills under a hundredth of the view.
   */
  public boolean encloses(Vector3D point) {
    return Math.abs(solidAngle(point, new double[3])) > 0.99 * 4 * Math.PI;
  }

  /** From outside its box, a patch looks as large as its rim does (Jacobson and others, 2013). */
  private double solidAngle(Vector3D point, double[] offset) {
    bound.offsetOf(point.getX(), point.getY(), point.getZ(), offset);
    return isLeaf() || Convex.norm(offset[0], offset[1], offset[2]) > 1e-5 * bound.radius()
        ? rim.solidAngle(point)
        : half(0).solidAngle(point, offset) + half(1).solidAngle(point, offset);
  }

  Rim rim() {
    return rim;
  }
}
