package dev.cover.internal.ros.rcl;

import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Consumer;

/** Sends goals to an action server, over the three services that an action is made of. */
public final class ActionClient {
  private final Client goals;
  private final Client results;
  private final Client cancels;

  /** Ids need only be distinct, and a secure generator is slow to start. */
  private final SplittableRandom ids = new SplittableRandom();

  /** What becomes of one goal. Called on the client's loop. */
  public interface Listener {
    void answered(boolean accepted);

    void ended(GoalStatus status, Message result);
  }

  /** The type is named as in {@code control_msgs/action/FollowJointTrajectory}. */
  public ActionClient(Node node, EventLoop loop, String type, String name) {
    String prefix = node.resolve(name) + "/_action/";
    goals = node.createClient(loop, type + "_SendGoal", prefix + "send_goal");
    results = node.createClient(loop, type + "_GetResult", prefix + "get_result");
    cancels = node.createClient(loop, GoalIds.CANCEL_TYPE, prefix + "cancel_goal");
  }

  public boolean isAvailable() {
    return goals.isAvailable() && results.isAvailable() && cancels.isAvailable();
  }

  public synchronized UUID send(Consumer<Message> fillGoal, Listener listener) {
    UUID id = new UUID(ids.nextLong(), ids.nextLong());
    goals.call(
        request -> {
          GoalIds.write(id, request);
          fillGoal.accept(request.get("goal"));
        },
        response -> {
          boolean accepted = response.getBool("accepted");
          if (accepted) {
            results.call(
                request -> GoalIds.write(id, request),
                end -> listener.ended(GoalStatus.of(end.getInt("status")), end.get("result")));
          }
          listener.answered(accepted);
        });
    return id;
  }

  public void cancel(UUID id) {
    cancels.call(request -> GoalIds.write(id, request.get("goal_info")), _ -> {});
  }
}
