package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.BadInputException;
import dev.cover.Cycle;
import dev.cover.Planner;
import dev.cover.Roadmap;
import dev.cover.Status;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of a cycle, measured at instants of the trajectories that are sent. */
class CyclePlannerTest {
  private static final double TICK = 0.004;

  private final StoredRoadmap roadmap = Fetching.roadmap();
  private final Scene scene = roadmap.scene();
  private final CycleRoadmap task = (CycleRoadmap) roadmap.tasks().getFirst();
  private final CycleQuery query = queryOf(roadmap);
  private final TaskRules rules = query.lookup().rules();
  private final Kinematics kinematics = new Kinematics(scene.robot());

  private static CycleQuery queryOf(StoredRoadmap roadmap) {
    return new CycleLookup(roadmap.scene(), (CycleRoadmap) roadmap.tasks().getFirst()).newQuery();
  }

  private static Answer ask(CycleQuery query, double[] post, double[] brick) {
    query.question().obstacle(0).set(post[0], post[1], post[2]);
    query.question().obstacle(1).set(brick[0], brick[1], brick[2], brick[3]);
    return query.ask();
  }

  private static Plan cycle(CycleQuery query, double[] post, double[] brick) {
    return ask(query, post, brick).plan();
  }

  private static double[] post(double x, double y) {
    return new double[] {x, y, 0.125, 0};
  }

  private static double[] brick(double yaw) {
    return new double[] {0.5, 0.1, 0.03, yaw};
  }

  private static double[] at(Move step, double time) {
    return Trajectories.position(step.trajectory(), time);
  }

  private AffineTransformMatrix3D tool(Move step, double time) {
    return kinematics.toolPose(at(step, time));
  }

  private static void assertSamePose(AffineTransformMatrix3D one, AffineTransformMatrix3D other) {
    assertThat(one.toArray()).containsExactly(other.toArray(), within(1e-4));
  }

  @Test
  void everyAnswerKeepsEveryRule() {
    SplittableRandom random = new SplittableRandom(5);
    int solved = 0;
    for (int i = 0; i < 25; i++) {
      CycleQuestion question = CycleQuestion.sample(rules, 1, 1, random);
      double[] post = question.objects().get(0).xyzYaw();
      double[] brick = question.objects().get(1).xyzYaw();
      Plan cycle = cycle(query, post, brick);
      if (cycle != null) {
        solved++;
        checkPoses(cycle, brick);
        checkStep(cycle.moves().get(0), post, brick);
        checkStep(cycle.moves().get(1), post, brick);
        checkStep(cycle.moves().get(2), post, new double[] {0.3, -0.45, 0.13, 0.3});
      }
    }
    assertThat(solved).isGreaterThan(12);
  }

  /** The brick looks the same half a turn round, but its grasps and its spot do not. */
  private void checkPoses(Plan cycle, double[] brick) {
    Move carry = cycle.moves().get(1);
    Held held = carry.state().held();
    assertSamePose(tool(carry, 0), Poses.upright(brick).multiply(held.grasp().X_OT()));
    assertSamePose(
        tool(carry, carry.trajectory().duration()).multiply(held.X_TO()),
        Poses.upright(new double[] {0.3, -0.45, 0.13, 0.3}));
    double[] q = task.starts().getFirst().q();
    for (Move step : cycle.moves()) {
      assertThat(at(step, 0)).containsExactly(q, within(1e-9));
      assertThat(LimitChecker.violation(scene.robot(), step.trajectory())).isEmpty();
      q = at(step, step.trajectory().duration());
    }
    assertThat(q).containsExactly(task.goals().getFirst().q(), within(1e-9));
  }

  private void checkStep(Move step, double[] post, double[] standing) {
    double duration = step.trajectory().duration();
    double leadingEnds = step.leadingEnds();
    double trailingBegins = step.trailingBegins();
    CollisionChecker checker =
        new CollisionChecker(World.of(new ArmShape(step.arm()), Task.ANY_TILT));
    assertThat(
            tool(step, leadingEnds).apply(Vector3D.ZERO).getZ()
                - tool(step, 0).apply(Vector3D.ZERO).getZ())
        .isCloseTo(step.leading().metres(), within(1e-4));
    assertThat(
            tool(step, trailingBegins).apply(Vector3D.ZERO).getZ()
                - tool(step, duration).apply(Vector3D.ZERO).getZ())
        .isCloseTo(step.trailing().metres(), within(1e-4));
    for (double t = TICK; t < duration; t += TICK) {
      double[] q = at(step, t);
      boolean isNear = t < leadingEnds || t > trailingBegins;
      assertThat(q).as("it does not stop").isNotEqualTo(at(step, t - TICK));
      assertThat(checker.gap(q, PlacedObstacle.of(scene.movable().get(0), post, 0)))
          .isGreaterThan(0.006 + 0.004);
      if (step.state().held() != null) {
        assertThat(-tool(step, t).toArray()[10]).isGreaterThan(Math.cos(0.08));
      } else {
        assertThat(checker.gap(q, PlacedObstacle.of(scene.movable().get(1), standing, 0)))
            .isGreaterThan(isNear ? 0.002 : 0.008);
      }
      if (isNear) {
        AffineTransformMatrix3D X_ET =
            tool(step, t < leadingEnds ? 0 : duration).inverse().multiply(tool(step, t));
        double[] off = X_ET.toArray();
        assertThat(Math.hypot(off[3], off[7])).isLessThan(1e-3);
        assertThat((off[0] + off[5] + off[10] - 1) / 2).isGreaterThan(Math.cos(0.01));
      } else {
        FixedBody plinth = task.task().fixed().getLast();
        assertThat(checker.gap(q, new PlacedObstacle("", plinth.shape(), plinth.X_WS(), 0)))
            .isGreaterThan(0.006);
      }
    }
  }

  @Test
  void shortcutsMakeCyclesQuickerAndLoseNone() {
    SplittableRandom random = new SplittableRandom(7);
    CyclePlanner onRoutes =
        new CyclePlanner(rules, task.starts(), task.goals(), task.libraries(), Timing.ROUGH);
    CyclePlanner planner = query.lookup().newPlanner();
    double before = 0;
    double after = 0;
    for (int i = 0; i < 60; i++) {
      CycleQuestion question = CycleQuestion.sample(rules, 1, 1, random);
      Plan slow = onRoutes.plan(question).plan();
      if (slow != null) {
        before += slow.duration();
        after += planner.plan(question).plan().duration();
      }
    }
    assertThat(after).isPositive().isLessThan(0.95 * before);
  }

  @Test
  void otherCandidatesAreTriedOnlyAfterACarryThatIsADetour() {
    assertThat(carriesSought(false)).isEqualTo(1);
    assertThat(carriesSought(true)).isEqualTo(2);
  }

  private int carriesSought(boolean isFirstADetour) {
    Router stored = new StoredRoutes(scene.robot(), task.libraries().getFirst().routes());
    double[] home = task.starts().getFirst().q();
    double[] aside = home.clone();
    aside[0] += 2;
    int[] carries = {0};
    Router router =
        new Router() {
          @Override
          public <T extends Target> Optional<Way<T>> join(
              Trip trip, Passage passage, double[] from, Targets<T> targets) {
            Optional<Way<T>> found = stored.join(trip, passage, from, targets);
            return trip == Trip.CARRY && carries[0]++ == 0 && isFirstADetour
                ? found.map(
                    way ->
                        new Way<>(
                            List.of(from, home, aside, way.waypoints().getLast()), way.target()))
                : found;
          }
        };
    CycleQuestion question =
        CycleQuestion.sample(rules, 1, 1, new SplittableRandom(1)).without(List.of("post"));
    assertThat(
            query
                .lookup()
                .newPlanner()
                .plan(question, List.of(router), WorkBound.ONE_SEARCH)
                .plan())
        .isNotNull();
    return carries[0];
  }

  @Test
  void aBuildThatIsEndedWhileItFindsPosturesStillGivesARoadmap() {
    List<String> warnings = new ArrayList<>();
    BuildListener listener =
        new BuildListener() {
          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    CycleRoadmap cut =
        (CycleRoadmap)
            RoadmapBuilder.build(
                    scene, BuildOptions.defaults().withInterrupted(() -> true), listener)
                .tasks()
                .getFirst();

    assertThat(cut.sum(CycleLibrary::postureCount))
        .isBetween(1, task.sum(CycleLibrary::postureCount) / 3);
    assertThat(cut.stopReason()).isEqualTo(StopReason.INTERRUPTED);
    assertThat(warnings).anyMatch(warning -> warning.contains("no time to find all its postures"));
  }

  @Test
  void theCoverageHoldsWhatLookupsGive() {
    SplittableRandom random = new SplittableRandom(6);
    CyclePlanner planner = query.lookup().newPlanner();
    List<Outcome> results =
        Stream.generate(() -> planner.plan(CycleQuestion.sample(rules, 1, 1, random)))
            .limit(600)
            .toList();
    long solved = results.stream().filter(result -> result.plan() != null).count();
    Coverage.Estimate claimed = task.coverage();
    assertThat(solved / 600.0).isBetween(claimed.lower(), claimed.upper());
    assertThat((double) solved)
        .isGreaterThan(0.95 * results.stream().filter(Outcome::isGraspable).count());
  }

  @Test
  void aBuildIsRepeatableAndItsFileAnswersAlike(@TempDir Path folder) throws IOException {
    RoadmapFile.write(roadmap, folder.resolve("one"));
    RoadmapFile.write(Fetching.build(Fetching.SCENE, 3), folder.resolve("three"));
    assertThat(Files.mismatch(folder.resolve("one"), folder.resolve("three"))).isEqualTo(-1);

    CycleQuery loaded = queryOf(RoadmapFile.read(folder.resolve("one")));
    for (double yaw = -3; yaw < 3; yaw += 0.5) {
      ask(loaded, post(0.42, -0.2), brick(yaw));
    }
    Plan fresh = cycle(query, post(0.4, -0.15), brick(1));
    Plan afterOthers = cycle(loaded, post(0.4, -0.15), brick(1));
    for (int i = 0; i < 3; i++) {
      assertThat(afterOthers.moves().get(i).trajectory())
          .usingRecursiveComparison()
          .isEqualTo(fresh.moves().get(i).trajectory());
    }
  }

  @Test
  void aRefusalNamesItsCause() {
    Answer blocked = ask(query, post(0.5, 0.18), brick(0));
    assertThat(blocked.status()).isEqualTo(Status.UNCOVERED);
    assertThat(blocked.message())
        .contains(
            "grasp above, the hand is blocked by post",
            "grasp turned, the hand is blocked by post");
    assertThat(ask(query, post(0.6, -0.2), new double[] {0.6, 0.1, 0.03, 0}).status())
        .isEqualTo(Status.OUT_OF_REGION);
    assertThat(ask(query, post(0.6, Double.NaN), brick(0)).status()).isEqualTo(Status.INVALID);
    query.question().obstacle(0).setAbsent();
    query.question().obstacle(1).setAbsent();
    assertThat(query.ask().message()).contains("brick is absent");
  }

  @Test
  void anObjectBeyondTheArmIsOutOfReach() {
    CycleQuery wide =
        queryOf(
            Fetching.build(
                Fetching.SCENE
                    .replace("x: [0.46, 0.52]", "x: [0.7, 0.98]")
                    .replace("yaw: [-3.1416, 3.1416]", "yaw: 0"),
                1));
    assertThat(ask(wide, post(0.4, -0.25), new double[] {0.97, 0.1, 0.03, 0}).message())
        .contains("brick is out of reach");
    assertThatThrownBy(
            () -> Fetching.build(Fetching.SCENE.replace("[0.3, -0.45,", "[0.9, -0.9,"), 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("can reach no spot");
  }

  @Test
  void aLookupThatRunsOutOfWorkRefuses() {
    CycleLibrary library = task.libraries().getFirst();
    CyclePlanner planner = query.lookup().newPlanner();
    CycleQuestion question =
        new CycleQuestion(
            Arrays.asList(null, new SnappedPose(scene.movable().get(1), brick(0), 0)),
            new int[1],
            new int[1]);
    Outcome result =
        planner.plan(
            question,
            List.of(new StoredRoutes(scene.robot(), library.routes())),
            new WorkBound(9, 9, 20));
    assertThat(result.plan()).isNull();
    assertThat(result.explanation().get()).contains("within the bound on the work");
    assertThat(planner.plan(question).plan()).isNotNull();
  }

  /** The open fingers are 20 mm from the brick, which needs 2 mm, and 6 mm more in the open. */
  @Test
  void eachSegmentCarriesTheContactsUnderWhichItWasProved() {
    Plan plan = cycle(query, post(0.65, -0.25), brick(0));
    Move reach = plan.firstMove();
    Grip grasp = (Grip) plan.segments().get(1);
    double[] q = reach.after().joints();
    Contacts near = reach.trailing().contacts();

    assertThat(isFree(reach.arm(), q, near, 1, new double[] {0.5, 0.115, 0.03, 0})).isTrue();
    assertThat(isFree(reach.arm(), q, near, 1, new double[] {0.5, 0.119, 0.03, 0})).isFalse();
    assertThat(isFree(reach.arm(), q, reach.contacts(), 1, new double[] {0.5, 0.115, 0.03, 0}))
        .isFalse();
    assertThat(isFree(grasp.sweep(), q, grasp.contacts(), 1, brick(0))).isTrue();
    assertThat(isFree(grasp.sweep(), q, grasp.contacts(), 0, post(0.5, 0.18))).isFalse();
    assertThat(near.fixed(0.001)).isSameAs(near.fixed(0.001)).isNotSameAs(near.fixed(0));
  }

  private boolean isFree(Arm arm, double[] q, Contacts contacts, int number, double[] pose) {
    Obstacles object =
        contacts.object(number, new SnappedPose(scene.movable().get(number), pose, 0), 0);
    return new CollisionChecker(
            World.of(new ArmShape(arm), Task.ANY_TILT, object, contacts.fixed(0)))
        .isFree(q);
  }

  @Test
  void thePublicPlannerGivesTheCycle(@TempDir Path folder) {
    RoadmapFile.write(roadmap, folder.resolve("file"));
    Roadmap loaded = Roadmap.load(folder.resolve("file"));
    Planner planner = loaded.planner("").absent("post").place("brick", 0.5, 0.1, 0.03, 2);
    assertThat(planner.plan()).isEqualTo(Status.SOLVED);
    assertThat(planner.cycle().closedFingers()).isEqualTo(0.02);
    assertThat(planner.cycle().reachMotion().start()).isEqualTo("home");
    assertThat(planner.cycle().carryMotion().goal()).isEqualTo("middle");
    assertThatThrownBy(planner::motion).hasMessageContaining("cycle()");
    planner.from(1, -0.785, 0, -2.356, 0, 1.571, 0.785);
    assertThatThrownBy(planner::cycle).hasMessageContaining("call plan()");
    assertThat(planner.plan(Duration.ofSeconds(1))).isEqualTo(Status.SOLVED);
    assertThat(planner.cycle().reachMotion().start()).isEmpty();
    Cycle whole = planner.cycle();
    planner.holding("brick", whole.grasp(), whole.turn()).using(List.of(), List.of("middle"));
    assertThat(planner.plan()).isEqualTo(Status.SOLVED);
    assertThat(planner.cycle().carryMotion().goal()).isEqualTo("middle");
    assertThatThrownBy(planner.cycle()::reachMotion).hasMessageContaining("carryMotion()");
    Planner back = loaded.reversePlanner("").absent("post").absent("brick");
    assertThat(back.plan(Duration.ofSeconds(1))).isEqualTo(Status.INVALID);
    assertThat(back.message()).contains("picks and places");
  }
}
