package dev.cover.internal.ros.execution;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/** Carries messages on a clock of whole milliseconds, and loses, delays and reorders them. */
final class Network {
  /** A link that lost more in a row would be down, which is a fault of its own. */
  private static final int MAX_LOSSES_IN_A_ROW = 3;

  /** Milliseconds in which a reliable writer sends a lost message again. */
  private static final int MAX_REPAIR = 200;

  private record Packet(int due, long number, Runnable delivery) {}

  private final PriorityQueue<Packet> inFlight =
      new PriorityQueue<>(Comparator.comparingInt(Packet::due).thenComparingLong(Packet::number));
  private final Faults faults;
  private final SplittableRandom random;
  private long sent;
  private int now;

  Network(Faults faults, SplittableRandom random) {
    this.faults = faults;
    this.random = random;
  }

  /** One writer's messages. DDS keeps them in order; a sensor may have several writers. */
  final class Channel {
    private final boolean isOrdered;
    private int lastDue;
    private int losses;

    Channel(boolean isOrdered) {
      this.isOrdered = isOrdered;
    }

    /** As a reliable writer does: what is lost comes late instead. */
    void sendReliably(Runnable delivery) {
      enqueue(delivery, random.nextDouble() < faults.lossRate ? random.nextInt(MAX_REPAIR) : 0);
    }

    void send(Runnable delivery) {
      if (losses < MAX_LOSSES_IN_A_ROW && random.nextDouble() < faults.lossRate) {
        losses++;
        return;
      }
      losses = 0;
      enqueue(delivery, 0);
    }

    private void enqueue(Runnable delivery, int repair) {
      boolean isLate = random.nextDouble() < faults.lateRate;
      int due =
          now + 1 + repair + faults.latency + (isLate ? random.nextInt(faults.maxLateness) : 0);
      lastDue = isOrdered ? Math.max(lastDue, due) : due;
      inFlight.add(new Packet(lastDue, sent++, delivery));
    }
  }

  void advanceTo(int time) {
    now = time;
    while (!inFlight.isEmpty() && inFlight.peek().due() <= now) {
      inFlight.poll().delivery().run();
    }
  }
}
