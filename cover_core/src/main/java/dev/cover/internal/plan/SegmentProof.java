package dev.cover.internal.plan;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.retiming.Corridor;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.Task;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What has been proved of the rest of one segment, and the means to prove more. Times are on the
 * move at full speed. For one thread.
 */
final class SegmentProof {
  /** In metres: what rounding leaves of a half turn of a box. Every proof keeps far more. */
  private static final double SAME_YAW = 1e-14;

  /** In seconds. The arm moves less in them than {@link Move#leadingEnds} can tell. */
  private static final double SAME_TIME = 1e-6;

  /** An object at a pose is clear of an arm whose load has up to an excess. */
  private record Cleared(SnappedPose pose, double heldExcess) {}

  private final Segment segment;
  private final double plannedExcess;
  private final Map<Integer, Cleared> cleared = new HashMap<>();
  private double excessClearOfFixed;

  // These are made when first needed, since most segments are never proved again.
  private @Nullable CollisionChecker scratch;
  private double leadingEnds = Double.NaN;
  private double trailingBegins = Double.NaN;

  SegmentProof(Segment segment) {
    this.segment = segment;
    Held held = segment.state().held();
    plannedExcess = held == null ? 0 : held.excess();
    excessClearOfFixed = plannedExcess;
    for (int number = 0; number < segment.state().objects().size(); number++) {
      SnappedPose pose = segment.state().object(number);
      if (pose != null) {
        cleared.put(number, new Cleared(pose, plannedExcess));
      }
    }
  }

  /** Whether a move with this load is clear of the fixed bodies, and of the arm itself. */
  boolean clearsFixed(Held held, double from) {
    double excess = held.excess();
    if (excess > excessClearOfFixed) {
      if (!isFree(new ArmShape(armWith(excess)), contacts -> contacts.fixed(excess), from)) {
        return false;
      }
      excessClearOfFixed = excess;
    }
    return true;
  }

  /** Whether it keeps its contacts with an object that stands at a pose. */
  boolean clears(int number, SnappedPose pose, @Nullable Held held, double from) {
    if (segment instanceof Grip grip
        && grip.load().object() == number
        && (grip.isGrasp() || grip.state().held() != null)) {
      // The fingers are meant to meet it. But if it has left its site, opening ones may strike it.
      return grip.isGrasp() || isBetweenFingers(grip, pose) || !touches(pose, plannedExcess, 0, 0);
    }
    double excess = excessOf(held);
    if (isCovered(number, pose, excess)) {
      return true;
    }
    // With room for the noise, one proof serves all later reports of an object that stands still.
    ArmShape shape = shapeAmongObjects(excess);
    for (SnappedPose tried : List.of(pose.widened(2 * pose.obstacle().tolerance()), pose)) {
      if (isFree(shape, contacts -> contacts.object(number, tried, excess), from)) {
        cleared.put(number, new Cleared(tried, excess));
        return true;
      }
    }
    return false;
  }

  boolean wouldTouch(WorkcellState believed, double from, double to) {
    double excess = excessOf(believed.held());
    for (int number = 0; number < believed.objects().size(); number++) {
      SnappedPose pose = believed.object(number);
      if (pose != null && !isCovered(number, pose, excess) && touches(pose, excess, from, to)) {
        return true;
      }
    }
    return false;
  }

  /** Opening fingers move away from whatever is wholly inside the open ones. */
  private static boolean isBetweenFingers(Grip opening, SnappedPose pose) {
    double travel = Math.abs(opening.after().fingers() - opening.state().fingers());
    return pose.beyond(opening.standing()) <= travel * opening.sweep().robot().linkage().lever();
  }

  private boolean isCovered(int number, SnappedPose pose, double heldExcess) {
    Cleared known = cleared.get(number);
    return known != null
        && heldExcess <= known.heldExcess()
        && pose.beyond(known.pose()) <= SAME_YAW;
  }

  private double excessOf(@Nullable Held held) {
    return held == null || segment instanceof Grip
        ? plannedExcess
        : Math.max(plannedExcess, held.excess());
  }

  private boolean touches(SnappedPose pose, double heldExcess, double from, double to) {
    Obstacles bare = pose.inTrueForm(0);
    return !isFree(shapeAmongObjects(heldExcess), bare, from, to);
  }

  private boolean isFree(ArmShape shape, Function<Contacts, Obstacles> obstacles, double from) {
    if (!(segment instanceof Move move)) {
      return isFree(shape, obstacles.apply(segment.contacts()), 0, 0);
    }
    if (Double.isNaN(leadingEnds)) {
      leadingEnds = move.leadingEnds();
      trailingBegins = move.trailingBegins();
    }
    double open = Math.max(from, leadingEnds);
    double end = move.trajectory().duration();
    boolean hasTrailing = move.trailing().metres() > 0;
    return (from >= leadingEnds
            || isFree(shape, obstacles.apply(move.leading().contacts()), from, leadingEnds))
        && ((hasTrailing && open >= trailingBegins)
            || isFree(shape, obstacles.apply(move.contacts()), open, trailingBegins))
        && (!hasTrailing
            || isFree(
                shape,
                obstacles.apply(move.trailing().contacts()),
                Math.max(open, trailingBegins),
                end));
  }

  private boolean isFree(ArmShape shape, Obstacles obstacles, double from, double to) {
    World world = World.of(shape, Task.ANY_TILT, obstacles);
    scratch = scratch == null ? new CollisionChecker(world) : scratch.in(world);
    return switch (segment) {
      case Grip grip -> scratch.isFree(Curve.point(grip.state().joints()), grip.widening());
      case Move move -> isFree(scratch, move, from, to);
    };
  }

  /** Each piece of the corridor is proved as wide as the timing took it to be. */
  private static boolean isFree(CollisionChecker checker, Move move, double from, double to) {
    Corridor corridor = move.timed().corridor();
    double duration = move.trajectory().duration();
    double first = Math.clamp(from, 0, duration);
    double last = Math.clamp(to, first, duration);
    for (int piece = 0; piece < corridor.ends().length; piece++) {
      double begin = Math.max(first, corridor.begin(piece) * duration);
      double end = Math.min(last, corridor.ends()[piece] * duration);
      if (begin > end) {
        continue;
      }
      // A piece ends where a stretch does, but for rounding, and its neighbour has other contacts.
      double widening = end - begin < SAME_TIME && last > first ? 0 : corridor.widenings()[piece];
      for (Curve curve : Trajectories.curves(move.trajectory(), begin, end)) {
        if (!checker.isFree(curve, widening)) {
          return false;
        }
      }
    }
    return true;
  }

  /** It has no pairs of links, since no object changes how near those come. */
  private ArmShape shapeAmongObjects(double heldExcess) {
    return new ArmShape(armWith(heldExcess).withoutPairs());
  }

  private Arm armWith(double heldExcess) {
    Held planned = segment.state().held();
    return switch (segment) {
      case Grip grip -> grip.sweep();
      case Move move when planned == null || heldExcess <= plannedExcess -> move.arm();
      case Move move ->
          move.arm()
              .withHeldAt(
                  Objects.requireNonNull(planned).X_TO(),
                  move.arm().held().orElseThrow().swelling() + heldExcess - plannedExcess);
    };
  }
}
