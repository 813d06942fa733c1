package dev.cover.internal.description;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.robot.Linkage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** The links that the joints off the chain move, and what follows from their geometry. */
public final class Fingers {
  /** A default, in metres: a Panda's finger, fully open. */
  private static final double FRANKA_OPENING = 0.04;

  /** Tuning: the speed of swinging fingers is bounded over so many steps of their range. */
  private static final int LEVER_STEPS = 128;

  /** Metres by which one end of the range must spread the fingers more to count as the open one. */
  private static final double MIN_SPREAD = 1e-3;

  /**
   * A shape that finger joints move.
   *
   * @param root the first of those joints, which tells one finger from another
   * @param path the joints from the last of the chain to its link
   */
  private record Piece(LinkShapes.LinkShape shape, UrdfJoint root, List<UrdfJoint> path) {}

  /** Bounds on the first and second derivative, by the opening, of any point of a piece. */
  private record Rates(double speed, double bend) {}

  private final Urdf urdf;
  private final List<UrdfJoint> joints;
  private final List<UrdfJoint> driven;
  private final List<Piece> pieces = new ArrayList<>();

  /** Those that are mounted on the tool's frame of the chain. */
  private final List<Piece> hand = new ArrayList<>();

  /** The child link of the chain's last joint, in the tool's frame. */
  private final AffineTransformMatrix3D X_TC;

  private final double least;
  private final double most;
  private final Linkage linkage;

  Fingers(Urdf urdf, String tool, Collection<UrdfJoint> joints, List<LinkShapes.LinkShape> shapes) {
    this.urdf = urdf;
    this.joints = List.copyOf(joints);
    driven = joints.stream().filter(joint -> joint.mimic().isEmpty()).toList();
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (UrdfJoint joint : driven) {
      low = Math.max(low, joint.lower());
      high = Math.min(high, joint.upper());
      if (low > high) {
        throw joint.error("is off the chain and shares no position with the other fingers");
      }
    }
    least = low;
    most = high;
    List<UrdfJoint> toTool = pastTheChain(tool);
    X_TC = pose(toTool, 0).inverse();
    UrdfJoint last = urdf.pathTo(tool).reversed().get(toTool.size());
    for (LinkShapes.LinkShape shape : shapes) {
      List<UrdfJoint> path = pastTheChain(shape.link());
      path.stream()
          .filter(UrdfJoint::moves)
          .findFirst()
          .ifPresent(root -> pieces.add(new Piece(shape, root, path)));
    }
    pieces.stream()
        .filter(piece -> piece.path().getFirst().parent().equals(last.child()))
        .forEach(hand::add);
    linkage = new Linkage(least, most, lever(), followers());
  }

  public Linkage linkage() {
    return linkage;
  }

  /**
   * The end of the range at which the fingers are furthest apart. If the joints are no gripper's,
   * or their limits do not tell, it is the {@link #nominal} one.
   */
  public double open() {
    boolean isGripper =
        !hand.isEmpty()
            && hand.size() == pieces.size()
            && (slide() || most - least <= Math.PI + 0.01);
    double gain = isGripper ? spread(most) - spread(least) : 0;
    if (Math.abs(gain) < MIN_SPREAD) {
      return nominal();
    }
    return gain > 0 ? most : least;
  }

  /** The opening that is nearest to that of Franka's open hand. */
  public double nominal() {
    return linkage.clamp(FRANKA_OPENING);
  }

  /**
   * The opening of a task that gives none and does not pick. Fingers that slide open as Franka's do
   * keep the nominal one, which scenes of release 1.0 rely on.
   */
  public double usual() {
    double open = open();
    return slide() && open == most ? nominal() : open;
  }

  /** Whether the opening is a length, and not an angle. */
  public boolean slide() {
    return driven.stream().allMatch(UrdfJoint::isPrismatic);
  }

  /** The hand's solids that the opening moves, in the tool's frame. */
  public List<Convex> solids(double opening) {
    return hand.stream().map(piece -> solid(piece, opening)).toList();
  }

  /** Bounds the second derivative, by the opening, of any point of a link. A slide has none. */
  double bend(String link) {
    return pieces.stream()
        .filter(piece -> piece.shape().link().equals(link))
        .mapToDouble(piece -> rates(piece).bend())
        .max()
        .orElse(0);
  }

  private Map<String, Linkage.Follower> followers() {
    Map<String, Linkage.Follower> followers = new TreeMap<>();
    for (UrdfJoint joint : joints) {
      if (joint.mimic().isPresent()) {
        UrdfJoint.Mimic drive = urdf.driveOf(joint);
        followers.put(joint.name(), new Linkage.Follower(drive.multiplier(), drive.offset()));
      }
    }
    return Collections.unmodifiableMap(followers);
  }

  private double lever() {
    double lever = 0;
    for (Piece piece : pieces) {
      Rates rates = rates(piece);
      // Joints that are driven apart may err apart, so their motions cannot be taken to cancel.
      boolean mayCancel = rates.bend() > 0 && driven.size() == 1 && most > least;
      lever =
          Math.max(
              lever,
              mayCancel ? Math.min(rates.speed(), speed(piece, rates.bend())) : rates.speed());
    }
    return lever > 0 ? lever : 1;
  }

  /**
   * In a parallel linkage the joints' motions mostly cancel, so this is far less than their sum. A
   * point's velocity is within half a step's bend of its chord's, and a corner of the box leads.
   */
  private double speed(Piece piece, double bend) {
    double step = (most - least) / LEVER_STEPS;
    double[] corners = Convex.of(piece.shape().shape(), piece.shape().X_LS()).boxCorners();
    double chord = 0;
    for (int i = 0; i < LEVER_STEPS; i++) {
      AffineTransformMatrix3D from = pose(piece.path(), least + i * step);
      AffineTransformMatrix3D to = pose(piece.path(), least + (i + 1) * step);
      for (int c = 0; c < corners.length; c += 3) {
        Vector3D corner = Vector3D.of(corners[c], corners[c + 1], corners[c + 2]);
        chord = Math.max(chord, from.apply(corner).subtract(to.apply(corner)).norm());
      }
    }
    return chord / step + bend * step / 2;
  }

  /** No point is further from a joint that turns it than the links between are long. */
  private Rates rates(Piece piece) {
    double spin = 0;
    double slide = 0;
    double reach = 0;
    for (UrdfJoint joint : piece.path()) {
      reach += spin > 0 ? joint.X_PC().apply(Vector3D.ZERO).norm() : 0;
      UrdfJoint.Mimic drive = urdf.driveOf(joint);
      if (joint.isPrismatic()) {
        slide += Math.abs(drive.multiplier());
        reach += spin > 0 ? Math.max(Math.abs(drive.at(least)), Math.abs(drive.at(most))) : 0;
      } else if (joint.moves()) {
        spin += Math.abs(drive.multiplier());
      }
    }
    Convex solid = Convex.of(piece.shape().shape(), piece.shape().X_LS());
    reach += solid.radius() + centre(solid).norm();
    return new Rates(spin * reach + slide, spin * (spin * reach + 2 * slide));
  }

  /** The mean distance between the fingers; or of a single jaw, from the tool's z axis. */
  private double spread(double opening) {
    List<Vector3D> centres = solids(opening).stream().map(Fingers::centre).toList();
    List<Double> distances = new ArrayList<>();
    for (int i = 0; i < hand.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (!hand.get(i).root().equals(hand.get(j).root())) {
          distances.add(centres.get(i).subtract(centres.get(j)).norm());
        }
      }
    }
    if (distances.isEmpty()) {
      centres.forEach(centre -> distances.add(Convex.norm(centre.getX(), centre.getY(), 0)));
    }
    return distances.stream().mapToDouble(Double::doubleValue).average().orElse(0);
  }

  private Convex solid(Piece piece, double opening) {
    return Convex.of(
        piece.shape().shape(),
        X_TC.multiply(pose(piece.path(), opening)).multiply(piece.shape().X_LS()));
  }

  private static Vector3D centre(Convex solid) {
    return Vector3D.of(solid.centre(0), solid.centre(1), solid.centre(2));
  }

  private List<UrdfJoint> pastTheChain(String link) {
    return urdf.pathTo(link).reversed().stream()
        .takeWhile(joint -> !joint.moves() || joints.contains(joint))
        .toList()
        .reversed();
  }

  private AffineTransformMatrix3D pose(List<UrdfJoint> path, double opening) {
    AffineTransformMatrix3D pose = Poses.IDENTITY;
    for (UrdfJoint joint : path) {
      pose = pose.multiply(joint.X_PC(urdf.driveOf(joint).at(opening)));
    }
    return pose;
  }
}
