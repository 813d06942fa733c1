package dev.cover.internal.ros.node;

import dev.cover.internal.ros.execution.ExecutionManager;
import dev.cover.internal.ros.execution.MotionRequest;
import dev.cover.internal.ros.execution.MotionResult;
import dev.cover.internal.ros.execution.RequestCallback;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.OwnedMessage;
import dev.cover.internal.ros.rcl.Service;
import java.util.IdentityHashMap;
import java.util.function.LongSupplier;

/** Serves {@code ~/plan} on a loop of its own, from replies that are prepared ahead of time. */
final class PlanService {
  static final String TYPE = "cover_msgs/srv/Plan";

  private final EventLoop loop;
  private final ExecutionManager manager;
  private final LongSupplier clock;
  private volatile Replies replies = new Replies(1, new IdentityHashMap<>());

  /** A whole response for each stored path. Only the loop's thread writes to one. */
  private record Replies(double speed, IdentityHashMap<PlannedTrajectory, OwnedMessage> byCourse) {}

  PlanService(EventLoop loop, ExecutionManager manager, LongSupplier clock) {
    this.loop = loop;
    this.manager = manager;
    this.clock = clock;
  }

  /** Builds the replies on the caller's thread, while the old ones go on serving. */
  void prepare(LoadedRoadmap roadmap, double speed) {
    MessageType type = MessageType.of(TYPE + "_Response");
    IdentityHashMap<PlannedTrajectory, OwnedMessage> prepared = new IdentityHashMap<>();
    for (TaskPlanner task : roadmap.tasks()) {
      for (PlannedTrajectory plannedTrajectory : task.plannedTrajectories()) {
        OwnedMessage reply = type.create();
        MessageConversions.write(
            new MotionResult(ResultCode.SOLVED, "", plannedTrajectory, 0, null), speed, reply);
        prepared.put(plannedTrajectory, reply);
      }
    }
    Replies old = replies;
    replies = new Replies(speed, prepared);
    loop.post(() -> old.byCourse.values().forEach(OwnedMessage::close));
  }

  void handle(Message message, Service.Call call) {
    Reply reply = new Reply(call);
    try {
      MotionRequest request =
          MessageConversions.request(message, message.getBool("execute"), clock.getAsLong());
      manager.submit(request, reply).ifPresent(reply::send);
    } catch (RefusedException malformed) {
      reply.send(MotionResult.of(malformed, 0));
    }
  }

  /** Answers when the motion is sent, or when the request ends without that. */
  private final class Reply implements RequestCallback {
    private final Service.Call call;
    private boolean isSent;

    Reply(Service.Call call) {
      this.call = call;
    }

    @Override
    public void sent(MotionResult result) {
      finished(result);
    }

    @Override
    public void finished(MotionResult result) {
      loop.post(() -> send(result));
    }

    void send(MotionResult result) {
      if (isSent) {
        return;
      }
      isSent = true;
      Replies now = replies;
      OwnedMessage prepared =
          result.run() == null ? now.byCourse.get(result.plannedTrajectory()) : null;
      if (prepared == null) {
        call.respond(response -> MessageConversions.write(result, now.speed, response));
      } else {
        prepared.setNanos("lookup_time", result.lookupNanos());
        call.send(prepared);
      }
    }
  }
}
