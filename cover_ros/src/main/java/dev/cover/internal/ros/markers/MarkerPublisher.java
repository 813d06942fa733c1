package dev.cover.internal.ros.markers;

import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.OwnedMessage;
import dev.cover.internal.ros.rcl.Publisher;
import dev.cover.internal.ros.rcl.Qos;
import dev.cover.internal.ros.rcl.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** Publishes the latest snapshot on {@code ~/markers}, from a low-priority thread of its own. */
public final class MarkerPublisher implements AutoCloseable {
  /** Just under 1 MB, which leaves room for the array's own fields and the leading delete. */
  static final int MAX_BYTES = 990_000;

  private static final Logger LOG = LogManager.getLogger(MarkerPublisher.class);
  private static final int DELETE_ALL = 3;

  /** Resting this many times as long as a drawing took bounds the processor time and garbage. */
  private static final int REST_FACTOR = 9;

  private static final Duration LONGEST_REST = Duration.ofSeconds(1);

  private final Publisher publisher;
  private final FetchRegion fetchRegion = new FetchRegion();
  private final Thread thread;
  private final AtomicReference<@Nullable Snapshot> latest = new AtomicReference<>();
  private volatile boolean closed;

  public MarkerPublisher(Node node) {
    publisher =
        node.createPublisher("visualization_msgs/msg/MarkerArray", "~/markers", Qos.LATCHED);
    thread = Threads.background("markers", this::run);
    thread.start();
  }

  /** Never blocks. A snapshot that is still waiting to be drawn is dropped. */
  public void show(Snapshot snapshot) {
    latest.set(snapshot);
    LockSupport.unpark(thread);
  }

  /** Once this returns nothing more is published, so the node may be closed. */
  @Override
  public synchronized void close() {
    closed = true;
    thread.interrupt();
  }

  private void run() {
    try {
      while (!closed) {
        Snapshot snapshot = latest.getAndSet(null);
        if (snapshot == null) {
          LockSupport.park();
        } else {
          long began = System.nanoTime();
          draw(snapshot);
          long rest = REST_FACTOR * (System.nanoTime() - began);
          Thread.sleep(Duration.ofNanos(Math.min(rest, LONGEST_REST.toNanos())));
        }
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private void draw(Snapshot snapshot) {
    String frame = snapshot.lookup().scene().robot().baseLink();
    try (OwnedMessage message = publisher.newMessage()) {
      List<Marker> markers = MarkerArrayBuilder.of(snapshot, fetchRegion, MAX_BYTES);
      // Each message stands alone, so a late subscriber sees the same as an early one.
      message.resize("markers", markers.size() + 1);
      message
          .at("markers", 0)
          .setInt("action", DELETE_ALL)
          .get("header")
          .setString("frame_id", frame);
      for (int i = 0; i < markers.size(); i++) {
        markers.get(i).write(message.at("markers", i + 1), frame, i);
      }
      publish(message);
    } catch (RuntimeException e) {
      LOG.warn("the markers could not be drawn", e);
    }
  }

  private synchronized void publish(OwnedMessage message) {
    if (!closed) {
      publisher.publish(message);
    }
  }
}
