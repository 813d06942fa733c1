package dev.cover.internal.audit;

import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Asks a roadmap about many arrangements, and checks every answer and every stored path. */
public final class Audit {
  private final Scene scene;
  private final PathRoadmap taskRoadmap;

  private Audit(Scene scene, PathRoadmap taskRoadmap) {
    this.scene = scene;
    this.taskRoadmap = taskRoadmap;
  }

  /**
   * The tasks share the arrangements evenly, but one that picks and places takes no more than
   * {@link CycleAuditor#MAX_ARRANGEMENTS}. It uses every core; the seed decides the result.
   */
  public static Findings of(StoredRoadmap data, long arrangements, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Findings findings = Findings.NONE;
    int tasks = data.tasks().size();
    for (int t = 0; t < tasks; t++) {
      findings =
          findings.plus(run(data.scene(), data.tasks().get(t), (arrangements + t) / tasks, random));
    }
    return findings;
  }

  private static Findings run(
      Scene scene, TaskRoadmap task, long arrangements, SplittableRandom random) {
    Findings all =
        switch (task) {
          case CycleRoadmap cycles -> CycleAuditor.ask(scene, cycles, arrangements, random);
          case PathRoadmap paths -> new Audit(scene, paths).askAndReplay(arrangements, random);
        };
    String place = scene.name() + ", task '" + task.task().name() + "': ";
    return new Findings(
        all.arrangements(),
        all.nearBorders(),
        all.solved(),
        all.blocked(),
        all.paths(),
        all.minSlack(),
        all.violations().stream().map(place::concat).toList());
  }

  private Findings askAndReplay(long arrangements, SplittableRandom random) {
    QueryAuditor auditor = new QueryAuditor(scene, taskRoadmap, random);
    Findings asked = auditor.ask(arrangements);
    return IntStream.range(0, taskRoadmap.paths().size())
        .parallel()
        .mapToObj(path -> check(path, auditor.claims.get(path)))
        .toList()
        .stream()
        .reduce(asked, Findings::plus);
  }

  private Findings check(int path, List<QueryAuditor.Claim> claims) {
    StoredPath storedPath = taskRoadmap.paths().get(path);
    Spline spline = new Spline(storedPath.trajectory());
    SampledMotion motion = new SampledMotion(taskRoadmap.task().arm(), spline.configurations());
    List<String> faults = new ArrayList<>();
    spline
        .fault(
            scene.robot(),
            taskRoadmap.starts().get(storedPath.start()).q(),
            taskRoadmap.goals().get(storedPath.goal()).q())
        .ifPresent(faults::add);
    if (!(motion.selfSlack() > 0)) {
      faults.add("the arm comes too near itself");
    }
    if (motion.tilt() > taskRoadmap.task().maxTilt()) {
      faults.add("it tilts the held object by " + motion.tilt() + " rad");
    }
    taskRoadmap.task().fixed().stream()
        .filter(body -> !(motion.slack(body, scene.clearance()) > 0))
        .forEach(body -> faults.add("it comes too near " + body.name()));
    double[] slacks =
        claims.parallelStream()
            .mapToDouble(claim -> motion.slack(claim.obstacle(), claim.pose(), scene.clearance()))
            .toArray();
    for (int i = 0; i < slacks.length; i++) {
      if (!(slacks[i] > 0)) {
        faults.add(
            "it is called free, but has a slack of %s m to %s at %s"
                .formatted(
                    slacks[i],
                    claims.get(i).obstacle().name(),
                    Arrays.toString(claims.get(i).pose())));
      }
    }
    double least = Arrays.stream(slacks).min().orElse(Double.POSITIVE_INFINITY);
    return new Findings(
        0, 0, 0, 0, 1, least, faults.stream().map(fault -> "path " + path + ": " + fault).toList());
  }
}
