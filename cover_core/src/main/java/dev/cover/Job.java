package dev.cover;

import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.Lookup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * As much of a job as can be done, proved before the arm moves. For each of its {@link #transfers},
 * run the reach, close the fingers, run the carry and open them. Then run the {@link
 * #returnMotion}. Immutable.
 */
public final class Job {
  /** One object's way to a spot. */
  public static final class Transfer {
    private final Plan.Transfer transfer;
    private final @Nullable Motion reach;
    private final Motion carry;

    private Transfer(Plan.Transfer transfer, @Nullable Motion reach, Motion carry) {
      this.transfer = transfer;
      this.reach = reach;
      this.carry = carry;
    }

    /** The object's key in the scene. */
    public String object() {
      return transfer.held().kind().className();
    }

    /** Its place in the list that {@link Planner#placeAll} was given, or 0. */
    public int index() {
      return transfer.held().kind().index();
    }

    /** The name of its grasp. */
    public String grasp() {
      return transfer.held().grasp().name();
    }

    /** The radians by which the grasp is turned about the object's z axis. */
    public double turn() {
      return transfer.held().turn();
    }

    /** The fingers' opening on the object. */
    public double closedFingers() {
      return transfer.held().grasp().closed();
    }

    /** The name of its spot. */
    public String spot() {
      return transfer.spot();
    }

    /** A copy of the object's x, y, z and yaw on that spot. */
    public double[] placed() {
      return transfer.placed().xyzYaw().clone();
    }

    /** To the grasp, from the last release or the start. Empty if the object is held already. */
    public Optional<Motion> reachMotion() {
      return Optional.ofNullable(reach);
    }

    /** From the grasp to the spot. */
    public Motion carryMotion() {
      return carry;
    }
  }

  /**
   * An object that is on no spot when the job ends.
   *
   * @param index as {@link Transfer#index}
   * @param message why it is left
   */
  public record Left(String object, int index, String message) {}

  private final List<Transfer> transfers;
  private final @Nullable Motion back;
  private final List<Left> left;
  private final double openFingers;
  private final boolean hasMargin;

  Job(Lookup lookup, Answer answer) {
    Plan plan = answer.plan();
    List<Transfer> all = new ArrayList<>();
    Motion last = null;
    if (plan != null) {
      List<Move> moves = new ArrayList<>(plan.moves());
      String from = plan.start();
      for (Plan.Transfer one : plan.transfers()) {
        String grasp = one.held().grasp().name();
        Motion reach =
            one.picked() == null ? null : new Motion(lookup, moves.removeFirst(), from, grasp, -1);
        all.add(
            new Transfer(
                one,
                reach,
                new Motion(
                    lookup, moves.removeFirst(), reach == null ? from : grasp, one.spot(), -1)));
        from = one.spot();
      }
      last = new Motion(lookup, moves.getLast(), from, plan.goal(), -1);
    }
    transfers = List.copyOf(all);
    back = last;
    left =
        answer.left().stream()
            .map(
                one ->
                    new Left(
                        one.pose().obstacle().className(),
                        one.pose().obstacle().index(),
                        one.message()))
            .toList();
    openFingers = lookup.taskRoadmap().task().moves().getFirst().opened();
    hasMargin = plan == null || !plan.lacksMargin();
  }

  /** In order. There is none if the job is done already. */
  public List<Transfer> transfers() {
    return transfers;
  }

  /** To one of the task's goals. Empty if the job is done already, and no joints were given. */
  public Optional<Motion> returnMotion() {
    return Optional.ofNullable(back);
  }

  /** The objects that are on no spot at its end. */
  public List<Left> left() {
    return left;
  }

  /** The fingers' opening while the hand is empty. */
  public double openFingers() {
    return openFingers;
  }

  /** As {@link Cycle#hasMargin}. */
  public boolean hasMargin() {
    return hasMargin;
  }
}
