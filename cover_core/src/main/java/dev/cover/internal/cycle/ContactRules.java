package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.description.FingerSweep;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Resting;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * The shapes of the arm while it moves one object of a task, and the {@link Contacts} that it is
 * allowed in the open and at an object. Immutable.
 */
public final class ContactRules {
  /**
   * Part of the proof: inverse kinematics misses the grasp and the release by its tolerance each,
   * in metres and radians. So a point of the object within a metre of the tool is off by at most
   * this, in the hand and on its spot.
   */
  static final double GRASP_ERROR = 4 * StretchMaker.TOLERANCE;

  /** Tuning: a mesh is searched for what is under an object to this far past its tolerance. */
  private static final double SEARCHED = 0.01;

  /** Tuning: a hand meets nothing under its object that is further from it, in metres. */
  private static final double HAND_SPAN = 0.1;

  private static final List<String> HELD = List.of(Arm.Part.HELD);
  private static final Obstacles NOTHING = new Obstacles(List.of());

  public final Scene scene;
  public final Task task;
  public final PickAndPlace job;

  /** The object, and its number in the scene. */
  public final Movable object;

  public final int number;

  /** The arm with an open hand; and by grasp, with closing fingers and with the object. */
  public final ArmShape empty;

  private final List<ArmShape> closing;
  private final List<ArmShape> holding;

  /** In the open, where everything keeps the clearance. */
  public final Contacts open;

  private final Obstacles fixed;
  private final List<Support> supports;
  private final List<String> handLinks;
  private final List<String> armLinks;

  /** The two trees are cut alike. */
  private record Support(String name, Patch patch, Patch lowered) {
    Support half(int side) {
      return new Support(name, patch.half(side), lowered.half(side));
    }
  }

  /** For the first object of one of a task's moves. */
  ContactRules(Scene scene, Task task, PickAndPlace job) {
    this.scene = scene;
    this.task = task;
    this.job = job;
    number = job.object();
    object = scene.movable().get(number);
    open = remembered(new Open());
    supports = new ArrayList<>();
    Arm arm = task.arm();
    empty = new ArmShape(arm);
    closing = job.grasps().stream().map(grasp -> new ArmShape(grasp.closing())).toList();
    holding =
        job.grasps().stream()
            .map(grasp -> heldAt(new ArmShape(grasp.holding()), held(grasp, 0, 0)))
            .toList();
    handLinks = links(arm::isOnTool);
    armLinks = links(part -> !arm.isOnTool(part));
    fixed = new Contacts.Clear(task.fixed(), scene.clearance()).fixed(0);
    for (FixedBody body : task.fixed()) {
      if (List.of(job.pick().support(), job.place().support()).contains(body.name())) {
        Patch lowered = Patch.of(body.shape(), body.X_WS().translate(0, 0, -Resting.MAX_SINK));
        supports.add(new Support(body.name(), Patch.of(body.shape(), body.X_WS()), lowered));
      }
    }
  }

  private ContactRules(ContactRules like, int number) {
    this.number = number;
    scene = like.scene;
    task = like.task;
    job = like.job;
    object = scene.movable().get(number);
    empty = like.empty;
    closing = like.closing;
    holding = like.holding;
    open = like.open;
    fixed = like.fixed;
    supports = like.supports;
    handLinks = like.handLinks;
    armLinks = like.armLinks;
  }

  /** The same for another of the move's objects. */
  ContactRules of(int other) {
    return other == number ? this : new ContactRules(this, other);
  }

  double maxTilt() {
    return Math.min(task.maxTilt(), job.maxTilt());
  }

  private List<String> links(Predicate<Arm.Part> which) {
    return task.arm().parts().stream().filter(which).map(Arm.Part::link).distinct().toList();
  }

  public Robot robot() {
    return scene.robot();
  }

  /** The object in the hand. */
  public Held held(PickAndPlace.Grasp grasp, double turn, double excess) {
    return new Held(number, object, grasp, turn, excess);
  }

  /** The arm with its fingers anywhere between open and closed. */
  public ArmShape closing(PickAndPlace.Grasp grasp) {
    return closing.get(job.grasps().indexOf(grasp));
  }

  /** The arm with the object in its hand, swollen by its tolerance and its excess. */
  public ArmShape holding(Held held) {
    ArmShape usual = holding.get(job.grasps().indexOf(held.grasp()));
    return held.excess() == 0 && (held.turn() == 0 || object.isRound())
        ? usual
        : heldAt(usual, held);
  }

  /** The arm as a state has it. */
  ArmShape shapeOf(WorkcellState state) {
    return state.held() == null
        ? emptyBetween(state.fingers(), state.fingers())
        : holding(state.held());
  }

  /** The empty arm, with its fingers anywhere between two openings. */
  ArmShape emptyBetween(double one, double other) {
    if (one == job.opened() && other == job.opened()) {
      return empty;
    }
    Arm arm = task.arm();
    List<Arm.Part> parts =
        IntStream.range(0, arm.parts().size()).mapToObj(i -> finger(i, one, other)).toList();
    Map<String, Double> fingers = new LinkedHashMap<>(arm.fingers());
    // Joints that no grasp moves stay as they are, and the others follow the opening.
    PickAndPlace.Grasp grasp = job.grasps().getFirst();
    double share = (other - job.opened()) / (grasp.closed() - job.opened());
    fingers.replaceAll(
        (joint, open) ->
            open + share * (grasp.holding().fingers().getOrDefault(joint, open) - open));
    return new ArmShape(new Arm(robot(), parts, arm.pairs(), fingers, arm.dynamics()));
  }

  /** A roadmap has a finger at two openings. For one that swings, its whole sweep must serve. */
  private Arm.Part finger(int number, double one, double other) {
    PickAndPlace.Grasp grasp = job.grasps().getFirst();
    Arm.Part part = task.arm().parts().get(number);
    Arm.Part sweep = grasp.closing().parts().get(number);
    AffineTransformMatrix3D closed = grasp.holding().parts().get(number).X_FS();
    if (closed.equals(part.X_FS())) {
      return part;
    }
    if (closed.linear().equals(part.X_FS().linear())
        && sweep.swelling() <= part.solid().rounding()) {
      Vector3D stroke = part.X_FS().apply(Vector3D.ZERO).vectorTo(closed.apply(Vector3D.ZERO));
      List<Arm.Part> ends = new ArrayList<>();
      for (double opening : new double[] {one, other}) {
        Vector3D slid = stroke.multiply((opening - job.opened()) / (grasp.closed() - job.opened()));
        ends.add(
            new Arm.Part(
                part.link(),
                part.frame(),
                part.X_FS().translate(slid),
                part.shape(),
                part.swelling()));
      }
      return one == other ? ends.getFirst() : FingerSweep.hull(ends, 0);
    }
    double squeezed = robot().linkage().squeezed(job.opened(), grasp.closed());
    double beyond =
        Math.max(
            Math.max(one, other) - Math.max(job.opened(), squeezed),
            Math.min(job.opened(), squeezed) - Math.min(one, other));
    return FingerSweep.hull(List.of(sweep), Math.max(0, beyond) * robot().linkage().lever());
  }

  private static ArmShape heldAt(ArmShape arm, Held held) {
    return arm.withHeldAt(held.X_TO(), held.kind().tolerance() + held.excess() + GRASP_ERROR);
  }

  /** On the stretches to and from an object that rests at a site, with its frame at a pose. */
  public Contacts at(PickAndPlace.Site site, AffineTransformMatrix3D X_WO) {
    return at(site, number, X_WO);
  }

  /** The same, where the hand is at an object of another number. */
  Contacts at(PickAndPlace.Site site, int handled, AffineTransformMatrix3D X_WO) {
    return remembered(new AtSite(site, handled, Convex.of(object.shape(), X_WO)));
  }

  private Contacts remembered(Contacts contacts) {
    return new RememberedContacts(contacts, scene.movable().size());
  }

  /** The same contacts while the fingers move, and are meant to touch one object. */
  record Gripping(Contacts beside, int gripped) implements Contacts {
    @Override
    public Obstacles fixed(double heldExcess) {
      return beside.fixed(heldExcess);
    }

    @Override
    public Obstacles object(int number, SnappedPose pose, double heldExcess) {
      return number == gripped ? NOTHING : beside.object(number, pose, heldExcess);
    }

    @Override
    public boolean isAtHand(int number) {
      return beside.isAtHand(number);
    }
  }

  private final class Open implements Contacts {
    @Override
    public Obstacles fixed(double heldExcess) {
      return fixed;
    }

    @Override
    public Obstacles object(int number, SnappedPose pose, double heldExcess) {
      return pose.inTrueForm(scene.clearance());
    }
  }

  /**
   * The hand need only not touch the object, its support, and the task's objects under it. The held
   * object may touch what is under it, and need only not touch the rest of its support, or at its
   * own size what is snug.
   */
  private final class AtSite implements Contacts {

    private final PickAndPlace.Site site;
    private final int handled;
    private final Convex resting;
    private final double tolerance;

    AtSite(PickAndPlace.Site site, int handled, Convex resting) {
      this.site = site;
      this.handled = handled;
      this.resting = resting;
      tolerance = object.tolerance();
    }

    @Override
    public Obstacles fixed(double heldExcess) {
      return new Obstacles(pieces(heldExcess));
    }

    @Override
    public Obstacles object(int number, SnappedPose pose, double heldExcess) {
      Movable kind = pose.obstacle();
      double swelling = kind.tolerance() + pose.excess();
      boolean isSnug = site.snug().contains(kind.className());
      double beside = isSnug ? pose.excess() - tolerance : swelling;
      List<Obstacles.Piece> pieces = new ArrayList<>();
      List<Obstacles.Piece> kept = pose.inTrueForm(scene.clearance()).pieces();
      for (int part = 0; part < kept.size(); part++) {
        Obstacles.Piece piece = kept.get(part);
        if (number == handled) {
          pieces.addAll(List.of(piece.sparing(handLinks), forHand(piece, swelling)));
        } else if (number == site.carrier() || isTaskObjectUnder(number, piece.patch())) {
          pieces.addAll(List.of(piece.sparing(handLinks).sparing(HELD), forHand(piece, swelling)));
          double[] sunk = pose.xyzYaw().clone();
          sunk[2] -= Resting.MAX_SINK;
          addSupport(
              new Support(kind.name(), piece.patch(), kind.patchesAt(sunk).get(part)),
              beside,
              heldExcess,
              pieces);
        } else if (isSnug) {
          pieces.addAll(List.of(piece.sparing(HELD), forLoad(piece, beside)));
        } else {
          pieces.add(piece);
        }
      }
      return new Obstacles(pieces);
    }

    @Override
    public boolean isAtHand(int number) {
      return number == handled;
    }

    /** One that is far off may as well keep the clearance, which costs less to find out. */
    private boolean isTaskObjectUnder(int number, Patch patch) {
      Convex solid = patch.bound();
      double apart =
          Convex.norm(
              solid.centre(0) - resting.centre(0),
              solid.centre(1) - resting.centre(1),
              solid.centre(2) - resting.centre(2));
      return solid.centre(2) < resting.centre(2)
          && apart
              < solid.radius()
                  + solid.rounding()
                  + resting.radius()
                  + resting.rounding()
                  + HAND_SPAN
          && patch.isLeaf()
          && task.moveOf(number).isPresent()
          && Resting.isUnder(solid, resting);
    }

    private List<Obstacles.Piece> pieces(double heldExcess) {
      List<Obstacles.Piece> pieces = new ArrayList<>();
      for (Obstacles.Piece piece : fixed.pieces()) {
        if (piece.name().equals(site.support())) {
          pieces.addAll(List.of(piece.sparing(handLinks).sparing(HELD), forHand(piece, 0)));
        } else if (site.snug().contains(piece.name())) {
          pieces.addAll(List.of(piece.sparing(HELD), forLoad(piece, -tolerance)));
        } else {
          pieces.add(piece);
        }
      }
      for (Support support : supports) {
        if (support.name().equals(site.support())) {
          addSupport(
              support, site.snug().contains(site.support()) ? -tolerance : 0, heldExcess, pieces);
        }
      }
      return pieces;
    }

    /** Sorts a support into what is under the object, and walls from which it keeps a gap. */
    private void addSupport(
        Support support, double gap, double heldExcess, List<Obstacles.Piece> pieces) {
      Patch patch = support.patch();
      Convex bound = patch.bound();
      if (patch.isLeaf() ? Resting.isUnder(bound, resting) : Resting.isBelow(bound, resting)) {
        // The swelling is taken back, or an object that rests would be in its support.
        pieces.add(
            forLoad(
                support.name(),
                support.lowered(),
                -tolerance - heldExcess - GRASP_ERROR,
                Obstacles.Piece.BEARING));
      } else if (patch.isLeaf() || isFar(bound)) {
        pieces.add(forLoad("a wall of " + support.name(), patch, gap, scene.clearance()));
      } else {
        addSupport(support.half(0), gap, heldExcess, pieces);
        addSupport(support.half(1), gap, heldExcess, pieces);
      }
    }

    private boolean isFar(Convex bound) {
      Gjk gjk = new Gjk();
      gjk.a.set(bound);
      gjk.b.set(resting);
      return gjk.apart(resting.rounding() + tolerance + SEARCHED);
    }

    private Obstacles.Piece forHand(Obstacles.Piece piece, double gap) {
      return new Obstacles.Piece(
              piece.name(), piece.patch(), gap, piece.touches(), scene.clearance())
          .sparing(armLinks)
          .sparing(HELD);
    }

    private Obstacles.Piece forLoad(Obstacles.Piece piece, double gap) {
      return forLoad(piece.name(), piece.patch(), gap, scene.clearance());
    }

    private Obstacles.Piece forLoad(String name, Patch patch, double gap, double shortfall) {
      return new Obstacles.Piece(name, patch, gap, armLinks, shortfall).sparing(handLinks);
    }
  }
}
