package dev.cover.internal.ros.node;

import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.execution.ExecutionManager;
import dev.cover.internal.ros.execution.MotionRequest;
import dev.cover.internal.ros.execution.MotionResult;
import dev.cover.internal.ros.execution.Progress;
import dev.cover.internal.ros.execution.RequestCallback;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.rcl.ActionServer;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;

/** One goal of {@code ~/move}. */
final class MoveAction implements RequestCallback {
  private final ActionServer.Goal goal;
  private volatile boolean isCanceled;

  private MoveAction(ActionServer.Goal goal) {
    this.goal = goal;
  }

  /** Starts serving the action. */
  static void serve(Node node, EventLoop loop, ExecutionManager manager, LongSupplier clock) {
    BiConsumer<Message, ActionServer.Goal> onGoal =
        (message, goal) -> {
          MoveAction move = new MoveAction(goal);
          goal.onCancel(() -> move.isCanceled = true);
          try {
            MotionRequest request = MessageConversions.request(message, true, clock.getAsLong());
            manager.submit(request, move).ifPresent(move::finished);
          } catch (RefusedException malformed) {
            move.finished(MotionResult.of(malformed, 0));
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
  public void finished(MotionResult motionResult) {
    goal.finish(
        motionResult.code() == ResultCode.SOLVED,
        result -> {
          MessageConversions.write(motionResult, 1, result);
          MotionResult.Run run = motionResult.run();
          if (run != null) {
            result.setDouble("progress", run.progress());
            result.setDouble("max_deviation", run.maxDeviation());
          }
        });
  }
}
