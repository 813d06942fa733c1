package dev.cover.internal.builder.cycle;

import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.World;
import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.StretchMaker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Finds the postures at the grasps and the releases at the spots, by inverse kinematics. */
final class PostureSampler {
  /** Tuning: the grid's spacing in metres, unless that gives a grasp more sites than this. */
  private static final double SPACING = 0.07;

  private static final int MAX_SITES = 96;

  /** Tuning: seeds tried for one pose, and solutions kept, no two nearer than so many radians. */
  private static final int SEEDS = 48;

  private static final int HASTY_SEEDS = 2;
  private static final int MAX_POSTURES = 8;
  private static final int MAX_RELEASES = 6;
  private static final double DISTINCT = 0.5;

  /** Tuning: what a radian costs beside the time, and a joint at its stop, in seconds. */
  private static final double RADIAN_COST = 0.1;

  private static final double STOP_COST = 0.5;

  /** Tuning: a joint within this share of its range of a stop pays part of that. */
  private static final double NEAR_STOP = 0.04;

  private final ContactRules rules;
  private final PickAndPlace job;
  private final Robot robot;
  private final Terminals terminals;
  private final Preparation preparation;
  private final long seed;

  /** Of the time that is left to prepare. */
  private final double share;

  PostureSampler(
      ContactRules rules, Terminals terminals, Preparation preparation, double share, long seed) {
    this.share = share;
    this.rules = rules;
    this.terminals = terminals;
    this.preparation = preparation;
    this.seed = seed;
    job = rules.job;
    robot = rules.robot();
  }

  /** For each grasp, spot and heading, a few configurations that are free of the fixed bodies. */
  List<CycleLibrary.Release> releases() {
    int spots = job.spots().size();
    return preparation
        .run(
            "releases",
            job.grasps().size() * spots,
            share / 2,
            (i, isHasty) -> releases(i / spots, i % spots, isHasty))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<CycleLibrary.Release> releases(int grasp, int spot, boolean isHasty) {
    PickAndPlace.Spot place = job.spots().get(spot);
    Contacts near = rules.at(job.place(), Poses.upright(place.pose(place.yaw().middle())));
    CollisionChecker checker =
        new CollisionChecker(
            World.of(rules.closing(job.grasps().get(grasp)), Task.ANY_TILT, near.fixed(0)));
    StretchMaker stretches = new StretchMaker(robot);
    SplittableRandom random = new SplittableRandom(seed + 1009L * grasp + spot);
    List<CycleLibrary.Release> releases = new ArrayList<>();
    for (double heading : place.headings(job.grasps().get(grasp))) {
      AffineTransformMatrix3D X_WT = job.grasps().get(grasp).X_WT(place.xyz(), heading);
      Predicate<double[]> isUsable =
          q ->
              checker.isFree(Curve.point(q))
                  && stretches.canFollow(q, X_WT, Vector3D.Unit.PLUS_Z, job.place().vertical())
                  && stretches.canFollow(
                      q, X_WT, StretchMaker.backwards(X_WT), job.place().alongTool());
      List<double[]> goals = terminals.goals().stream().map(Terminal::q).toList();
      for (PostureGrid.Posture posture :
          cheapest(
              solutions(_ -> X_WT, random, isHasty),
              q -> travel(q, goals),
              isUsable,
              MAX_RELEASES)) {
        releases.add(new CycleLibrary.Release(grasp, spot, heading, posture.q()));
      }
    }
    return releases;
  }

  /** At the grasps, wherever the object is picked. */
  PostureGrid grid(List<CycleLibrary.Release> releases) {
    return grid(job.pickRegion(rules.scene.movable()), terminals.starts(), releases, share);
  }

  /** The same wherever a movable support may have its spots. */
  PostureGrid placings() {
    return grid(job.placeRegion(rules.scene.movable()), terminals.goals(), List.of(), share / 2);
  }

  /** A posture costs its travel from some poses, and to the releases that suit it. */
  private PostureGrid grid(
      Region region, List<Terminal> poses, List<CycleLibrary.Release> releases, double time) {
    int[] divisions = new int[3];
    double spacing = SPACING;
    do {
      for (int c = 0; c < divisions.length; c++) {
        divisions[c] = Math.max(1, (int) Math.ceil(region.range(c).width() / spacing));
      }
      spacing *= 1.1;
    } while (divisions[0] * divisions[1] * divisions[2] > MAX_SITES);
    // Only the arm is checked, since the hand may be free elsewhere in the cell.
    Arm arm = rules.task.arm();
    List<String> hand = arm.parts().stream().filter(arm::isOnTool).map(Arm.Part::link).toList();
    Obstacles fixed =
        new Obstacles(
            rules.open.fixed(0).pieces().stream()
                .map(piece -> piece.easedBy(piece.clearance() + SPACING / 2).sparing(hand))
                .toList());
    World world = World.of(rules.empty, Task.ANY_TILT, fixed);
    int count = job.grasps().size() * PostureGrid.cellsPerGrasp(divisions);
    return new PostureGrid(
        region,
        divisions,
        preparation.run(
            "postures",
            count,
            time,
            (cell, isHasty) -> postures(cell, region, divisions, world, poses, releases, isHasty)));
  }

  private List<PostureGrid.Posture> postures(
      int cell,
      Region region,
      int[] divisions,
      World world,
      List<Terminal> poses,
      List<CycleLibrary.Release> releases,
      boolean isHasty) {
    double step = Math.TAU / PostureGrid.HEADINGS;
    double heading = cell % PostureGrid.HEADINGS * step;
    int[] site = new int[3];
    int rest = cell / PostureGrid.HEADINGS;
    for (int c = 2; c >= 0; c--) {
      site[c] = rest % divisions[c];
      rest /= divisions[c];
    }
    int number = rest;
    PickAndPlace.Grasp grasp = job.grasps().get(number);
    Region.Range yaws =
        new Region.Range(region.yaw().low() - 0.51 * step, region.yaw().high() + 0.51 * step);
    double[] turns =
        Arrays.stream(grasp.turns()).filter(turn -> yaws.holdsAngle(heading - turn)).toArray();
    List<double[]> ends =
        releases.stream()
            .filter(
                r ->
                    r.grasp() == number
                        && Arrays.stream(turns)
                            .anyMatch(
                                turn ->
                                    job.spots().get(r.spot()).yaw().holdsAngle(r.heading() - turn)))
            .map(CycleLibrary.Release::q)
            .toList();
    if (turns.length == 0) {
      return List.of();
    }
    SplittableRandom random = new SplittableRandom(~seed + 7919L * cell);
    DoubleFunction<AffineTransformMatrix3D> pose =
        spread -> {
          double[] xyz = new double[3];
          Arrays.setAll(
              xyz,
              c ->
                  region.range(c).low()
                      + region.range(c).width()
                          * (site[c] + 0.5 + spread * (random.nextDouble() - 0.5))
                          / divisions[c]);
          return grasp.X_WT(xyz, heading + spread * step * (random.nextDouble() - 0.5));
        };
    List<double[]> starts = poses.stream().map(Terminal::q).toList();
    CollisionChecker checker = new CollisionChecker(world);
    return cheapest(
        solutions(pose, random, isHasty),
        q -> travel(q, starts) + travel(q, ends),
        q -> checker.isFree(Curve.point(q)),
        MAX_POSTURES);
  }

  /**
   * Solutions from seeds ever further from a start.
   *
   * @param pose the tool's, given how far from the middle of its cell it may be, from 0 to 1. The
   *     middle may be out of reach while a corner is not
   */
  private List<double[]> solutions(
      DoubleFunction<AffineTransformMatrix3D> pose, SplittableRandom random, boolean isHasty) {
    int seeds = isHasty ? HASTY_SEEDS : SEEDS;
    InverseKinematics solver = new InverseKinematics(robot, 1e-7, 40);
    List<double[]> found = new ArrayList<>();
    for (int i = 0; i < seeds; i++) {
      double[] start = terminals.starts().get(i % terminals.starts().size()).q();
      double[] from =
          JointSpace.between(start, JointSpace.sample(robot, random), Math.min(1, 3.0 * i / seeds));
      solver
          .solve(pose.apply(i < seeds / 2 || found.size() >= MAX_POSTURES ? 0 : 1), from)
          .ifPresent(found::add);
    }
    return found;
  }

  private List<PostureGrid.Posture> cheapest(
      List<double[]> all,
      ToDoubleFunction<double[]> travel,
      Predicate<double[]> isUsable,
      int most) {
    List<PostureGrid.Posture> kept = new ArrayList<>();
    List<PostureGrid.Posture> sorted =
        all.stream()
            .map(q -> new PostureGrid.Posture(q, travel.applyAsDouble(q) + stopCost(q)))
            .sorted(Comparator.comparingDouble(PostureGrid.Posture::cost))
            .toList();
    for (PostureGrid.Posture posture : sorted) {
      if (kept.size() < most
          && kept.stream().allMatch(other -> JointSpace.distance(other.q(), posture.q()) > DISTINCT)
          && isUsable.test(posture.q())) {
        kept.add(posture);
      }
    }
    return kept;
  }

  private double travel(double[] q, List<double[]> ends) {
    return ends.stream()
        .mapToDouble(
            end -> JointSpace.cruiseTime(robot, q, end) + RADIAN_COST * JointSpace.distance(q, end))
        .min()
        .orElse(0);
  }

  private double stopCost(double[] q) {
    double cost = 0;
    for (int j = 0; j < q.length; j++) {
      Joint joint = robot.joints().get(j);
      double room =
          Math.min(q[j] - joint.lower(), joint.upper() - q[j]) / (joint.upper() - joint.lower());
      cost += STOP_COST * Math.max(0, 1 - room / NEAR_STOP);
    }
    return cost;
  }
}
