package dev.cover.internal.plan;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves and grips, each of which begins where the last ended. It begins and ends with a move.
 * Immutable.
 *
 * @param start the name of the pose at which it begins; empty if it begins at given joints
 * @param goal the name of the pose at which it ends
 * @param path the number of the stored path that it follows, or -1
 * @param lacksMargin whether room for the noise of reports was looked for, and not found. A report
 *     that is within its tolerance may then stop it
 */
public record Plan(
    String start, String goal, int path, List<Segment> segments, boolean lacksMargin) {
  public Plan(String start, String goal, int path, List<Segment> segments) {
    this(start, goal, path, segments, /* lacksMargin= */ false);
  }

  public Plan withoutMargin() {
    return new Plan(start, goal, path, segments, /* lacksMargin= */ true);
  }

  /**
   * One object's way to a spot.
   *
   * @param picked where it stood; null if the plan begins with it in the hand
   */
  public record Transfer(
      Held held, @Nullable SnappedPose picked, String spot, SnappedPose placed) {}

  /**
   * The plan of one motion. Its state has no object, since a stored path serves many arrangements.
   */
  public static Plan of(
      Task task, double clearance, String start, String goal, int path, Trajectory trajectory) {
    double fingers =
        task.arm().fingers().entrySet().stream()
            .mapToDouble(one -> task.arm().robot().linkage().opening(one.getKey(), one.getValue()))
            .findFirst()
            .orElse(Double.NaN);
    WorkcellState state = new WorkcellState(trajectory.positions()[0], fingers, null, List.of());
    Contacts contacts = new Contacts.Clear(task.fixed(), clearance);
    return new Plan(
        start, goal, path, List.of(new Move("move", state, task.arm(), trajectory, contacts)));
  }

  /** A stored path, with the objects for which a lookup proved it. Other plans have theirs. */
  public Plan provedAmong(List<@Nullable SnappedPose> objects) {
    Move move = firstMove();
    return move.state().objects().isEmpty() && segments.size() == 1
        ? new Plan(start, goal, path, List.of(move.provedFor(move.state().among(objects))))
        : this;
  }

  public List<Move> moves() {
    return segments.stream().filter(Move.class::isInstance).map(Move.class::cast).toList();
  }

  public List<Grip> grips() {
    return segments.stream().filter(Grip.class::isInstance).map(Grip.class::cast).toList();
  }

  /** The move with which it begins, which is the whole of a plain task's plan. */
  public Move firstMove() {
    return (Move) segments.getFirst();
  }

  /** The objects that it sets down, in order. */
  public List<Transfer> transfers() {
    List<Transfer> transfers = new ArrayList<>();
    SnappedPose picked = null;
    for (Segment segment : segments) {
      if (segment instanceof Grip grip && grip.isGrasp()) {
        picked = grip.standing();
      } else if (segment instanceof Grip grip) {
        transfers.add(new Transfer(grip.load(), picked, grip.site(), grip.standing()));
      }
    }
    return transfers;
  }

  /** The seconds of motion at full speed, without those that the fingers take. */
  public double duration() {
    return moves().stream().mapToDouble(move -> move.trajectory().duration()).sum();
  }

  /** The same from its goal to its start. Each move is timed again, which may be slow. */
  public Plan reversed() {
    return new Plan(
        /* start= */ goal,
        /* goal= */ start,
        path,
        segments.reversed().stream().map(Segment::reversed).toList(),
        lacksMargin);
  }

  /** The same, {@linkplain Trajectory#turnedTo turned to} begin at a reading. */
  public Plan turnedTo(double[] q) {
    List<Segment> turned = new ArrayList<>();
    double[] from = q;
    for (Segment segment : segments) {
      turned.add(
          switch (segment) {
            case Move move -> move.turnedTo(from);
            case Grip grip -> grip.at(from);
          });
      from = turned.getLast().after().joints();
    }
    return new Plan(start, goal, path, List.copyOf(turned), lacksMargin);
  }
}
