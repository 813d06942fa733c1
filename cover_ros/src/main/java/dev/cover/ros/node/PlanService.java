package dev.cover.ros.node;

import dev.cover.ros.execution.Answer;
import dev.cover.ros.execution.Caller;
import dev.cover.ros.execution.Coordinator;
import dev.cover.ros.execution.Request;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.planning.Course;
import dev.cover.ros.planning.Planner;
import dev.cover.ros.planning.TaskPlanner;
import dev.cover.ros.rcl.EventLoop;
import dev.cover.ros.rcl.Message;
import dev.cover.ros.rcl.MessageType;
import dev.cover.ros.rcl.OwnedMessage;
import dev.cover.ros.rcl.Service;
import java.util.IdentityHashMap;
import java.util.function.LongSupplier;

/** Serves {@code ~/plan} on a loop of its own, from replies that are prepared ahead of time. */
final class PlanService {
  static final String TYPE = "cover_msgs/srv/Plan";

  private final EventLoop loop;
  private final Coordinator coordinator;
  private final LongSupplier clock;
  private volatile Replies replies = new Replies(1, new IdentityHashMap<>());

  /** A whole response for each stored path. Only the loop's thread writes to one. */
  private record Replies(double speed, IdentityHashMap<Course, OwnedMessage> byCourse) {}

  PlanService(EventLoop loop, Coordinator coordinator, LongSupplier clock) {
    this.loop = loop;
    this.coordinator = coordinator;
    this.clock = clock;
  }

  /** Builds the replies on the caller's thread, while the old ones go on serving. */
  void prepare(Planner planner, double speed) {
    MessageType type = MessageType.of(TYPE + "_Response");
    IdentityHashMap<Course, OwnedMessage> prepared = new IdentityHashMap<>();
    for (TaskPlanner task : planner.tasks()) {
      for (Course course : task.courses()) {
        OwnedMessage reply = type.create();
        Wire.write(new Answer(Verdict.SOLVED, "", course, 0, null), speed, reply);
        prepared.put(course, reply);
      }
    }
    Replies old = replies;
    replies = new Replies(speed, prepared);
    loop.post(() -> old.byCourse.values().forEach(OwnedMessage::close));
  }

  void handle(Message message, Service.Call call) {
    Reply reply = new Reply(call);
    try {
      Request request = Wire.request(message, message.getBool("execute"), clock.getAsLong());
      coordinator.submit(request, reply).ifPresent(reply::send);
    } catch (Refusal malformed) {
      reply.send(Answer.of(malformed, 0));
    }
  }

  /** Answers when the motion is sent, or when the request ends without that. */
  private final class Reply implements Caller {
    private final Service.Call call;
    private boolean isSent;

    Reply(Service.Call call) {
      this.call = call;
    }

    @Override
    public void sent(Answer answer) {
      finished(answer);
    }

    @Override
    public void finished(Answer answer) {
      loop.post(() -> send(answer));
    }

    void send(Answer answer) {
      if (isSent) {
        return;
      }
      isSent = true;
      Replies now = replies;
      OwnedMessage prepared = answer.run() == null ? now.byCourse.get(answer.course()) : null;
      if (prepared == null) {
        call.respond(response -> Wire.write(answer, now.speed, response));
      } else {
        prepared.setNanos("lookup_time", answer.lookupNanos());
        call.send(prepared);
      }
    }
  }
}
