package dev.cover.internal.ros.node;

import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.ros.execution.ArmOwner;
import dev.cover.internal.ros.execution.Controller;
import dev.cover.internal.ros.execution.ControllerState;
import dev.cover.internal.ros.execution.Progress;
import dev.cover.internal.ros.execution.Statistics;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.OwnedMessage;
import dev.cover.internal.ros.rcl.Publisher;
import dev.cover.internal.ros.rcl.Qos;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Publishes the node's state on {@code /diagnostics}. */
final class Diagnostics {
  private static final int OK = 0;
  private static final int WARN = 1;

  private final String name;
  private final Publisher publisher;
  private final ArmOwner arm;
  private final Statistics statistics;
  private final WorldStateMonitor world;
  private final Controller controller;
  private final RosGripper gripper;

  private record Section(String title, int level, String message, Map<String, String> values) {}

  Diagnostics(
      Node node, ArmOwner arm, Statistics statistics, Controller controller, RosGripper gripper) {
    this.controller = controller;
    this.gripper = gripper;
    name = node.fullName().substring(1);
    publisher =
        node.createPublisher("diagnostic_msgs/msg/DiagnosticArray", "/diagnostics", Qos.DEFAULT);
    this.arm = arm;
    this.statistics = statistics;
    world = arm.world();
  }

  void publish() {
    LoadedRoadmap roadmap = arm.roadmap();
    Statistics.Summary summary = statistics.summary();
    List<Section> sections =
        List.of(roadmap(roadmap), poses(roadmap), requests(summary), motion(roadmap, summary));
    try (OwnedMessage array = publisher.newMessage()) {
      array.resize("status", sections.size()).get("header").setNanos("stamp", world.now());
      for (int i = 0; i < sections.size(); i++) {
        Section section = sections.get(i);
        Message status = array.at("status", i).setInt("level", section.level);
        status.setString("name", name + ": " + section.title).setString("message", section.message);
        status.setString("hardware_id", roadmap.scene().robot().name());
        status.resize("values", section.values.size());
        int index = 0;
        for (Map.Entry<String, String> entry : section.values.entrySet()) {
          Message pair = status.at("values", index++);
          pair.setString("key", entry.getKey()).setString("value", entry.getValue());
        }
      }
      publisher.publish(array);
    }
  }

  private static Section roadmap(LoadedRoadmap roadmap) {
    Map<String, String> values = new LinkedHashMap<>();
    for (TaskPlanner task : roadmap.tasks()) {
      Coverage coverage = task.lookup().taskRoadmap().coverage();
      values.put(task.name() + " coverage lower", Double.toString(coverage.lower()));
      values.put(task.name() + " coverage upper", Double.toString(coverage.upper()));
      if (coverage instanceof Coverage.Proved proved) {
        values.put(task.name() + " attainable", Double.toString(proved.attainable()));
        values.put(task.name() + " paths", Integer.toString(task.storedPlans().size()));
      }
    }
    return new Section("roadmap", OK, roadmap.scene().name(), values);
  }

  private Section poses(LoadedRoadmap roadmap) {
    Map<String, String> values = new LinkedHashMap<>();
    List<String> errors = new ArrayList<>();
    for (Movable obstacle : roadmap.scene().classes()) {
      String key = obstacle.className() + " age (s)";
      values.put(key, "unknown");
      try {
        values.put(key, Double.toString(Math.rint(world.age(obstacle) * 1e3) / 1e3));
        world.requireUsable(obstacle);
      } catch (RefusedException refusal) {
        errors.add(refusal.reason());
      }
    }
    return errors.isEmpty()
        ? new Section("poses", OK, "all fresh", values)
        : new Section("poses", WARN, String.join("; ", errors), values);
  }

  private static Section requests(Statistics.Summary summary) {
    Map<String, String> values = new LinkedHashMap<>();
    long refusals = 0;
    for (ResultCode code : ResultCode.values()) {
      long count = summary.codes().getOrDefault(code, 0L);
      values.put(code.label(), Long.toString(count));
      refusals += code == ResultCode.SOLVED ? 0 : count;
    }
    Histogram lookups = summary.lookupNanos();
    values.put("refusals", Long.toString(refusals));
    values.put("last refusal", summary.lastRefusal());
    values.put("lookup median (ns)", Long.toString(lookups.getValueAtPercentile(50)));
    values.put("lookup p99 (ns)", Long.toString(lookups.getValueAtPercentile(99)));
    values.put("lookup max (ns)", Long.toString(lookups.getMaxValue()));
    return new Section("requests", OK, "serving", values);
  }

  private Section motion(LoadedRoadmap roadmap, Statistics.Summary summary) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("greatest deviation (m)", Double.toString(summary.maxDeviation()));
    values.put("clearance (m)", Double.toString(roadmap.scene().clearance()));
    values.put("controller", channel());
    values.put("gripper", gripper.protocol().map(found -> found.grasp.type()).orElse("none"));
    ControllerState heard = controller.state();
    boolean isObserved =
        heard != null && world.clocks().steadyNow() - heard.heard() < TimeUnit.SECONDS.toNanos(1);
    values.put("controller state", isObserved ? "fresh" : "missing or stale");
    boolean isHeard = world.jointsIfKnown() != null;
    values.put("joint states", isHeard ? "fresh" : "missing or stale");
    values.put("holding", Boolean.toString(arm.isHolding()));
    Progress.Phase phase = arm.progress().map(Progress::phase).orElse(null);
    String state = phase == null ? "at rest" : phase.name().toLowerCase(Locale.ROOT);
    return new Section("motion", phase == Progress.Phase.BRAKING ? WARN : OK, state, values);
  }

  private String channel() {
    try {
      return controller.connect().name().toLowerCase(Locale.ROOT);
    } catch (RefusedException unheard) {
      return "none";
    }
  }
}
