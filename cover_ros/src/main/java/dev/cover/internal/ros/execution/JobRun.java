package dev.cover.internal.ros.execution;

import dev.cover.Status;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one goal has done of a job, over all of its courses, and whether it is to go on. */
final class JobRun {
  /** Tuning: stops in a row, with no object delivered, after which the goal gives up. */
  private static final int MAX_SETBACKS = 5;

  /** What follows a course. */
  enum Next {
    /** The rest is planned at once. */
    GO_ON,
    /** The same, once the cameras have shown the cell as it now is. */
    LOOK_AGAIN,
    /** The course's own end is the goal's. */
    END
  }

  private final List<Plan.Transfer> moved = new ArrayList<>();
  private int setbacks;

  /** How the job stood when the arm last set out for a goal; null while there is more to move. */
  private @Nullable Answer verdict;

  private boolean isAtGoal;

  /** There is nothing more to move, for all that is known. */
  void conclude(Answer answer) {
    verdict = answer;
  }

  /** Whether the job has come to its end, whatever a last look shows. */
  boolean isAtGoal() {
    return isAtGoal;
  }

  Next after(Course ended, ResultCode code) {
    isAtGoal = code == ResultCode.SOLVED && !ended.isPrelude();
    if (code != ResultCode.SOLVED) {
      boolean isOfObjects = code == ResultCode.OBJECT_MOVED || code == ResultCode.GRASP_FAILED;
      return isOfObjects && ++setbacks <= MAX_SETBACKS ? Next.LOOK_AGAIN : Next.END;
    }
    if (isAtGoal) {
      // The arm may have hidden what is left.
      return verdict != null && verdict.status() == Status.SOLVED ? Next.END : Next.LOOK_AGAIN;
    }
    if (ended.segments().getLast() instanceof Grip grip && grip.isAtSpot()) {
      moved.add(ended.told().transfers().getFirst());
      setbacks = 0;
      verdict = null;
    }
    return Next.GO_ON;
  }

  /** Whether the next course was refused only because a report came while it was planned. */
  boolean triesAgainAfter(ResultCode refusal) {
    return (refusal == ResultCode.OBJECT_MOVED || refusal == ResultCode.PATH_BLOCKED)
        && ++setbacks <= MAX_SETBACKS;
  }

  /** A result with what has been moved so far. */
  Result tally(Result result) {
    return result.with(new Result.Tally(List.copyOf(moved), List.of()));
  }

  /** The result of a job that has come to its end. */
  Result finish(Result last) {
    if (verdict == null) {
      return tally(
          last.saying(
              ResultCode.UNCOVERED,
              "the cell could not be looked at again; ask for RESUME",
              last.isHolding()));
    }
    ResultCode code =
        verdict.status() == Status.SOLVED || moved.isEmpty()
            ? ResultCode.of(verdict.status())
            : ResultCode.PARTIAL;
    return last.saying(code, verdict.message(), last.isHolding())
        .with(new Result.Tally(List.copyOf(moved), verdict.left()));
  }
}
