package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a pick-and-place task's arm must keep from, and how far, in each part of a cycle. "Near" is
 * on a straight stretch, where the hand need only not touch the object and its support. Immutable.
 */
public final class ContactRules {
  /**
   * Part of the proof: on a stretch, the held object is never deeper in its support than this, in
   * metres. It is what a scene may be wrong by, and a little for the bend of the path.
   */
  private static final double MAX_SINK = PickAndPlace.MAX_RESTING_ERROR + 2e-4;

  /**
   * Part of the proof: inverse kinematics misses the grasp and the release by its tolerance each,
   * in metres and radians. So a point of the object within a metre of the tool is off by at most
   * this, in the hand and on its spot.
   */
  static final double GRASP_ERROR = 4 * StretchMaker.TOLERANCE;

  public final Scene scene;
  public final Task task;
  public final PickAndPlace job;
  public final Movable object;

  /** The arm with an open hand; and by grasp, with closing fingers and with the object. */
  public final ArmShape empty;

  private final List<ArmShape> closing;
  private final List<ArmShape> holding;

  public final Obstacles fixed;
  private final Obstacles nearPick;
  private final Obstacles nearPlace;
  private final List<String> handLinks;
  private final List<String> armLinks;

  public ContactRules(Scene scene, Task task) {
    this.scene = scene;
    this.task = task;
    job = task.pickAndPlace().orElseThrow();
    object = scene.movable().get(job.object());
    Arm arm = task.arm();
    empty = new ArmShape(arm);
    closing = job.grasps().stream().map(grasp -> new ArmShape(grasp.closing())).toList();
    holding =
        job.grasps().stream()
            .map(grasp -> heldAt(new ArmShape(grasp.holding()), grasp, 0, 0))
            .toList();
    handLinks = arm.parts().stream().filter(arm::isOnTool).map(Arm.Part::link).distinct().toList();
    armLinks =
        arm.parts().stream()
            .filter(part -> !arm.isOnTool(part))
            .map(Arm.Part::link)
            .distinct()
            .toList();
    fixed =
        new Obstacles(
            task.fixed().stream()
                .flatMap(body -> Obstacles.piecesOf(body, scene.clearance()))
                .toList());
    nearPick = fixedNear(job.pick(), 0);
    nearPlace = fixedNear(job.place(), 0);
  }

  public Robot robot() {
    return scene.robot();
  }

  /** Whether the object looks the same at every yaw. */
  public boolean isRound() {
    return object.shape() instanceof Shape.Sphere || object.shape() instanceof Shape.Cylinder;
  }

  /** The arm with its fingers anywhere between open and closed. */
  public ArmShape closing(int grasp) {
    return closing.get(grasp);
  }

  /** The arm with the object in its hand, swollen by its tolerance and an {@code excess}. */
  public ArmShape holding(int grasp, double turn, double excess) {
    return excess == 0 && (turn == 0 || isRound())
        ? holding.get(grasp)
        : heldAt(holding.get(grasp), job.grasps().get(grasp), turn, excess);
  }

  private ArmShape heldAt(ArmShape arm, PickAndPlace.Grasp grasp, double turn, double excess) {
    return arm.withHeldAt(grasp.X_OT(turn).inverse(), object.tolerance() + excess + GRASP_ERROR);
  }

  /** The fixed bodies on a stretch at the pick, or at the place. */
  public Obstacles fixedNear(boolean atPick) {
    return atPick ? nearPick : nearPlace;
  }

  /** The same for a held object that is swollen by an {@code excess} besides its tolerance. */
  Obstacles fixedNear(boolean atPick, double excess) {
    return excess == 0 ? fixedNear(atPick) : fixedNear(atPick ? job.pick() : job.place(), excess);
  }

  /** The object where it stands, for a stretch if {@code isNear}. */
  public Obstacles standing(double[] xyzYaw, double excess, boolean isNear) {
    Convex core = Convex.of(object.shape(), Poses.upright(xyzYaw));
    double swelling = object.tolerance() + excess;
    Obstacles.Piece kept =
        new Obstacles.Piece(
            object.name(), core, scene.clearance() + swelling, isNear ? handLinks : List.of());
    return new Obstacles(
        isNear
            ? List.of(kept, new Obstacles.Piece(object.name(), core, swelling, armLinks))
            : List.of(kept));
  }

  /** In the open, where everything keeps the clearance. */
  Contacts open() {
    return new Rule(_ -> fixed, this::clear);
  }

  /** On a stretch, with the object standing, or with it in the hand. */
  Contacts onStretch(boolean atPick, boolean isLaden) {
    return new Rule(
        excess -> fixedNear(atPick, excess),
        isLaden ? this::clear : pose -> standing(pose.xyzYaw(), pose.excess(), true));
  }

  /** While the fingers move, and are meant to touch the object. */
  Contacts gripping(boolean atPick) {
    return new Rule(_ -> fixedNear(atPick), _ -> new Obstacles(List.of()));
  }

  private Obstacles clear(SnappedPose pose) {
    return Obstacles.of(List.of(pose.enclosing(scene.clearance())));
  }

  private final class Rule implements Contacts {
    private final DoubleFunction<Obstacles> bodies;
    private final Function<SnappedPose, Obstacles> handled;

    Rule(DoubleFunction<Obstacles> bodies, Function<SnappedPose, Obstacles> handled) {
      this.bodies = bodies;
      this.handled = handled;
    }

    @Override
    public Obstacles fixed(double heldExcess) {
      return bodies.apply(heldExcess);
    }

    @Override
    public Obstacles object(int number, SnappedPose pose, double heldExcess) {
      return number == job.object() ? handled.apply(pose) : clear(pose);
    }
  }

  private Obstacles fixedNear(PickAndPlace.Station station, double excess) {
    List<Obstacles.Piece> pieces = new ArrayList<>();
    fixed.pieces().stream()
        .filter(piece -> !piece.name().equals(station.support()))
        .forEach(pieces::add);
    List<String> held = List.of(Arm.Part.HELD);
    for (FixedBody body : task.fixed()) {
      if (body.name().equals(station.support())) {
        Obstacles.piecesOf(sparing(body, 0, handLinks, held), scene.clearance())
            .forEach(pieces::add);
        Obstacles.piecesOf(sparing(body, 0, armLinks, held), 0).forEach(pieces::add);
        // The swelling is taken back, or an object that rests would be in its support.
        Obstacles.piecesOf(
                sparing(body, MAX_SINK, armLinks, handLinks),
                -object.tolerance() - excess - GRASP_ERROR)
            .forEach(pieces::add);
      }
    }
    return new Obstacles(pieces);
  }

  private static FixedBody sparing(
      FixedBody body, double lowered, List<String> links, List<String> more) {
    List<String> touches = Stream.of(body.touches(), links, more).flatMap(List::stream).toList();
    return new FixedBody(body.name(), body.shape(), body.X_WS().translate(0, 0, -lowered), touches);
  }
}
