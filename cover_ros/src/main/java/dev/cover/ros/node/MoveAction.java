package dev.cover.ros.node;

import dev.cover.ros.execution.Answer;
import dev.cover.ros.execution.Caller;
import dev.cover.ros.execution.Coordinator;
import dev.cover.ros.execution.Progress;
import dev.cover.ros.execution.Request;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.rcl.ActionServer;
import dev.cover.ros.rcl.EventLoop;
import dev.cover.ros.rcl.Message;
import dev.cover.ros.rcl.Node;
import dev.cover.ros.timing.Trajectories;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;

/** One goal of {@code ~/move}. */
final class MoveAction implements Caller {
  private final ActionServer.Goal goal;
  private volatile boolean isCanceled;

  private MoveAction(ActionServer.Goal goal) {
    this.goal = goal;
  }

  /** Starts serving the action. */
  static void serve(Node node, EventLoop loop, Coordinator coordinator, LongSupplier clock) {
    BiConsumer<Message, ActionServer.Goal> onGoal =
        (message, goal) -> {
          MoveAction move = new MoveAction(goal);
          goal.onCancel(() -> move.isCanceled = true);
          try {
            Request request = Wire.request(message, true, clock.getAsLong());
            coordinator.submit(request, move).ifPresent(move::finished);
          } catch (Refusal malformed) {
            move.finished(Answer.of(malformed, 0));
          }
        };
    ActionServer.serve(node, loop, "cover_msgs/action/Move", "~/move", clock, onGoal);
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }

  @Override
  public void progress(Progress progress) {
    goal.publishFeedback(
        feedback ->
            feedback
                .setInt("phase", progress.phase().code())
                .setString("goal", progress.goal())
                .setDouble("progress", progress.fraction())
                .setDouble("deviation", progress.deviation())
                .setNanos("time_remaining", Trajectories.nanos(progress.remaining())));
  }

  @Override
  public void finished(Answer answer) {
    goal.finish(
        answer.verdict() == Verdict.SOLVED,
        result -> {
          Wire.write(answer, 1, result);
          Answer.Run run = answer.run();
          if (run != null) {
            result.setDouble("progress", run.progress());
            result.setDouble("max_deviation", run.maxDeviation());
          }
        });
  }
}
