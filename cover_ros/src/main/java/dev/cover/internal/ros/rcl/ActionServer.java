package dev.cover.internal.ros.rcl;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Serves an action, over the three services and two topics that it is made of. Every goal is
 * accepted, because a rejection cannot carry a reason and a result can. All of it runs on one loop.
 */
public final class ActionServer {
  /** How many ended goals keep their results for a client that asks late. */
  private static final int KEPT_RESULTS = 64;

  private static final int CANCEL_REJECTED = 1;
  private static final int CANCEL_UNKNOWN_GOAL = 2;
  private static final int CANCEL_GOAL_ENDED = 3;

  private final EventLoop loop;
  private final LongSupplier clock;
  private final BiConsumer<Message, Goal> onGoal;
  private final Publisher feedback;
  private final Publisher statuses;
  private final Map<UUID, Goal> goals = new LinkedHashMap<>();
  private final Queue<UUID> ended = new ArrayDeque<>();

  /** An accepted goal. Its feedback and its end may be given from any thread. */
  public final class Goal {
    private final UUID id;
    private final long stamp = clock.getAsLong();
    private final List<Service.Call> awaiting = new ArrayList<>();
    private GoalStatus status = GoalStatus.EXECUTING;
    private Runnable onCancel = () -> {};
    private @Nullable Consumer<Message> result;

    private Goal(UUID id) {
      this.id = id;
    }

    /** To be called from the goal callback. */
    public void onCancel(Runnable callback) {
      onCancel = callback;
    }

    public void publishFeedback(Consumer<Message> fill) {
      loop.post(
          () -> {
            try (OwnedMessage message = feedback.newMessage()) {
              GoalIds.write(id, message);
              fill.accept(message.get("feedback"));
              feedback.publish(message);
            }
          });
    }

    /** Ends it as succeeded, or else as canceled if that was asked, or else as aborted. */
    public void finish(boolean succeeded, Consumer<Message> fillResult) {
      loop.post(
          () -> {
            GoalStatus failed =
                status == GoalStatus.CANCELING ? GoalStatus.CANCELED : GoalStatus.ABORTED;
            status = succeeded ? GoalStatus.SUCCEEDED : failed;
            result = fillResult;
            ended.add(id);
            if (ended.size() > KEPT_RESULTS) {
              goals.remove(ended.remove());
            }
            publishStatuses();
            awaiting.forEach(this::answer);
            awaiting.clear();
          });
    }

    private void answer(Service.Call call) {
      Consumer<Message> fill = result;
      if (fill == null) {
        awaiting.add(call);
      } else {
        call.respond(response -> fill.accept(response.setInt("status", status.code).get("result")));
      }
    }

    private void describe(Message goalInfo) {
      GoalIds.write(id, goalInfo.setNanos("stamp", stamp));
    }
  }

  /**
   * Starts serving.
   *
   * @param type as in {@code cover_msgs/action/Move}
   * @param clock ROS time in nanoseconds
   */
  public static void serve(
      Node node,
      EventLoop loop,
      String type,
      String name,
      LongSupplier clock,
      BiConsumer<Message, Goal> onGoal) {
    String prefix = node.resolve(name) + "/_action/";
    ActionServer server = new ActionServer(node, loop, type, prefix, clock, onGoal);
    node.createService(loop, type + "_SendGoal", prefix + "send_goal", server::accept);
    node.createService(loop, type + "_GetResult", prefix + "get_result", server::sendResult);
    node.createService(loop, GoalIds.CANCEL_TYPE, prefix + "cancel_goal", server::cancel);
  }

  private ActionServer(
      Node node,
      EventLoop loop,
      String type,
      String prefix,
      LongSupplier clock,
      BiConsumer<Message, Goal> onGoal) {
    this.loop = loop;
    this.clock = clock;
    this.onGoal = onGoal;
    feedback = node.createPublisher(type + "_FeedbackMessage", prefix + "feedback", Qos.DEFAULT);
    statuses =
        node.createPublisher("action_msgs/msg/GoalStatusArray", prefix + "status", Qos.LATCHED);
  }

  private void accept(Message request, Service.Call call) {
    Goal goal = new Goal(GoalIds.read(request));
    boolean isNew = goals.putIfAbsent(goal.id, goal) == null;
    call.respond(response -> response.setBool("accepted", isNew).setNanos("stamp", goal.stamp));
    if (isNew) {
      publishStatuses();
      onGoal.accept(request.get("goal"), goal);
    }
  }

  private void sendResult(Message request, Service.Call call) {
    Goal goal = goals.get(GoalIds.read(request));
    if (goal == null) {
      call.respond(response -> response.setInt("status", GoalStatus.UNKNOWN.code));
    } else {
      goal.answer(call);
    }
  }

  /** An id names one goal, a stamp all up to that time, and neither means every goal. */
  private void cancel(Message request, Service.Call call) {
    UUID id = GoalIds.read(request.get("goal_info"));
    long stamp = request.get("goal_info").getNanos("stamp");
    boolean unnamed = id.equals(GoalIds.NONE);
    List<Goal> chosen =
        goals.values().stream()
            .filter(goal -> goal.result == null)
            .filter(goal -> goal.id.equals(id) || (stamp == 0 ? unnamed : goal.stamp <= stamp))
            .toList();
    for (Goal goal : chosen) {
      goal.status = GoalStatus.CANCELING;
      goal.onCancel.run();
    }
    publishStatuses();
    int missed = goals.containsKey(id) ? CANCEL_GOAL_ENDED : CANCEL_UNKNOWN_GOAL;
    int failure = unnamed ? CANCEL_REJECTED : missed;
    call.respond(
        response -> {
          response.setInt("return_code", chosen.isEmpty() ? failure : 0);
          response.resize("goals_canceling", chosen.size());
          for (int i = 0; i < chosen.size(); i++) {
            chosen.get(i).describe(response.at("goals_canceling", i));
          }
        });
  }

  private void publishStatuses() {
    try (OwnedMessage message = statuses.newMessage()) {
      message.resize("status_list", goals.size());
      int index = 0;
      for (Goal goal : goals.values()) {
        Message entry = message.at("status_list", index++);
        goal.describe(entry.setInt("status", goal.status.code).get("goal_info"));
      }
      statuses.publish(message);
    }
  }
}
