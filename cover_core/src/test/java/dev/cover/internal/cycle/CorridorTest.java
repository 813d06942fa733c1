package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Deviation;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.retiming.Tracking;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The wider gap that is proved for an arm without feed-forward. */
class CorridorTest {
  private static final StoredRoadmap ROADMAP =
      RoadmapBuilder.build(
          Fetching.read(Fetching.SCENE + "controller: {}\n"),
          BuildOptions.defaults().withTarget(0.5),
          BuildListener.SILENT);

  private final Scene scene = ROADMAP.scene();
  private final CycleLookup lookup =
      new CycleLookup(scene, (CycleRoadmap) ROADMAP.tasks().getFirst());
  private final List<Plan> plans = lookup.typicalPlans(12);

  @Test
  void thePostAndThePlinthAreAsFarAsItSaysAtEveryInstant() {
    FixedBody plinth = scene.tasks().getFirst().fixed().getLast();
    double widest = 0;
    double leastSurplus = Double.POSITIVE_INFINITY;
    for (Move move : plans.stream().flatMap(plan -> plan.moves().stream()).toList()) {
      CollisionChecker checker = checkerOf(move);
      double open = move.leadingEnds();
      double closed = move.trailingBegins();
      for (double t = 0; t < move.trajectory().duration(); t += 0.01) {
        double[] q = Trajectories.position(move.trajectory(), t);
        double gap = gapToPost(checker, q, move.state().object(0).xyzYaw());
        if (t > open && t < closed) {
          gap =
              Math.min(
                  gap, checker.gap(q, new PlacedObstacle("", plinth.shape(), plinth.X_WS(), 0)));
        }
        widest = Math.max(widest, move.timed().wideningAt(t));
        leastSurplus = Math.min(leastSurplus, gap - scene.clearance() - move.timed().wideningAt(t));
      }
    }
    assertThat(widest).isGreaterThan(0.02);
    assertThat(leastSurplus).isBetween(0.0, 0.01);
  }

  @Test
  void theTimingUsesItAndStaysInIt() {
    double furthest = 0;
    for (Move move : plans.stream().flatMap(plan -> plan.moves().stream()).toList()) {
      Plant plant = Plant.of(move.arm());
      for (Move part :
          List.of(
              move, move.reversed(), move.from(0.4 * move.trajectory().duration()).orElseThrow())) {
        assertThat(Tracking.use(plant, part.timed())).isLessThan(1.02 * Retimer.CLEARANCE_FRACTION);
      }
      furthest = Math.max(furthest, Tracking.deviation(plant, move.trajectory()));
    }
    assertThat(furthest).isGreaterThan(2 * scene.clearance());
  }

  @Test
  void theGuardStopsForAPostThatKeepsTheClearanceButStandsInIt() {
    SplittableRandom random = new SplittableRandom(1);
    Movable post = scene.movable().getFirst();
    int inside = 0;
    for (Plan plan : plans) {
      Move carry = plan.moves().get(1);
      CollisionChecker checker = checkerOf(carry);
      for (int trial = 0; trial < 30; trial++) {
        double[] pose = post.region().sample(random);
        double least = Double.POSITIVE_INFINITY;
        boolean isInside = false;
        for (double t = 0; t < carry.trajectory().duration(); t += 0.03) {
          double surplus =
              gapToPost(checker, Trajectories.position(carry.trajectory(), t), pose)
                  - scene.clearance();
          least = Math.min(least, surplus);
          isInside |= surplus < carry.timed().wideningAt(t) - 1e-3;
        }
        if (isInside && least > 0.005) {
          inside++;
          assertThat(
                  new Guard(List.of(carry))
                      .check(carry.state().with(0, new SnappedPose(post, pose, 0)), 0, 0))
              .isPresent();
        }
      }
    }
    assertThat(inside).isGreaterThan(3);
  }

  @Test
  void aBrakeInItKnowsThatTheArmOvershoots() {
    Move reach = plans.getFirst().firstMove();
    Trajectory path = reach.trajectory();
    Deviation distance = new Deviation(reach.arm());
    double most = 0;
    for (double t = 0; t < path.duration(); t += 0.1) {
      Brake brake = Brake.from(Plant.of(reach.arm()), reach.timed(), t, Brake.DELIVERY_TIME);
      most =
          Math.max(
              most,
              distance.between(
                  Trajectories.position(path, brake.restingPlace()),
                  Trajectories.position(path, brake.furthestPlace())));
    }
    assertThat(most).isBetween(0.02, 0.15);
  }

  @Test
  void feedForwardIsStillQuicker() {
    double[] with = lookup.secondsWithFeedforward(12);
    assertThat(with).hasSameSizeAs(plans);
    assertThat(Arrays.stream(with).sum())
        .isLessThan(0.85 * plans.stream().mapToDouble(Plan::duration).sum());
  }

  private static CollisionChecker checkerOf(Move move) {
    return new CollisionChecker(World.of(new ArmShape(move.arm()), Task.ANY_TILT));
  }

  private double gapToPost(CollisionChecker checker, double[] q, double[] pose) {
    Movable post = scene.movable().getFirst();
    return checker.gap(q, PlacedObstacle.of(post, pose, 0)) - post.tolerance();
  }
}
