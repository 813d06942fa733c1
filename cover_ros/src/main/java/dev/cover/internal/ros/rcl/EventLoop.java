package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cover.internal.ros.rcl.Receiver.Slot;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/**
 * One thread with one wait set, as rclcpp's single-threaded executor is. It runs the callbacks of
 * its endpoints, tasks posted from other threads, and timers. A callback that throws is logged.
 */
public final class EventLoop {
  private static final Logger LOG = LogManager.getLogger();
  private static final CFunction CLEAR = Rcl.function("rcl_wait_set_clear");
  private static final CFunction ADD_GUARD = Rcl.function("rcl_wait_set_add_guard_condition");
  private static final CFunction TRIGGER = Rcl.function("rcl_trigger_guard_condition");
  private static final CFunction WAIT = Rcl.function("rcl_wait");

  /** Of each kind of endpoint. Unused places cost next to nothing. */
  private static final long CAPACITY = 128;

  private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(1);

  private final long waitSet = Memory.allocate(Rcl.HANDLE_BYTES);
  private final long guard = Memory.allocate(Rcl.HANDLE_BYTES);
  private final Queue<Runnable> posted = new ConcurrentLinkedQueue<>();
  private final List<Timer> timers = new CopyOnWriteArrayList<>();
  private final List<Receiver> receivers = new CopyOnWriteArrayList<>();
  private final List<Receiver> waiting = new ArrayList<>();
  private final int[] places = new int[Slot.values().length];
  private final Thread thread;
  private volatile boolean changed;
  private volatile boolean stopped;

  private static final class Timer {
    final long period;
    final Runnable task;
    long due = System.nanoTime();

    Timer(long period, Runnable task) {
      this.period = period;
      this.task = task;
    }
  }

  EventLoop(long context, String name) {
    FunctionDescriptor withAllocator =
        FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG, Rcl.ALLOCATOR_LAYOUT);
    // The options of a guard condition hold nothing but an allocator.
    Object made =
        Rcl.function("rcl_guard_condition_init")
            .link(withAllocator)
            .call(guard, context, Rcl.ALLOCATOR);
    Rcl.check((int) made, "create a guard condition");
    MemoryLayout[] counts = Collections.nCopies(6, JAVA_LONG).toArray(MemoryLayout[]::new);
    made =
        Rcl.function("rcl_wait_set_init")
            .link(withAllocator.insertArgumentLayouts(1, counts))
            .call(waitSet, CAPACITY, 1L, 0L, CAPACITY, CAPACITY, 0L, context, Rcl.ALLOCATOR);
    Rcl.check((int) made, "create a wait set");
    thread = Thread.ofPlatform().name(name).daemon().unstarted(this::spin);
  }

  /** Runs a task on this loop, soon. After the node has closed it does nothing. */
  public synchronized void post(Runnable task) {
    if (!stopped) {
      posted.add(task);
      Rcl.check(TRIGGER.call(guard), "wake a loop");
    }
  }

  /** Runs a task again and again, by the steady clock. Missed turns are not made up. */
  public void every(Duration period, Runnable task) {
    post(() -> timers.add(new Timer(period.toNanos(), task)));
  }

  /** Starts the loop's own thread. */
  public void start() {
    thread.start();
  }

  /** Waits for work and does it, on the caller's thread. Only for a loop that is not started. */
  public void spinOnce(Duration timeout) {
    turn(timeout.toNanos());
  }

  void add(Receiver receiver) {
    receivers.add(receiver);
    post(() -> changed = true);
  }

  void remove(Receiver receiver) {
    receivers.remove(receiver);
    changed = true;
  }

  /** Ends the thread once it has run what was posted, and frees the wait set. */
  void close() throws InterruptedException {
    synchronized (this) {
      post(() -> {});
      stopped = true;
    }
    thread.join();
    Rcl.check(Rcl.function("rcl_wait_set_fini").call(waitSet), "close a wait set");
    Rcl.check(Rcl.function("rcl_guard_condition_fini").call(guard), "close a guard condition");
  }

  private void spin() {
    while (!stopped) {
      turn(LONGEST_WAIT);
    }
    runPosted();
  }

  private void turn(long longest) {
    runPosted();
    long timeout = Math.min(longest, runTimers());
    if (changed) {
      changed = false;
      waiting.clear();
      waiting.addAll(receivers);
    }
    Rcl.check(CLEAR.call(waitSet), "clear a wait set");
    Rcl.check(ADD_GUARD.call(waitSet, guard, 0), "add to a wait set");
    for (int i = 0; i < waiting.size(); i++) {
      Receiver receiver = waiting.get(i);
      Rcl.check(receiver.addToWaitSet.call(waitSet, receiver.handle, 0), "add to a wait set");
    }
    if (Rcl.succeeded(WAIT.call(waitSet, timeout), Rcl.TIMEOUT, "wait")) {
      dispatchReady();
    }
  }

  private void dispatchReady() {
    Arrays.fill(places, 0);
    for (int i = 0; i < waiting.size() && !changed; i++) {
      Receiver receiver = waiting.get(i);
      long array = Memory.getLong(waitSet + receiver.slot.offset);
      long place = places[receiver.slot.number]++;
      if (Memory.getLong(array + place * Memory.POINTER) != 0) {
        try {
          receiver.dispatch();
        } catch (RuntimeException fault) {
          report(fault);
        }
      }
    }
  }

  private void runPosted() {
    for (Runnable task = posted.poll(); task != null; task = posted.poll()) {
      run(task);
    }
  }

  /** Returns the nanoseconds until the next is due. */
  private long runTimers() {
    long soonest = Long.MAX_VALUE;
    for (int i = 0; i < timers.size(); i++) {
      Timer timer = timers.get(i);
      if (System.nanoTime() - timer.due >= 0) {
        timer.due = System.nanoTime() + timer.period;
        run(timer.task);
      }
      soonest = Math.min(soonest, Math.max(0, timer.due - System.nanoTime()));
    }
    return soonest;
  }

  private void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException fault) {
      report(fault);
    }
  }

  private void report(RuntimeException fault) {
    LOG.error("a callback of {} failed", thread.getName(), fault);
  }
}
