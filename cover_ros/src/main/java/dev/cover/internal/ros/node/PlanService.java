package dev.cover.internal.ros.node;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.ros.execution.Dispatcher;
import dev.cover.internal.ros.execution.RequestCallback;
import dev.cover.internal.ros.execution.Result;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.OwnedMessage;
import dev.cover.internal.ros.rcl.Service;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Serves {@code ~/plan}, {@code ~/plan_pick_place} or {@code ~/plan_job}. The reply for each stored
 * path is prepared ahead of time.
 */
final class PlanService {
  static final String TYPE = "cover_msgs/srv/Plan";

  private final EventLoop loop;
  private final Request.Kind kind;
  private final Dispatcher dispatcher;
  private final LongSupplier clock;
  private volatile Replies replies = new Replies(1, new IdentityHashMap<>());

  /** A whole response for each stored path. Only the loop's thread writes to one. */
  private record Replies(double speed, IdentityHashMap<Plan, OwnedMessage> byPlan) {}

  PlanService(Request.Kind kind, EventLoop loop, Dispatcher dispatcher, LongSupplier clock) {
    this.kind = kind;
    this.loop = loop;
    this.dispatcher = dispatcher;
    this.clock = clock;
  }

  /** Builds the replies on the caller's thread, while the old ones go on serving. */
  void prepare(LoadedRoadmap roadmap, double speed) {
    MessageType type = MessageType.of(TYPE + "_Response");
    IdentityHashMap<Plan, OwnedMessage> prepared = new IdentityHashMap<>();
    for (TaskPlanner task : roadmap.tasks()) {
      for (Plan plan : kind == Request.Kind.MOTION ? task.storedPlans() : List.<Plan>of()) {
        OwnedMessage reply = type.create();
        Result found = new Result(ResultCode.SOLVED, "", plan, true, 0, false, null);
        RequestMessages.write(kind, found, speed, reply);
        prepared.put(plan, reply);
      }
    }
    Replies old = replies;
    replies = new Replies(speed, prepared);
    loop.post(() -> old.byPlan.values().forEach(OwnedMessage::close));
  }

  void handle(Message message, Service.Call call) {
    Reply reply = new Reply(call);
    try {
      boolean execute = kind == Request.Kind.MOTION && message.getBool("execute");
      Request request = RequestMessages.read(kind, message, execute, clock.getAsLong());
      dispatcher.submit(request, reply).ifPresent(reply::send);
    } catch (RefusedException malformed) {
      reply.send(Result.of(malformed, false));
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
    public void sent(Result result) {
      finished(result);
    }

    @Override
    public void finished(Result result) {
      loop.post(() -> send(result));
    }

    void send(Result result) {
      if (isSent) {
        return;
      }
      isSent = true;
      Replies now = replies;
      OwnedMessage prepared = result.run() == null ? now.byPlan.get(result.plan()) : null;
      if (prepared == null) {
        call.respond(response -> RequestMessages.write(kind, result, now.speed, response));
      } else {
        prepared.setNanos("lookup_time", result.lookupNanos());
        call.send(prepared);
      }
    }
  }
}
