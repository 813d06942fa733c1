package dev.cover.internal.ros.node;

import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.execution.Progress;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.pickplace.CycleCallback;
import dev.cover.internal.ros.pickplace.CycleRequest;
import dev.cover.internal.ros.pickplace.CycleResult;
import dev.cover.internal.ros.pickplace.CycleRunner;
import dev.cover.internal.ros.pickplace.PlannedCycle;
import dev.cover.internal.ros.pickplace.Stage;
import dev.cover.internal.ros.rcl.ActionServer;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import java.util.List;
import java.util.function.BiConsumer;

/** One goal of {@code ~/pick_place}. */
final class PickPlaceAction implements CycleCallback {
  private static final List<CycleRequest.Mode> MODES = List.of(CycleRequest.Mode.values());

  private final ActionServer.Goal goal;
  private final WorldStateMonitor world;
  private volatile boolean isCanceled;

  private PickPlaceAction(ActionServer.Goal goal, WorldStateMonitor world) {
    this.goal = goal;
    this.world = world;
  }

  /** Starts serving the action. */
  static void serve(Node node, EventLoop loop, CycleRunner runner, WorldStateMonitor world) {
    BiConsumer<Message, ActionServer.Goal> onGoal =
        (message, goal) -> {
          PickPlaceAction action = new PickPlaceAction(goal, world);
          goal.onCancel(() -> action.isCanceled = true);
          int mode = message.getInt("mode");
          if (mode < MODES.size()) {
            runner.run(PickPlaceMessages.request(message, MODES.get(mode), world.now()), action);
          } else {
            action.finished(CycleResult.of(MessageConversions.unknownMode(mode, MODES)));
          }
        };
    ActionServer.serve(
        node, loop, "cover_msgs/action/PickPlace", "~/pick_place", world::now, onGoal);
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }

  @Override
  public void progress(PlannedCycle planned, Stage stage, boolean isHolding, Progress progress) {
    goal.publishFeedback(
        feedback ->
            feedback
                .setInt("phase", progress.phase().code())
                .setString("stage", stage.label())
                .setString("grasp", planned.cycle().grasp().name())
                .setString("spot", planned.cycle().spot().name())
                .setBool("holding", isHolding)
                .setDouble("progress", progress.fraction())
                .setDouble("deviation", progress.deviation())
                .setNanos("time_remaining", Trajectories.nanos(progress.remaining())));
  }

  @Override
  public void finished(CycleResult end) {
    double speed = world.settings().speed();
    Stage stage = end.stage();
    goal.finish(
        end.code() == ResultCode.SOLVED,
        result -> {
          PickPlaceMessages.write(end, speed, result);
          result.setString("stage", stage == null ? "" : stage.label());
          result.setBool("holding", end.isHolding()).setDouble("max_deviation", end.maxDeviation());
        });
  }
}
