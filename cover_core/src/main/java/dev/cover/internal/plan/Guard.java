package dev.cover.internal.plan;

import dev.cover.internal.roadmap.SnappedPose;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Says whether the rest of a plan is proved for the state that is believed now. It carries that
 * state through each grip, and proves again whatever differs from the plan's own. No difference is
 * too small for that. It remembers its proofs, so the arm must only go on. For one thread.
 */
public final class Guard {
  /** Tuning: metres by which an object may settle, or an exact report be rounded. */
  private static final double SETTLING = 0.001;

  /**
   * Why the arm must not go on.
   *
   * @param blocker the number of the object that is in the way; -1 for any other cause
   */
  public record Hazard(Cause cause, String message, int blocker) {
    Hazard(Cause cause, String message) {
      this(cause, message, -1);
    }
  }

  /** What differs from the plan. */
  public enum Cause {
    /** Something stands in the way. */
    BLOCKED,
    /** An object is not where the hand can take it, or not where it can be carried in the hand. */
    MOVED,
    /** The hand is empty where the plan carries something, or the other way round. */
    HAND
  }

  private final List<Segment> segments;
  private final List<SegmentProof> proofs;
  private @Nullable WorkcellState passed;
  private int passedAt;

  public Guard(List<Segment> segments) {
    this.segments = segments;
    proofs = segments.stream().map(SegmentProof::new).toList();
  }

  /**
   * The first hazard on the rest of the plan. The state's joints and fingers play no part.
   *
   * @param index of the segment on which the arm is
   * @param from seconds into that segment at full speed
   */
  public Optional<Hazard> check(WorkcellState believed, int index, double from) {
    if (passed != null
        && passedAt == index
        && passed.objects().equals(believed.objects())
        && Objects.equals(passed.held(), believed.held())) {
      return Optional.empty();
    }
    WorkcellState state = believed;
    for (int i = index; i < segments.size(); i++) {
      Hazard hazard = hazardOn(i, state, i == index ? from : 0, believed);
      if (hazard != null) {
        return Optional.of(hazard);
      }
      state = segments.get(i) instanceof Grip grip ? grip.applyTo(state) : state;
    }
    passed = believed;
    passedAt = index;
    return Optional.empty();
  }

  /** Whether the arm may touch an object between two times of a move, with no clearance at all. */
  public boolean wouldTouch(WorkcellState believed, int index, double from, double to) {
    return proofs.get(index).wouldTouch(believed, from, to);
  }

  private @Nullable Hazard hazardOn(
      int index, WorkcellState state, double from, WorkcellState believed) {
    Segment segment = segments.get(index);
    Held held = state.held();
    Held planned = segment.state().held();
    // An opening suits any hand, since it is how a doubt about the hand is ended.
    boolean isOpening = segment instanceof Grip grip && !grip.isGrasp();
    if (!isOpening && !isSameHold(held, planned)) {
      return new Hazard(
          Cause.HAND, "the hand " + describe(held) + ", and the plan's " + describe(planned));
    }
    if (segment instanceof Grip grip && grip.isGrasp() && !canTake(grip, state)) {
      return moved(grip, state);
    }
    Hazard unborne =
        segment instanceof Grip grip && isOpening && held != null ? unborne(grip, state) : null;
    if (unborne != null) {
      return unborne;
    }
    SegmentProof proof = proofs.get(index);
    if (segment instanceof Move && held != null && planned != null) {
      double surplus = held.excess() - planned.excess();
      if (surplus > graspable(held) || !proof.clearsFixed(held, from)) {
        return new Hazard(
            Cause.MOVED,
            String.format(
                Locale.ROOT,
                "%s may be %.1f mm further off its place in the hand than the carry has room for",
                held.kind().name(),
                1e3 * surplus));
      }
    }
    for (int number = 0; number < state.objects().size(); number++) {
      SnappedPose pose = state.object(number);
      if (pose != null && !proof.clears(number, pose, held, from)) {
        return pose.equals(believed.object(number))
            ? blame(index, number, pose, state)
            : cramped(pose);
      }
    }
    return null;
  }

  /** An object that is in the way of its own grasp has moved, and any other blocks. */
  private Hazard blame(int index, int number, SnappedPose pose, WorkcellState state) {
    for (Segment later : segments.subList(index, segments.size())) {
      if (later instanceof Grip grip && grip.isGrasp() && grip.load().object() == number) {
        return moved(grip, state);
      }
    }
    return new Hazard(
        Cause.BLOCKED,
        pose.obstacle().name() + " " + describe(pose) + " blocks the rest of the path",
        number);
  }

  /** An object that is off its place in the hand will be as far off its spot. */
  private static Hazard cramped(SnappedPose placed) {
    return new Hazard(
        Cause.MOVED,
        placed.obstacle().name()
            + " is too far off its planned pose for the hand to leave it on its spot");
  }

  /** An object must not be let go where what was to bear it no longer stands. */
  private static @Nullable Hazard unborne(Grip release, WorkcellState state) {
    for (int number : release.bearers()) {
      SnappedPose planned = Objects.requireNonNull(release.state().object(number));
      SnappedPose pose = state.object(number);
      double noise = 2 * planned.obstacle().tolerance() + SETTLING + planned.excess();
      if (pose == null || pose.beyond(planned) > noise + pose.excess()) {
        return new Hazard(
            Cause.MOVED,
            "%s was to bear %s %s, but is now %s"
                .formatted(
                    planned.obstacle().name(),
                    release.load().kind().name(),
                    describe(planned),
                    describeMoved(pose)));
      }
    }
    return null;
  }

  private static String describeMoved(@Nullable SnappedPose pose) {
    return pose == null ? "absent" : "moved or turned, " + describe(pose);
  }

  /** This is only needed for the grasp to hold. Whether it is safe is proved besides. */
  private static boolean canTake(Grip grasp, WorkcellState state) {
    SnappedPose pose = state.object(grasp.load().object());
    return pose != null && pose.beyond(grasp.standing()) <= graspable(grasp.load());
  }

  /** The metres by which two reports of an object that has not moved may differ. */
  public static double graspable(Held load) {
    return 2 * load.kind().tolerance() + SETTLING;
  }

  private static Hazard moved(Grip grasp, WorkcellState state) {
    SnappedPose pose = state.object(grasp.load().object());
    return new Hazard(
        Cause.MOVED,
        "%s was to be grasped %s, but is now %s"
            .formatted(
                grasp.load().kind().name(), describe(grasp.standing()), describeMoved(pose)));
  }

  private static boolean isSameHold(@Nullable Held one, @Nullable Held other) {
    return Objects.equals(
        one == null ? null : one.withExcess(0), other == null ? null : other.withExcess(0));
  }

  private static String describe(@Nullable Held held) {
    return held == null ? "is empty" : "holds " + held.kind().name() + " by " + held.grasp().name();
  }

  private static String describe(SnappedPose pose) {
    double[] at = pose.xyzYaw();
    return String.format(Locale.ROOT, "at [%.3f, %.3f, %.3f]", at[0], at[1], at[2]);
  }
}
