package dev.cover.internal.report;

import dev.cover.internal.motion.Trajectory;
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
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of a task that picks and places. The page has no planner, so it carries the
 * lookup's answers for a few arrangements, each with the object at every cell of a {@link
 * FetchMap}.
 */
final class PageCycles {
  /** Tuning: these three trade detail for the page's size, which is about 1 kB for each cycle. */
  private static final int ARRANGEMENTS = 5;

  private static final int MAX_CELLS = 300;
  private static final double FRAME_SECONDS = 0.08;

  /** A slow step gets longer frames rather than more of them. */
  private static final int MAX_FRAMES = 40;

  private final CycleLookup lookup;
  private final CycleQuery query;
  private final PickAndPlace job;
  private final PageGeometry geometry;

  PageCycles(CycleLookup lookup, PageGeometry geometry) {
    this.lookup = lookup;
    this.geometry = geometry;
    query = lookup.newQuery();
    job = lookup.taskRoadmap().task().moves().getFirst();
  }

  /** {@code given} is an arrangement to show before the sampled ones, or else is empty. */
  Json json(List<double @Nullable []> given) {
    List<Json> arrangements = new ArrayList<>();
    if (!given.isEmpty()) {
      arrangements.add(arrangement("given", given));
    }
    SplittableRandom random = new SplittableRandom(1);
    List<Movable> movable = lookup.scene().movable();
    for (int i = 1; i <= ARRANGEMENTS; i++) {
      List<double @Nullable []> poses = new ArrayList<>();
      movable.forEach(obstacle -> poses.add(sample(obstacle.region(), random)));
      arrangements.add(arrangement("sample " + i, poses));
    }
    CycleRoadmap task = lookup.taskRoadmap();
    return new Json()
        .put("object", job.object())
        .put("solved", figure(task.coverage()))
        .put("graspable", figure(task.graspable()))
        .put("chain", PageGeometry.chain(lookup.scene().robot()))
        .put("empty", geometry.links(task.task().arm()))
        .put(
            "grasps",
            job.grasps().stream()
                .map(
                    grasp ->
                        new Json()
                            .put("name", grasp.name())
                            .put("closed", geometry.links(grasp.holding())))
                .toList())
        .put("spots", job.spots().stream().map(PickAndPlace.Spot::xyz).toList())
        .put("ranges", joints().stream().map(j -> new double[] {j.lower(), j.upper()}).toList())
        .put("isGiven", !given.isEmpty())
        .put("arrangements", arrangements);
  }

  private static Json figure(Coverage.Estimate estimate) {
    return new Json()
        .put("value", FigureFormat.about(estimate.value()))
        .put("sampled", FigureFormat.sampled(estimate));
  }

  /** Rounded, so that the page's command is short. */
  private static double[] sample(Region region, SplittableRandom random) {
    double[] pose = region.sample(random);
    Arrays.setAll(
        pose,
        c ->
            Math.clamp(
                Math.rint(pose[c] * 1e3) / 1e3, region.range(c).low(), region.range(c).high()));
    return pose;
  }

  private Json arrangement(String name, List<double @Nullable []> poses) {
    FetchMap map = FetchMap.of(query, poses, MAX_CELLS);
    return new Json()
        .put("name", name)
        .put("poses", poses)
        .put("own", answer(query.askAmong(poses)).put("pose", poses.get(job.object())))
        .put("cellSize", new double[] {map.depth(), map.width()})
        .put(
            "cells",
            map.cells().stream()
                .map(cell -> answer(cell.answer()).put("pose", cell.pose()))
                .toList());
  }

  private Json answer(Answer answer) {
    Json json = new Json().put("status", answer.status().label());
    Plan plan = answer.plan();
    if (plan == null) {
      return json.put("message", answer.message());
    }
    Plan.Transfer transfer = plan.transfers().getFirst();
    return json.put(
            "message",
            "from %s to %s with grasp %s and spot %s"
                .formatted(
                    plan.start(), plan.goal(), transfer.held().grasp().name(), transfer.spot()))
        .put("grasp", job.grasps().indexOf(transfer.held().grasp()))
        .put("steps", plan.moves().stream().map(this::step).toList());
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
        .put("seconds", Math.rint(trajectory.duration() * 1e3) / 1e3)
        .put("frames", Base64.getEncoder().encodeToString(bytes.array()));
  }

  private List<Joint> joints() {
    return lookup.scene().robot().joints();
  }
}
