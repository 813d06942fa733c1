package dev.cover.internal.description;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.Meshes;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Neighbours;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Tells the arm's own base from the scenery of a URDF, which is all else that no joint of the arm
 * moves, and says which links may touch that. Each collision element is judged by itself, as one
 * link may hold both a pedestal and a pillar.
 */
public final class Scenery {
  /**
   * A limit on input, in metres: an element that the first link never gets further from than this
   * is the seat of its joint.
   */
  private static final double SEAT_GAP = 0.025;

  private static final String WHOLE_MESH =
      ", so no part of that concave mesh is checked against the link; give what it could strike a"
          + " <collision> of its own";

  /**
   * A collision element in the base frame, with its true shape.
   *
   * @param touches the moving links that are not checked against it
   */
  public record Element(
      String link, Shape shape, AffineTransformMatrix3D X_WS, List<String> touches) {}

  private final Robot robot;
  private final Optional<Srdf> srdf;
  private final BiPredicate<String, String> carries;
  private final List<Arm.Part> moving;
  private final Neighbours neighbours;

  /** One part of each moving link. */
  private final List<Arm.Part> links = new ArrayList<>();

  /** {@code carries} says whether one link bears another, with no solid link between them. */
  Scenery(
      Robot robot,
      List<Arm.Part> moving,
      Optional<Srdf> srdf,
      BiPredicate<String, String> carries) {
    this.robot = robot;
    this.moving = moving;
    this.srdf = srdf;
    this.carries = carries;
    neighbours = new Neighbours(robot, moving);
    for (Arm.Part part : moving) {
      if (links.stream().noneMatch(other -> other.link().equals(part.link()))) {
        links.add(part);
      }
    }
  }

  /**
   * Whether a still element, given as its hull, is the arm's base: it seats the first joint, and is
   * no broader than the longest link is long. A table or a cage is broader, and a post or a rail is
   * not.
   */
  boolean isBase(Arm.Part still) {
    Convex hull = still.solid();
    double[] halves = IntStream.range(0, 3).mapToDouble(hull::boxHalf).sorted().toArray();
    return moving.isEmpty()
        || (moving.stream()
                .map(Arm.Part::solid)
                .anyMatch(part -> part.radius() + part.rounding() >= halves[1] + hull.rounding())
            && links.stream().anyMatch(link -> seats(still.link(), List.of(hull), link)));
  }

  /**
   * A still element that is not the base.
   *
   * @param still with its true shape
   * @param siblings all the elements of its link, likewise
   */
  Element element(
      Arm.Part still, List<Arm.Part> siblings, double clearance, Consumer<String> warnings) {
    Shape shape = isRoom(still) ? Meshes.sheet((Shape.Mesh) still.shape()) : still.shape();
    List<Convex> cores = Convex.piecesOf(shape, still.X_FS());
    List<String> touches = new ArrayList<>();
    for (Arm.Part link : links) {
      String pair = Text.quote(still.link()) + " and " + Text.quote(link.link());
      boolean isDisabled =
          srdf.filter(s -> !s.mustKeepApart(still.link(), link.link())).isPresent();
      if (seats(still.link(), cores, link)) {
        if (neighbours.gaps(cores, 0, link, SEAT_GAP).narrowest() < clearance) {
          touches.add(link.link());
          if (cores.size() > 1) {
            warnings.accept(pair + " meet at their joint" + WHOLE_MESH);
          }
        }
      } else if ((isDisabled || isFirst(link))
          && neighbours.gaps(cores, 0, link, clearance).isBuiltIn(clearance)) {
        touches.add(link.link());
        if (!isDisabled) {
          warnings.accept(
              pair
                  + " are within the clearance wherever the joint between them stands, so they are"
                  + " not checked against each other");
        } else if (cores.size() > 1) {
          warnings.accept(pair + " always meet, and the SRDF lets them" + WHOLE_MESH);
        }
      } else if (isDisabled && isWaived(still.link(), siblings, link)) {
        touches.add(link.link());
        warnings.accept(
            "the SRDF lets "
                + pair
                + " touch, so a path may take one right through the other; remove that"
                + " <disable_collisions> unless it does no harm");
      }
    }
    return new Element(still.link(), shape, still.X_FS(), List.copyOf(touches));
  }

  /**
   * Whether a pair that the SRDF disables may really collide. That it was never seen to is no
   * leave, and nor is a line that is there for the joint's seat.
   */
  private boolean isWaived(String still, List<Arm.Part> siblings, Arm.Part link) {
    return !srdf.orElseThrow().wasNeverSeenToTouch(still, link.link())
        && siblings.stream()
            .noneMatch(other -> seats(still, Convex.piecesOf(other.shape(), other.X_FS()), link));
  }

  private boolean isFirst(Arm.Part link) {
    return link.frame() == moving.getFirst().frame();
  }

  private boolean seats(String still, List<Convex> cores, Arm.Part link) {
    return isFirst(link)
        && carries.test(still, link.link())
        && neighbours.gaps(cores, 0, link, SEAT_GAP).widest() < SEAT_GAP;
  }

  /**
   * A closed mesh that holds the first moving link cannot be solid. It is a room, drawn as one
   * skin.
   */
  private boolean isRoom(Arm.Part still) {
    if (!(still.shape() instanceof Shape.Mesh mesh)) {
      return false;
    }
    // A convex mesh need not be wound consistently, and its hull is.
    Shape.Mesh wound = mesh.convex() ? ConvexHull.of(mesh) : mesh;
    Patch skin = Patch.of(new Shape.Mesh(wound.vertices(), wound.triangles(), false), still.X_FS());
    return DoubleStream.of(0, 0.5, 1).mapToObj(this::centreOfFirstLink).allMatch(skin::encloses);
  }

  /** With every joint a fraction of the way through its range. */
  private Vector3D centreOfFirstLink(double fraction) {
    Kinematics kinematics = new Kinematics(robot);
    double[] X_WF = new double[kinematics.bufferSize()];
    kinematics.frames(
        robot.joints().stream()
            .mapToDouble(joint -> joint.lower() + fraction * (joint.upper() - joint.lower()))
            .toArray(),
        X_WF);
    Arm.Part first = moving.getFirst();
    double[] centre = new double[3];
    Arrays.setAll(centre, c -> first.solid().centreAt(X_WF, Rigid.SIZE * first.frame(), c));
    return Vector3D.of(centre);
  }
}
