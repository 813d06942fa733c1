package dev.cover.internal.ros.rcl;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Serves an action, over the three services and two topics that it is made of. Every goal is
 * accepted while there is room for its result, because a rejection cannot carry a reason and a
 * result can. All of it runs on one loop.
 *
 * <p>A client can cancel only a goal whose acceptance it has heard. So a goal starts when that has
 * been sent at the first attempt, or else when the client shows that it has it by asking for the
 * result.
 */
public final class ActionServer {
  private static final Logger LOG = LogManager.getLogger();

  /** How long a result is kept until it is first asked for. */
  private static final Duration UNREAD_LIFE = Duration.ofMinutes(15);

  /** How long a result is kept after that, and a goal that has not started. */
  private static final Duration SHORT_LIFE = Duration.ofMinutes(1);

  private static final int MOST_GOALS = 4096;

  /** Every client reads the whole list at every change, so old ended goals are left out of it. */
  private static final int MOST_LISTED = 32;

  private static final int CANCEL_UNKNOWN_GOAL = 2;
  private static final int CANCEL_GOAL_ENDED = 3;

  private final EventLoop loop;
  private final String type;
  private final LongSupplier clock;
  private final BiConsumer<Message, Goal> onGoal;
  private final Publisher feedback;
  private final Publisher statuses;
  private final Map<UUID, Goal> goals = new HashMap<>();
  private final SequencedSet<Goal> listed = new LinkedHashSet<>();

  /** An accepted goal. Its feedback and its end may be given from any thread. */
  public final class Goal {
    private final UUID id;
    private final long stamp = clock.getAsLong();
    private final List<Service.Call> awaiting = new ArrayList<>();
    private GoalStatus status = GoalStatus.ACCEPTED;
    private Runnable onCancel = () -> {};
    private long expiry = System.nanoTime() + SHORT_LIFE.toNanos();

    /** The request until the goal starts, and the response once it has ended. */
    private @Nullable OwnedMessage request;

    private @Nullable OwnedMessage result;

    private Goal(UUID id) {
      this.id = id;
    }

    /** To be called from the goal callback. It runs at once if the goal is canceled already. */
    public void onCancel(Runnable callback) {
      onCancel = callback;
      if (status == GoalStatus.CANCELING) {
        callback.run();
      }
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
            // Written now, since the callback may hold on to a whole roadmap.
            result =
                MessageType.of(type + "_GetResult_Response")
                    .create(
                        end -> fillResult.accept(end.setInt("status", status.code).get("result")));
            onCancel = () -> {};
            expiry = System.nanoTime() + UNREAD_LIFE.toNanos();
            listed.addLast(this);
            publishStatuses();
            awaiting.forEach(this::answer);
            awaiting.clear();
          });
    }

    private void start() {
      try (OwnedMessage taken = request) {
        request = null;
        if (taken != null) {
          status = status == GoalStatus.ACCEPTED ? GoalStatus.EXECUTING : status;
          listed.add(this);
          publishStatuses();
          onGoal.accept(taken.get("goal"), this);
        }
      }
    }

    private void answer(Service.Call call) {
      if (result == null) {
        awaiting.add(call);
        start();
      } else {
        call.send(result);
        expiry = System.nanoTime() + SHORT_LIFE.toNanos();
      }
    }

    /** Frees what it holds if its time is up. A goal that is running holds nothing, and stays. */
    private boolean expire() {
      OwnedMessage held = request == null ? result : request;
      if (held == null || System.nanoTime() - expiry < 0) {
        return false;
      }
      held.close();
      request = null;
      listed.remove(this);
      return true;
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
    loop.every(Duration.ofSeconds(1), () -> server.goals.values().removeIf(Goal::expire));
  }

  private ActionServer(
      Node node,
      EventLoop loop,
      String type,
      String prefix,
      LongSupplier clock,
      BiConsumer<Message, Goal> onGoal) {
    this.loop = loop;
    this.type = type;
    this.clock = clock;
    this.onGoal = onGoal;
    feedback = node.createPublisher(type + "_FeedbackMessage", prefix + "feedback", Qos.DEFAULT);
    statuses =
        node.createPublisher("action_msgs/msg/GoalStatusArray", prefix + "status", Qos.LATCHED);
  }

  private void accept(Message request, Service.Call call) {
    Goal goal = new Goal(GoalIds.read(request));
    if (goals.size() < MOST_GOALS && goals.putIfAbsent(goal.id, goal) == null) {
      goal.request = MessageType.copy(type + "_SendGoal_Request", request);
      call.respond(
          response -> response.setBool("accepted", true).setNanos("stamp", goal.stamp),
          () -> loop.post(goal::start));
    } else {
      String full = MOST_GOALS + " results are kept already; ask for results, so that they expire";
      LOG.warn("rejected a goal: {}", goals.containsKey(goal.id) ? "its id is in use" : full);
      call.respond(response -> response.setBool("accepted", false));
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
    // As in rcl_action, only a request for one goal alone can fail.
    boolean failed = chosen.isEmpty() && !unnamed && stamp == 0;
    int failure = goals.containsKey(id) ? CANCEL_GOAL_ENDED : CANCEL_UNKNOWN_GOAL;
    call.respond(
        response -> {
          response.setInt("return_code", failed ? failure : 0);
          response.resize("goals_canceling", chosen.size());
          for (int i = 0; i < chosen.size(); i++) {
            chosen.get(i).describe(response.at("goals_canceling", i));
          }
        });
  }

  private void publishStatuses() {
    if (listed.size() > MOST_LISTED) {
      listed.stream().filter(goal -> goal.result != null).findFirst().ifPresent(listed::remove);
    }
    try (OwnedMessage message = statuses.newMessage()) {
      message.resize("status_list", listed.size());
      int index = 0;
      for (Goal goal : listed) {
        Message entry = message.at("status_list", index++);
        goal.describe(entry.setInt("status", goal.status.code).get("goal_info"));
      }
      statuses.publish(message);
    }
  }
}
