package dev.cover.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Robot;
import dev.cover.ros.timing.Ramps;
import dev.cover.ros.timing.Trajectories;
import java.util.Optional;

/**
 * Mirrors the controller: what it was last sent, and how far it has played that. Commands carry
 * explicit stamps, so this needs only that the two clocks agree.
 */
final class Playback {
  /** Seconds for a brake to reach the controller, during which it repeats the running motion. */
  static final double DELIVERY_TIME = 0.04;

  private static final int BRAKE_ATTEMPTS = 4;

  /** Seconds that the controller may take to accept a goal, beyond the lag that is allowed. */
  private static final double ANSWER_TIME = 1;

  private static final String NO_ANSWER = "the controller did not answer";

  private final Senses senses;
  private final Controller controller;
  private final Controller.Channel channel;
  private final Command first;
  private Command command;
  private Controller.Delivery delivery;
  private long lastNow;

  /** Seconds into the first command's trajectory; negative during the lead-in. */
  private double time;

  /** When the present command ends, on the same scale. */
  private double end;

  /** Sends the command. */
  Playback(Senses senses, Controller controller, Controller.Channel channel, Command first) {
    this.senses = senses;
    this.controller = controller;
    this.channel = channel;
    this.first = first;
    command = first;
    lastNow = first.stamp();
    time = -first.leadIn();
    end = first.trajectory().duration();
    delivery = channel.send(first);
  }

  Command first() {
    return first;
  }

  /** Catches up with the clock. One that jumps back plays nothing backwards. */
  void advance() {
    long now = senses.now();
    time += Trajectories.seconds(Math.max(0, now - lastNow)) * controller.speedScaling();
    lastNow = now;
  }

  double time() {
    return time;
  }

  /** Seconds until the present command ends; negative afterwards. */
  double remaining() {
    return end - time;
  }

  /** Where the present command comes to rest. */
  double[] target() {
    return Trajectories.position(command.trajectory(), Double.MAX_VALUE);
  }

  boolean isAccepted() {
    return delivery.isAccepted();
  }

  boolean acknowledges() {
    return channel.acknowledges();
  }

  /** If the controller refused or dropped the present command, cancels the rest and says so. */
  Optional<String> failure() {
    String failure = delivery.failure();
    boolean isLate =
        Trajectories.seconds(lastNow - command.stamp()) > ANSWER_TIME + senses.settings().maxLag();
    if (failure == null && !delivery.isAccepted() && isLate) {
      failure = NO_ANSWER;
    }
    if (failure != null) {
      cancel();
    }
    return Optional.ofNullable(failure);
  }

  void cancel() {
    channel.cancel();
  }

  /**
   * Replaces the motion with the soonest stop on its path. Near its end, that is the end itself.
   */
  void brake(Robot robot) {
    Trajectory running = first.trajectory();
    double delay = DELIVERY_TIME;
    for (int attempt = 1; ; attempt++) {
      advance();
      if (time <= 0) {
        replace(Trajectories.resting(running.positions()[0]), first.leadIn());
        return;
      }
      if (!delivery.isAccepted()) {
        // If the motion never reached it, a brake from mid-path would make the arm jump there.
        delivery.fail(NO_ANSWER);
        return;
      }
      Optional<Trajectory> stop = Ramps.brake(robot, running, time, delay);
      if (stop.isEmpty()) {
        return;
      }
      // A brake that arrives after its ramp has begun would be entered with a step.
      double spent = Trajectories.seconds(senses.now() - lastNow);
      if (delay - spent >= DELIVERY_TIME / 2 || attempt == BRAKE_ATTEMPTS) {
        replace(stop.get(), 0);
        return;
      }
      delay = DELIVERY_TIME + spent;
    }
  }

  private void replace(Trajectory trajectory, double leadIn) {
    command = new Command(first.jointNames(), trajectory, lastNow, leadIn);
    end = time + leadIn + trajectory.duration();
    delivery = channel.send(command);
  }
}
