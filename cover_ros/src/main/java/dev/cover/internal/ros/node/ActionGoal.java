package dev.cover.internal.ros.node;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.execution.ArmOwner;
import dev.cover.internal.ros.execution.Dispatcher;
import dev.cover.internal.ros.execution.Progress;
import dev.cover.internal.ros.execution.RequestCallback;
import dev.cover.internal.ros.execution.Result;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.rcl.ActionServer;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import java.util.Objects;
import java.util.function.BiConsumer;

/** One goal of {@code ~/move}, {@code ~/pick_place} or {@code ~/run_job}. */
final class ActionGoal implements RequestCallback {
  private final Request.Kind kind;
  private final ActionServer.Goal goal;
  private final WorldStateMonitor world;
  private volatile boolean isCanceled;

  private ActionGoal(Request.Kind kind, ActionServer.Goal goal, WorldStateMonitor world) {
    this.kind = kind;
    this.goal = goal;
    this.world = world;
  }

  /**
   * Takes an action's goals. They are planned on another loop, so that no cancel waits for that.
   */
  static BiConsumer<Message, ActionServer.Goal> handler(
      Request.Kind kind, Dispatcher dispatcher, ArmOwner arm, EventLoop planning) {
    return (message, goal) -> {
      ActionGoal client = new ActionGoal(kind, goal, arm.world());
      goal.onCancel(() -> client.isCanceled = true);
      try {
        Request request = RequestMessages.read(kind, message, true, arm.world().now());
        planning.post(() -> dispatcher.submit(request, client).ifPresent(client::finished));
      } catch (RefusedException malformed) {
        client.finished(Result.of(malformed, arm.isHolding()));
      }
    };
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }

  @Override
  public void progress(Result soFar, Progress progress) {
    Plan plan = Objects.requireNonNull(soFar.plan());
    goal.publishFeedback(
        feedback -> {
          feedback
              .setInt("phase", progress.phase().code())
              .setDouble("progress", progress.fraction())
              .setDouble("deviation", progress.deviation())
              .setNanos("time_remaining", Trajectories.nanos(progress.remaining()));
          if (kind == Request.Kind.MOTION) {
            feedback.setString("goal", plan.goal());
          } else if (kind == Request.Kind.JOB) {
            writeStage(soFar, feedback);
            JobMessages.writeFeedback(soFar, plan, feedback);
          } else {
            writeStage(soFar, feedback);
            RequestMessages.writeChoice(plan, feedback);
          }
        });
  }

  @Override
  public void finished(Result end) {
    double speed = world.settings().speed();
    Result.Run run = end.run();
    goal.finish(
        end.code() == ResultCode.SOLVED,
        result -> {
          RequestMessages.write(kind, end, speed, result);
          result.setDouble("max_deviation", run == null ? 0 : run.maxDeviation());
          if (kind == Request.Kind.MOTION) {
            result.setDouble("progress", run == null ? 0 : run.progress());
          } else {
            writeStage(end, result);
          }
          boolean isOver = end.code() == ResultCode.SOLVED || !end.tally().left().isEmpty();
          if (kind == Request.Kind.JOB && isOver && end.plan() != null) {
            result.setString("goal", end.plan().goal());
          }
        });
  }

  private static void writeStage(Result result, Message target) {
    Result.Run run = result.run();
    target
        .setString("stage", run == null ? "" : run.stage())
        .setBool("holding", result.isHolding());
  }
}
