package dev.cover.internal.ros.node;

import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.rcl.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/** The pace and the clock of a topic whose messages name joints. For one thread. */
final class TopicMeter {
  final String topic;
  private final LongSupplier clock;
  private final List<Long> times = new ArrayList<>();
  private final List<String> joints = new ArrayList<>();
  private double leastAge = Double.NaN;

  TopicMeter(String topic, LongSupplier clock) {
    this.topic = topic;
    this.clock = clock;
  }

  /** Notes a message's joints, and its time if it names the given one. */
  void add(Message message, String namesField, String timedJoint) {
    List<String> names = message.getStrings(namesField);
    names.stream().distinct().filter(name -> !joints.contains(name)).forEach(joints::add);
    if (!names.contains(timedJoint)) {
      return;
    }
    long now = clock.getAsLong();
    long stamp = message.get("header").getNanos("stamp");
    long time = stamp == 0 ? now : stamp;
    // A message that repeats a stamp says nothing new.
    if (times.isEmpty() || time > times.getLast()) {
      times.add(time);
    }
    double age = Trajectories.seconds(now - stamp);
    if (stamp != 0 && (Double.isNaN(leastAge) || age < leastAge)) {
      leastAge = age;
    }
  }

  /** Every joint that has been named. */
  List<String> joints() {
    return joints;
  }

  /** The median of the seconds between messages; infinite if there were not two. */
  double period() {
    long[] gaps = new long[Math.max(0, times.size() - 1)];
    Arrays.setAll(gaps, i -> times.get(i + 1) - times.get(i));
    Arrays.sort(gaps);
    return gaps.length == 0
        ? Double.POSITIVE_INFINITY
        : Trajectories.seconds(gaps[gaps.length / 2]);
  }

  /** Seconds by which the publisher's clock is behind ours, delay included; NaN without stamps. */
  double clockLag() {
    return leastAge;
  }
}
