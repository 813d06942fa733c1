package dev.cover.internal.ros.planning;

import dev.cover.internal.query.Query;
import dev.cover.internal.query.Signatures;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A lookup of the stored paths in the other direction, for obstacles that are already placed. */
final class ReverseLookup {
  private final TaskPlanner task;
  private final TaskRoadmap taskRoadmap;
  private final List<long[]> signatures = new ArrayList<>();

  ReverseLookup(TaskPlanner task, Query query) {
    this.task = task;
    taskRoadmap = task.lookup().taskRoadmap();
    for (int i = 0; i < task.scene().movable().size(); i++) {
      signatures.add(query.signature(i));
    }
  }

  /** The number of the quickest free path between the arm's goal and one of the named starts. */
  int solve(double @Nullable [] q, List<String> startNames) throws RefusedException {
    List<Integer> ends = startsNamed(startNames);
    List<Integer> beginnings = goalsAt(q);
    for (int r = 0; r < taskRoadmap.paths().size(); r++) {
      StoredPath path = taskRoadmap.paths().get(r);
      if (beginnings.contains(path.goal())
          && ends.contains(path.start())
          && blockers(r).isEmpty()) {
        return r;
      }
    }
    refuseIfAllBlocked(
        beginnings, taskRoadmap.goals(), taskRoadmap.goalBit(0), ResultCode.START_BLOCKED);
    refuseIfAllBlocked(
        ends, taskRoadmap.starts(), taskRoadmap.startBit(0), ResultCode.GOALS_BLOCKED);
    Set<String> causes = new LinkedHashSet<>();
    for (int r = 0; r < taskRoadmap.paths().size(); r++) {
      if (beginnings.contains(taskRoadmap.paths().get(r).goal())) {
        causes.addAll(blockers(r));
      }
    }
    throw new RefusedException(
        ResultCode.UNCOVERED,
        causes.isEmpty()
            ? "no stored path leads back from here"
            : "every stored path back may be blocked by " + String.join(" or ", causes));
  }

  private List<Integer> startsNamed(List<String> names) throws RefusedException {
    List<String> known = taskRoadmap.starts().stream().map(Terminal::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw RefusedException.of(
            ResultCode.INVALID,
            "unknown goal '%s': in reverse, %s ends at %s",
            name,
            task.name(),
            new LinkedHashSet<>(known));
      }
    }
    return IntStream.range(0, known.size())
        .filter(start -> names.isEmpty() || names.contains(known.get(start)))
        .boxed()
        .toList();
  }

  private List<Integer> goalsAt(double @Nullable [] q) throws RefusedException {
    List<Terminal> goals = taskRoadmap.goals();
    List<Integer> near =
        IntStream.range(0, goals.size())
            .filter(goal -> q == null || task.isWithinClearance(q, goals.get(goal).q(), 0))
            .boxed()
            .toList();
    if (q != null && near.isEmpty()) {
      Terminal nearest =
          Collections.min(
              goals, Comparator.comparingDouble(goal -> task.deviation().between(q, goal.q())));
      throw RefusedException.of(
          ResultCode.NOT_AT_START,
          "the arm is not at any goal of %s: %s",
          task.name(),
          task.whyNotNear(q, nearest.q(), 0, "the nearest, " + nearest.name()));
    }
    return near;
  }

  private void refuseIfAllBlocked(
      List<Integer> chosen, List<Terminal> terminals, int firstBit, ResultCode code)
      throws RefusedException {
    Set<String> causes = new LinkedHashSet<>();
    for (int terminal : chosen) {
      List<String> blockers = blockers(firstBit + terminal);
      if (blockers.isEmpty()) {
        return;
      }
      causes.add(blockers.getFirst() + " blocks " + terminals.get(terminal).name());
    }
    throw new RefusedException(code, String.join("; ", causes));
  }

  private List<String> blockers(int bit) {
    return IntStream.range(0, signatures.size())
        .filter(i -> Signatures.has(signatures.get(i), bit))
        .mapToObj(i -> task.scene().movable().get(i).name())
        .toList();
  }
}
