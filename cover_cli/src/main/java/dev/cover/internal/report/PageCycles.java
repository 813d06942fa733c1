package dev.cover.internal.report;

import dev.cover.Status;
import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.query.FetchMap;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.scene.Arrangements;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Task;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of a task that picks and places. The page has no planner, so it carries the
 * lookup's answers for a few arrangements, of a job, or of a cycle with its object at every cell of
 * a {@link FetchMap}.
 */
final class PageCycles {
  /** Tuning: these three trade detail for the page's size, which is about 1 kB for each cycle. */
  private static final int ARRANGEMENTS = 5;

  private static final int MAX_CELLS = 300;
  private static final double FRAME_SECONDS = 0.08;

  /** A slow step gets longer frames rather than more of them. */
  private static final int MAX_FRAMES = 40;

  /**
   * Tuning: a job has no map, so it can show more arrangements, and its causes come from more
   * still.
   */
  private static final int JOB_ARRANGEMENTS = 12;

  private static final int JOBS_ASKED = 200;
  private static final int MAX_CAUSES = 8;

  private final CycleLookup lookup;
  private final CycleQuery query;
  private final Task task;
  private final List<PickAndPlace.Grasp> grasps;
  private final PageGeometry geometry;

  PageCycles(CycleLookup lookup, PageGeometry geometry) {
    this.lookup = lookup;
    this.geometry = geometry;
    query = lookup.newQuery();
    task = lookup.taskRoadmap().task();
    grasps = task.moves().stream().flatMap(move -> move.grasps().stream()).toList();
  }

  /** {@code given} is an arrangement to show before the sampled ones, or else is empty. */
  Json json(List<double @Nullable []> given) {
    List<Json> arrangements = new ArrayList<>();
    if (!given.isEmpty()) {
      arrangements.add(arrangement("given", given));
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 1; i <= (task.choosesObjects() ? JOB_ARRANGEMENTS : ARRANGEMENTS); i++) {
      arrangements.add(arrangement("sample " + i, sample(random)));
    }
    CycleRoadmap roadmap = lookup.taskRoadmap();
    return new Json()
        .put("object", task.moves().getFirst().object())
        .put("isJob", task.choosesObjects())
        .put("solved", figure(roadmap.coverage()))
        .put("graspable", figure(roadmap.graspable()))
        .put("moved", FigureFormat.about(roadmap.moved()))
        .put("asked", JOBS_ASKED)
        .put("causes", task.choosesObjects() ? causes(random) : List.of())
        .put("chain", PageGeometry.chain(lookup.scene().robot()))
        .put("empty", geometry.links(task.arm()))
        .put(
            "grasps",
            grasps.stream()
                .map(
                    grasp ->
                        new Json()
                            .put("name", grasp.name())
                            .put("closed", geometry.links(grasp.holding())))
                .toList())
        .put(
            "spots",
            task.moves().stream()
                .flatMap(move -> move.spots().stream())
                .map(PickAndPlace.Spot::xyz)
                .toList())
        .put("ranges", joints().stream().map(j -> new double[] {j.lower(), j.upper()}).toList())
        .put("isGiven", !given.isEmpty())
        .put("arrangements", arrangements);
  }

  private static Json figure(Coverage.Estimate estimate) {
    return new Json()
        .put("value", FigureFormat.about(estimate.value()))
        .put("sampled", FigureFormat.sampled(estimate));
  }

  /** Why objects are left, with the commonest cause first. */
  private List<Json> causes(SplittableRandom random) {
    Map<String, Integer> counts = new TreeMap<>();
    for (int i = 0; i < JOBS_ASKED; i++) {
      Answer answer = query.askAmong(sample(random));
      for (Outcome.Left left :
          answer.status() == Status.SOLVED ? List.<Outcome.Left>of() : answer.left()) {
        counts.merge(left.pose().obstacle().className() + ": " + left.cause(), 1, Integer::sum);
      }
    }
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .limit(MAX_CAUSES)
        .map(cause -> new Json().put("text", cause.getKey()).put("objects", cause.getValue()))
        .toList();
  }

  /** Rounded, so that the page's command is short. What stands outside its region is on a spot. */
  private List<double @Nullable []> sample(SplittableRandom random) {
    List<double @Nullable []> poses = Arrangements.sample(lookup.scene(), task, random);
    for (int i = 0; i < poses.size(); i++) {
      double[] pose = poses.get(i);
      for (int c = 0; pose != null && c < pose.length; c++) {
        Region.Range range = lookup.scene().movable().get(i).region().range(c);
        double rounded = Math.rint(pose[c] * 1e4) / 1e4;
        boolean isWithin = range.low() <= pose[c] && pose[c] <= range.high();
        pose[c] = isWithin ? Math.clamp(rounded, range.low(), range.high()) : rounded;
      }
    }
    return poses;
  }

  private Json arrangement(String name, List<double @Nullable []> poses) {
    FetchMap map =
        task.choosesObjects()
            ? new FetchMap(0, 0, List.of())
            : FetchMap.of(query, poses, MAX_CELLS);
    return new Json()
        .put("name", name)
        .put("poses", poses)
        .put("own", answer(query.askAmong(poses)))
        .put("cellSize", new double[] {map.depth(), map.width()})
        .put(
            "cells",
            map.cells().stream()
                .map(cell -> answer(cell.answer()).put("pose", cell.pose()))
                .toList());
  }

  private Json answer(Answer answer) {
    Json json =
        new Json()
            .put("status", answer.status().label())
            .put(
                "left",
                answer.left().stream()
                    .map(left -> left.pose().obstacle().name() + " is left: " + left.message())
                    .toList());
    Plan plan = answer.plan();
    if (plan == null) {
      return json.put("message", answer.isRefusal() ? answer.message() : "nothing is to be moved");
    }
    List<Plan.Transfer> transfers = plan.transfers();
    Plan.Transfer first = transfers.getFirst();
    String how =
        task.choosesObjects()
            ? "%s moved in %s s of motion at full speed"
                .formatted(transfers.size(), Math.round(plan.duration()))
            : "grasp %s and spot %s".formatted(first.held().grasp().name(), first.spot());
    return json.put("message", "from %s to %s with %s".formatted(plan.start(), plan.goal(), how))
        .put(
            "transfers",
            IntStream.range(0, transfers.size())
                .mapToObj(n -> transfer(plan.grips().get(2 * n), plan.grips().get(2 * n + 1)))
                .toList())
        .put("steps", plan.moves().stream().map(this::step).toList());
  }

  private Json transfer(Grip grasp, Grip release) {
    return new Json()
        .put("object", grasp.load().object())
        .put("pose", grasp.standing().xyzYaw())
        .put("grasp", grasps.indexOf(grasp.load().grasp()))
        .put("isGone", release.isAtChute());
  }

  /** Each joint at even steps of time, as a big-endian 16-bit fraction of its range. */
  private Json step(Move move) {
    Trajectory trajectory = move.trajectory();
    int frames = Math.clamp(Math.round(trajectory.duration() / FRAME_SECONDS), 1, MAX_FRAMES);
    ByteBuffer bytes = ByteBuffer.allocate(Character.BYTES * (frames + 1) * joints().size());
    for (int frame = 0; frame <= frames; frame++) {
      double[] q = Trajectories.position(trajectory, trajectory.duration() * frame / frames);
      for (int j = 0; j < q.length; j++) {
        Joint joint = joints().get(j);
        double fraction = (q[j] - joint.lower()) / (joint.upper() - joint.lower());
        bytes.putChar((char) Math.round(fraction * Character.MAX_VALUE));
      }
    }
    return new Json()
        .put("name", move.name())
        .put("seconds", Math.rint(trajectory.duration() * 1e3) / 1e3)
        .put("frames", Base64.getEncoder().encodeToString(bytes.array()));
  }

  private List<Joint> joints() {
    return lookup.scene().robot().joints();
  }
}
