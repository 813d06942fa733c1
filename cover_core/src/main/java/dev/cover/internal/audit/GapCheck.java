package dev.cover.internal.audit;

import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Holds motions against the rules of what may come near what, in a task that picks and places. */
final class GapCheck {
  /** An object that touches its support may be this deep in it, in metres. */
  private static final double MAX_SINK = PickAndPlace.MAX_RESTING_ERROR + 2e-4;

  /** A site, with the number of the object that rests there, and its pose. */
  record Rest(PickAndPlace.Site site, int object, Frame X_WO) {}

  /** How a body stands to the object at a {@link Rest}. */
  private enum Role {
    ITSELF,
    SUPPORT,
    /** Another object of the task, which may be under it. */
    FELLOW,
    OTHER
  }

  private record Body(
      String name,
      List<ReferenceSolid> pieces,
      double tolerance,
      List<String> touches,
      Role role,
      boolean isSnug) {}

  private final Scene scene;
  private final Task task;
  private final Consumer<String> faults;

  /** The least to any object that the hand is not at. */
  double minSlack = Double.POSITIVE_INFINITY;

  GapCheck(Scene scene, Task task, Consumer<String> faults) {
    this.scene = scene;
    this.task = task;
    this.faults = faults;
  }

  /**
   * Checks one part of a motion, among the objects that stand.
   *
   * @param rest is given on a straight stretch, and while the fingers move
   */
  void check(String where, SampledMotion motion, @Nullable Rest rest, @Nullable Frame[] standing) {
    require(motion.selfSlack(), where, "the arm comes too near itself");
    List<String> snug = rest == null ? List.of() : rest.site().snug();
    for (FixedBody body : task.fixed()) {
      Role role =
          rest != null && body.name().equals(rest.site().support()) ? Role.SUPPORT : Role.OTHER;
      check(
          where,
          motion,
          rest,
          new Body(
              body.name(),
              ReferenceSolid.piecesOf(body),
              0,
              body.touches(),
              role,
              snug.contains(body.name())));
    }
    for (int o = 0; o < standing.length; o++) {
      Movable kind = scene.movable().get(o);
      Frame X_WO = standing[o];
      if (X_WO != null) {
        Body body =
            new Body(
                kind.name(),
                ReferenceSolid.piecesOf(kind, X_WO),
                kind.tolerance(),
                List.of(),
                roleOf(o, rest),
                snug.contains(kind.className()));
        double slack = check(where, motion, rest, body);
        minSlack =
            task.moveOf(o).isPresent() && !task.isJob() ? minSlack : Math.min(minSlack, slack);
      }
    }
  }

  private Role roleOf(int number, @Nullable Rest rest) {
    if (rest == null) {
      return Role.OTHER;
    }
    if (number == rest.object() || number == rest.site().carrier()) {
      return number == rest.object() ? Role.ITSELF : Role.SUPPORT;
    }
    return task.moveOf(number).isPresent() ? Role.FELLOW : Role.OTHER;
  }

  /** Gives the least slack of whatever must keep the whole clearance. */
  private double check(String where, SampledMotion motion, @Nullable Rest rest, Body body) {
    Predicate<Arm.Part> apart = part -> !body.touches().contains(part.link());
    double keep = scene.clearance() + body.tolerance();
    double least = Double.POSITIVE_INFINITY;
    for (ReferenceSolid piece : body.pieces()) {
      double slack = motion.slack(piece, keep, apart);
      if (!(slack > 0) && rest != null) {
        slack =
            motion.slack(
                piece,
                keep,
                apart.and(checkSpared(where, motion, rest, body, piece, apart).negate()));
      }
      require(slack, where, "it comes too near " + body.name());
      least = Math.min(least, slack);
    }
    return least;
  }

  /** Checks the parts that need not keep the clearance from a piece, and says which those are. */
  private Predicate<Arm.Part> checkSpared(
      String where,
      SampledMotion motion,
      Rest rest,
      Body body,
      ReferenceSolid piece,
      Predicate<Arm.Part> apart) {
    Movable object = scene.movable().get(rest.object());
    ReferenceSolid resting = ReferenceSolid.of(object.shape(), rest.X_WO());
    double ownSize = -object.tolerance();
    if (body.role() == Role.OTHER || (body.role() == Role.FELLOW && !isUnder(piece, resting))) {
      Predicate<Arm.Part> load = part -> body.isSnug() && part.isHeld();
      require(motion.slack(piece, ownSize, load), where, "the object touches " + body.name());
      return load;
    }
    Predicate<Arm.Part> onTool = task.arm()::isOnTool;
    require(
        motion.slack(piece, body.tolerance(), apart.and(onTool).and(part -> !part.isHeld())),
        where,
        "the hand touches " + body.name());
    if (!(motion.slack(piece, body.isSnug() ? ownSize : body.tolerance(), Arm.Part::isHeld) > 0)) {
      if (motion.slack(piece.raised(-MAX_SINK), ownSize, Arm.Part::isHeld) <= 0) {
        require(0, where, "the object sinks into " + body.name());
      } else if (!isUnder(piece, resting)) {
        require(0, where, "the object touches a wall of " + body.name());
      }
    }
    return onTool;
  }

  /** Whether a piece is below an object, or 2 mm of rise open the gap by nearly half of that. */
  private static boolean isUnder(ReferenceSolid piece, ReferenceSolid resting) {
    Vec up = Frame.BASE.z();
    double top = piece.extreme(up).z() + piece.skin();
    if (top <= resting.extreme(up.times(-1)).z() - resting.skin() + MAX_SINK) {
      return true;
    }
    double gap = 0;
    for (double step = 0.1; step > 1e-6; step /= 2) {
      gap +=
          new ReferenceDistance().slack(piece, resting.raised(MAX_SINK), gap + step) > 0 ? step : 0;
    }
    return new ReferenceDistance().slack(piece, resting.raised(MAX_SINK + 2e-3), gap + 9e-4) > 0;
  }

  private void require(double slack, String where, String otherwise) {
    if (!(slack > 0)) {
      faults.accept("during the " + where + ", " + otherwise);
    }
  }
}
