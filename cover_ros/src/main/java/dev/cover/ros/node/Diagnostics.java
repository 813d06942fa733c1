package dev.cover.ros.node;

import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.Placement;
import dev.cover.internal.scene.Movable;
import dev.cover.ros.execution.Controller;
import dev.cover.ros.execution.ControllerState;
import dev.cover.ros.execution.Coordinator;
import dev.cover.ros.execution.Progress;
import dev.cover.ros.execution.Senses;
import dev.cover.ros.execution.Statistics;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.planning.Placements;
import dev.cover.ros.planning.Planner;
import dev.cover.ros.planning.TaskPlanner;
import dev.cover.ros.rcl.Message;
import dev.cover.ros.rcl.Node;
import dev.cover.ros.rcl.OwnedMessage;
import dev.cover.ros.rcl.Publisher;
import dev.cover.ros.rcl.Qos;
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
  private final Coordinator coordinator;
  private final Senses senses;
  private final Controller controller;

  private record Section(String title, int level, String message, Map<String, String> values) {}

  Diagnostics(Node node, Coordinator coordinator, Senses senses, Controller controller) {
    this.controller = controller;
    name = node.fullName().substring(1);
    publisher =
        node.createPublisher("diagnostic_msgs/msg/DiagnosticArray", "/diagnostics", Qos.DEFAULT);
    this.coordinator = coordinator;
    this.senses = senses;
  }

  void publish() {
    Planner planner = coordinator.planner();
    Statistics.Summary summary = coordinator.statistics().summary();
    List<Section> sections =
        List.of(roadmap(planner), poses(planner), requests(summary), motion(planner, summary));
    try (OwnedMessage array = publisher.newMessage()) {
      array.resize("status", sections.size()).get("header").setNanos("stamp", senses.now());
      for (int i = 0; i < sections.size(); i++) {
        Section section = sections.get(i);
        Message status = array.at("status", i).setInt("level", section.level);
        status.setString("name", name + ": " + section.title).setString("message", section.message);
        status.setString("hardware_id", planner.scene().robot().name());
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

  private static Section roadmap(Planner planner) {
    Map<String, String> values = new LinkedHashMap<>();
    for (TaskPlanner task : planner.tasks()) {
      Coverage coverage = task.lookup().roadmap().coverage();
      values.put(task.name() + " coverage lower", Double.toString(coverage.lower()));
      values.put(task.name() + " coverage upper", Double.toString(coverage.upper()));
      values.put(task.name() + " attainable", Double.toString(coverage.attainable()));
      values.put(task.name() + " paths", Integer.toString(task.courses().size()));
    }
    return new Section("roadmap", OK, planner.scene().name(), values);
  }

  private Section poses(Planner planner) {
    Map<String, String> values = new LinkedHashMap<>();
    List<String> errors = new ArrayList<>();
    for (Movable obstacle : planner.scene().movable()) {
      String key = obstacle.name() + " age (s)";
      values.put(key, "unknown");
      try {
        values.put(key, Double.toString(Math.rint(senses.age(obstacle.name()) * 1e3) / 1e3));
        Placements.set(new Placement(obstacle), senses.perceived(obstacle.name()));
      } catch (Refusal refusal) {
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
    for (Verdict verdict : Verdict.values()) {
      long count = summary.verdicts().getOrDefault(verdict, 0L);
      values.put(verdict.label(), Long.toString(count));
      refusals += verdict == Verdict.SOLVED ? 0 : count;
    }
    Histogram lookups = summary.lookupNanos();
    values.put("refusals", Long.toString(refusals));
    values.put("last refusal", summary.lastRefusal());
    values.put("lookup median (ns)", Long.toString(lookups.getValueAtPercentile(50)));
    values.put("lookup p99 (ns)", Long.toString(lookups.getValueAtPercentile(99)));
    values.put("lookup max (ns)", Long.toString(lookups.getMaxValue()));
    return new Section("requests", OK, "serving", values);
  }

  private Section motion(Planner planner, Statistics.Summary summary) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("greatest deviation (m)", Double.toString(summary.maxDeviation()));
    values.put("clearance (m)", Double.toString(planner.scene().clearance()));
    values.put("controller", channel());
    ControllerState heard = controller.state();
    boolean isObserved =
        heard != null && senses.clocks().steadyNow() - heard.heard() < TimeUnit.SECONDS.toNanos(1);
    values.put("controller state", isObserved ? "fresh" : "missing or stale");
    boolean isHeard = senses.jointsIfKnown(planner.tasks().getFirst()) != null;
    values.put("joint states", isHeard ? "fresh" : "missing or stale");
    Progress.Phase phase = coordinator.progress().map(Progress::phase).orElse(null);
    String state = phase == null ? "at rest" : phase.name().toLowerCase(Locale.ROOT);
    return new Section("motion", phase == Progress.Phase.BRAKING ? WARN : OK, state, values);
  }

  private String channel() {
    try {
      return controller.connect().name().toLowerCase(Locale.ROOT);
    } catch (Refusal unheard) {
      return "none";
    }
  }
}
