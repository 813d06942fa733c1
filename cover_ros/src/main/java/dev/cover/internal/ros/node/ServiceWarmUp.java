package dev.cover.internal.ros.node;

import dev.cover.internal.ros.execution.Rehearsal;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.rcl.Client;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.Service;
import dev.cover.internal.scene.Movable;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * Calls the plan handler through DDS under a hidden name, so that the first real call finds its
 * classes loaded and its code compiled. It never asks for execution.
 */
final class ServiceWarmUp {
  private static final int CALLS = 600;
  private static final Duration WAIT = Duration.ofMillis(1);

  /** On a busy machine, being ready matters more than being warm. */
  private static final long LONGEST = TimeUnit.MILLISECONDS.toNanos(350);

  private final List<Movable> obstacles;
  private final SplittableRandom random = new SplittableRandom(0);
  private int answered;

  private ServiceWarmUp(List<Movable> obstacles) {
    this.obstacles = obstacles;
  }

  /** Runs the loop, which must not be started yet, on the caller's thread. */
  static void run(Node node, EventLoop loop, PlanService plans, List<Movable> obstacles) {
    String name = "~/_warm_up_" + ProcessHandle.current().pid();
    try (Service _ = node.createService(loop, PlanService.TYPE, name, plans::handle);
        Client client = node.createClient(loop, PlanService.TYPE, name)) {
      new ServiceWarmUp(obstacles).call(loop, client);
    }
  }

  private void call(EventLoop loop, Client client) {
    long deadline = System.nanoTime() + LONGEST;
    int sent = 0;
    while (answered < CALLS && System.nanoTime() - deadline < 0) {
      if (sent == answered && (sent > 0 || client.isAvailable())) {
        sent++;
        client.call(this::fill, _ -> answered++);
      }
      loop.spinOnce(WAIT);
    }
  }

  /** Most requests give an arrangement, and some ask for the perceived one. */
  private void fill(Message request) {
    int count = answered % 8 == 1 ? 0 : obstacles.size();
    Message arrangement = request.get("arrangement").resize("obstacles", count);
    for (int i = 0; i < count; i++) {
      Pose pose = Rehearsal.poseOf(obstacles.get(i), random);
      Message target =
          arrangement
              .at("obstacles", i)
              .setString("name", obstacles.get(i).className())
              .get("pose");
      target.get("position").setDouble("x", pose.x()).setDouble("y", pose.y());
      target.get("position").setDouble("z", pose.z());
      target.get("orientation").setDouble("z", pose.qz()).setDouble("w", pose.qw());
    }
  }
}
