package dev.cover.internal.ros.node;

import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.Qos;
import dev.cover.internal.ros.rcl.Subscription;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** ROS time in nanoseconds: the system's, or that of {@code /clock}, which is zero until heard. */
final class RosClock implements LongSupplier {
  private final Node node;
  private final EventLoop loop;
  private final Runnable onJump;
  private volatile boolean isSimulated;
  private volatile long simulated;
  private @Nullable Subscription subscription;

  /** The callback runs when all that was heard so far belongs to another time line. */
  RosClock(Node node, EventLoop loop, Runnable onJump) {
    this.node = node;
    this.loop = loop;
    this.onJump = onJump;
  }

  @Override
  public long getAsLong() {
    if (isSimulated) {
      return simulated;
    }
    Instant now = Instant.now();
    return TimeUnit.SECONDS.toNanos(now.getEpochSecond()) + now.getNano();
  }

  void useSimulatedTime(boolean wanted) {
    if (wanted != isSimulated) {
      simulated = 0;
      isSimulated = wanted;
      onJump.run();
      loop.post(() -> listen(wanted));
    }
  }

  private void listen(boolean wanted) {
    if (subscription != null) {
      subscription.close();
    }
    subscription =
        wanted
            ? node.createSubscription(
                loop, "rosgraph_msgs/msg/Clock", "/clock", Qos.bestEffort(1), this::tick)
            : null;
  }

  private void tick(Message clock) {
    long time = clock.getNanos("clock");
    if (time < simulated) {
      onJump.run();
    }
    simulated = time;
  }
}
