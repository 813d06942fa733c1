package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Sends one service's responses. The middleware blocks while it looks for a client's reader, so
 * each client has a queue and a thread of its own, and can delay nothing but its own responses.
 */
final class Outbox {
  private static final Logger LOG = LogManager.getLogger();
  private static final CFunction SEND = Rcl.function("rcl_send_response");

  /** The middleware gives up after 100 ms. This many make 20 s, in which a peer counts as alive. */
  private static final int MOST_TIMEOUTS = 200;

  private static final int LONGEST_QUEUE = 1024;

  private final long service;
  private final Map<UUID, Queue<Response>> queues = new HashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Thread.ofPlatform().name("cover-response").daemon().factory());

  /** The request's id is the words of an {@code rmw_request_id_t}: two of them name the client. */
  record Response(long[] requestId, OwnedMessage message, Runnable onSentAtOnce) {}

  Outbox(long service) {
    this.service = service;
  }

  /** Takes over the response's message. */
  synchronized void add(Response response) {
    UUID client = new UUID(response.requestId[0], response.requestId[1]);
    if (!threads.isShutdown() && queues.putIfAbsent(client, new ArrayDeque<>()) == null) {
      threads.execute(() -> drain(client));
    }
    Queue<Response> queue = queues.get(client);
    if (queue != null && queue.size() < LONGEST_QUEUE) {
      queue.add(response);
    } else {
      response.message.close();
      LOG.warn("dropped a response: the node is closing, or its client takes none");
    }
  }

  /** Sends what can be sent at once, and waits for that. */
  void close() {
    synchronized (this) {
      threads.shutdown();
    }
    threads.close();
  }

  private void drain(UUID client) {
    int timeouts = 0;
    for (Response response = next(client); response != null; response = next(client)) {
      try (OwnedMessage message = response.message;
          Arena arena = Arena.ofConfined()) {
        long id = arena.allocateFrom(JAVA_LONG, response.requestId).address();
        while (timeouts < MOST_TIMEOUTS
            && !Rcl.succeeded(SEND.call(service, id, message.address), Rcl.TIMEOUT, "respond")) {
          timeouts = threads.isShutdown() ? MOST_TIMEOUTS : timeouts + 1;
        }
        // After a timeout, the middleware also reports success if the client has left meanwhile.
        if (timeouts == 0) {
          response.onSentAtOnce.run();
        }
      } catch (RclException fault) {
        LOG.error(fault.getMessage());
      }
    }
    if (timeouts == MOST_TIMEOUTS) {
      LOG.warn("dropped the responses to a client that is gone, or was never discovered");
    }
  }

  private synchronized @Nullable Response next(UUID client) {
    Queue<Response> queue = queues.computeIfPresent(client, (_, q) -> q.isEmpty() ? null : q);
    return queue == null ? null : queue.remove();
  }
}
