package dev.cover.internal.ros.execution;

import dev.cover.internal.audit.TrueSolid;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Where everything really is, whatever the node has heard, and what touches what. */
final class Truth {
  /** Metres by which the manual lets a carried object sink into its support. */
  private static final double SINKING = 0.0012;

  /** No point of these arms moves by more metres for one unit of any joint. */
  private static final double LEVER = 1.3;

  /**
   * Two solids that touch.
   *
   * @param carried the object in the hand, if that is the one that moves
   * @param struck null for a fixed body
   */
  record Touch(String description, Thing carried, Thing struck, boolean isFinger) {}

  /** A solid of the arm. A finger's slides by so much for each unit of the opening. */
  private record Piece(Arm.Part part, TrueSolid solid, Vector3D slide) {
    boolean isFinger() {
      return slide.norm() > 1e-9;
    }
  }

  final List<Thing> things;

  /** The objects that the task may fetch. */
  final List<Thing> cargo;

  final boolean isJob;

  /**
   * The one that the hand last went for, and how they are fetched; both null if the task is plain.
   */
  Thing fetched;

  final PickAndPlace job;

  /** The fingers' opening. */
  double opening;

  /** The object in the hand, or null. */
  Thing held;

  /** The object that the fingers are closing on, holding or letting go of, or null. */
  Thing pinched;

  private final Task task;
  private final Kinematics kinematics;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<TrueSolid> fixed;
  private final double[] frames;
  private AffineTransformMatrix3D X_TO;

  /** By piece and then by body: the travel before which that pair cannot touch. */
  private final double[][] clearUntil;

  private final Vector3D[] lastPlaces;
  private double[] lastJoints;
  private double lastOpening;
  private double travel;
  private double allClearUntil;

  Truth(Scene scene, Task task) {
    this.task = task;
    things = scene.movable().stream().map(Thing::new).toList();
    job = task.picks() ? task.moves().getFirst() : null;
    cargo = job == null ? List.of() : Arrays.stream(job.numbers()).mapToObj(things::get).toList();
    isJob = task.isJob();
    fetched = job == null ? null : cargo.getFirst();
    opening = job == null ? 0 : job.opened();
    kinematics = new Kinematics(scene.robot());
    frames = new double[kinematics.bufferSize()];
    for (int i = 0; i < task.arm().parts().size(); i++) {
      Arm.Part part = task.arm().parts().get(i);
      if (!part.isScenery()) {
        pieces.add(new Piece(part, TrueSolid.of(part.shape()).at(part.X_FS()), slideOf(i)));
      }
    }
    fixed = task.fixed().stream().map(body -> TrueSolid.of(body.shape()).at(body.X_WS())).toList();
    clearUntil = new double[pieces.size() + 1][fixed.size() + things.size()];
    lastPlaces = new Vector3D[things.size()];
  }

  private Vector3D slideOf(int part) {
    if (job == null) {
      return Vector3D.ZERO;
    }
    PickAndPlace.Grasp grasp = job.grasps().getFirst();
    Vector3D open = task.arm().parts().get(part).X_FS().apply(Vector3D.ZERO);
    Vector3D closed = grasp.holding().parts().get(part).X_FS().apply(Vector3D.ZERO);
    return closed.vectorTo(open).multiply(1 / (job.opened() - grasp.closed()));
  }

  AffineTransformMatrix3D tool(double[] q) {
    return kinematics.toolPose(q);
  }

  /** Where an object's origin is; null if it is absent. */
  Vector3D whereIs(Thing thing, double[] q) {
    return thing.equals(held) ? tool(q).apply(X_TO.apply(Vector3D.ZERO)) : thing.place;
  }

  /** The hand takes an object as it stands. */
  void take(Thing thing, double[] q) {
    X_TO = tool(q).inverse().multiply(thing.poseAt(thing.place));
    thing.place = null;
    held = thing;
    lookAgain();
  }

  /** Makes the next {@link #touch} measure every pair. */
  void lookAgain() {
    allClearUntil = 0;
    Arrays.stream(clearUntil).forEach(row -> Arrays.fill(row, 0));
  }

  /** Whether an object at a place would touch the arm, with its fingers at an opening. */
  boolean touchesArm(Thing thing, Vector3D place, double[] q, double fingers) {
    return gapToArm(thing, place, q, fingers) < 0;
  }

  /** At most the metres from such an object to the arm and its load; negative if they touch. */
  double gapToArm(Thing thing, Vector3D place, double[] q, double fingers) {
    TrueSolid solid = thing.solidAt(place);
    kinematics.frames(q, frames);
    double gap =
        held == null || held.equals(thing)
            ? Double.POSITIVE_INFINITY
            : heldSolid(q, 0).gapTo(solid);
    for (Piece piece : pieces) {
      gap = Math.min(gap, solidOf(piece, fingers).gapTo(solid));
    }
    return gap;
  }

  /** Whether an object could stand at a place, beside the arm and all else. */
  boolean hasRoom(Thing thing, Vector3D place, double[] q) {
    TrueSolid raised = thing.solidAt(place.add(Vector3D.of(0, 0, SINKING)));
    return !touchesArm(thing, place, q, opening)
        && fixed.stream().allMatch(body -> body.gapTo(raised) >= 0)
        && things.stream()
            .filter(other -> !other.equals(thing) && other.place != null)
            .allMatch(other -> other.solidAt(other.place).gapTo(raised) >= 0);
  }

  /** A contact, or null. A pair is measured only once the arm has moved by its last gap. */
  Touch touch(double[] q) {
    follow(q);
    if (travel < allClearUntil) {
      return null;
    }
    kinematics.frames(q, frames);
    allClearUntil = Double.POSITIVE_INFINITY;
    for (int mover = 0; mover < pieces.size() + (held == null ? 0 : 1); mover++) {
      for (int body = 0; body < clearUntil[mover].length; body++) {
        if (travel >= clearUntil[mover][body]) {
          double gap = gap(mover, body, q);
          clearUntil[mover][body] = gap < 0 ? Double.POSITIVE_INFINITY : travel + gap;
          if (gap < 0) {
            allClearUntil = 0;
            return touchOf(mover, body);
          }
        }
        allClearUntil = Math.min(allClearUntil, clearUntil[mover][body]);
      }
    }
    return null;
  }

  private void follow(double[] q) {
    for (int j = 0; lastJoints != null && j < q.length; j++) {
      travel += LEVER * Math.abs(q[j] - lastJoints[j]);
    }
    travel += Math.abs(opening - lastOpening);
    lastJoints = q;
    lastOpening = opening;
    for (int i = 0; i < lastPlaces.length; i++) {
      if (!Objects.equals(lastPlaces[i], things.get(i).place)) {
        lastPlaces[i] = things.get(i).place;
        lookAgain();
      }
    }
  }

  private double gap(int mover, int body, double[] q) {
    Piece piece = mover < pieces.size() ? pieces.get(mover) : null;
    if (body < fixed.size()) {
      FixedBody still = task.fixed().get(body);
      if (piece != null && still.touches().contains(piece.part().link())) {
        return Double.POSITIVE_INFINITY;
      }
      boolean isSupport = piece == null && isSupport(still.name());
      TrueSolid moving =
          piece == null ? heldSolid(q, isSupport ? SINKING : 0) : solidOf(piece, opening);
      return moving.gapTo(fixed.get(body));
    }
    Thing thing = things.get(body - fixed.size());
    if (thing.place == null || (thing.equals(pinched) && piece != null && piece.isFinger())) {
      return Double.POSITIVE_INFINITY;
    }
    TrueSolid moving = piece == null ? heldSolid(q, 0) : solidOf(piece, opening);
    return moving.gapTo(thing.solidAt(thing.place));
  }

  private boolean isSupport(String body) {
    return body.equals(job.pick().support()) || body.equals(job.place().support());
  }

  private Touch touchOf(int mover, int body) {
    boolean isLoad = mover == pieces.size();
    Thing struck = body < fixed.size() ? null : things.get(body - fixed.size());
    String moving = isLoad ? "the held " + held : pieces.get(mover).part().link();
    String still = struck == null ? task.fixed().get(body).name() : struck.toString();
    return new Touch(
        moving + " touched " + still,
        isLoad ? held : null,
        struck,
        !isLoad && pieces.get(mover).isFinger());
  }

  private TrueSolid solidOf(Piece piece, double fingers) {
    int at = Rigid.SIZE * piece.part().frame();
    AffineTransformMatrix3D X_WF =
        AffineTransformMatrix3D.of(Arrays.copyOfRange(frames, at, at + Rigid.SIZE));
    if (piece.isFinger()) {
      X_WF =
          X_WF.multiply(Poses.IDENTITY.translate(piece.slide().multiply(fingers - job.opened())));
    }
    return piece.solid().at(X_WF);
  }

  private TrueSolid heldSolid(double[] q, double raised) {
    return held.shape.at(tool(q).multiply(X_TO).translate(0, 0, raised));
  }
}
