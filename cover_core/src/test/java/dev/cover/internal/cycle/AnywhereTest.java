package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.Status;
import dev.cover.internal.audit.Replays;
import dev.cover.internal.audit.SampledMotion;
import dev.cover.internal.audit.Spline;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans that begin wherever a stop may leave the arm. */
class AnywhereTest {
  private static final double[] BRICK = {0.5, 0.1, 0.03, 0.4};
  private static final double[] FAR_POST = {0.65, -0.25, 0.125, 0};
  private static final int POST = 0;

  private final StoredRoadmap roadmap = Fetching.roadmap();
  private final Scene scene = roadmap.scene();
  private final CycleLookup lookup =
      new CycleLookup(scene, (CycleRoadmap) roadmap.tasks().getFirst());
  private final CycleQuery query = lookup.newQuery();
  private final Kinematics kinematics = new Kinematics(scene.robot());
  private final Plan whole = query.askAmong(List.of(FAR_POST, BRICK)).plan();
  private final Aim putBack = new Aim.PutBack(whole.transfers().getFirst().picked());

  /** A freeze leaves the arm a little off its path, and the ends of a move are the hard places. */
  @Test
  void fromEveryStopEachAimHasASoundPlan() {
    SplittableRandom random = new SplittableRandom(11);
    int departures = 0;
    for (int i = 0; i < 24; i++) {
      Move move = whole.moves().get(i % 3);
      double share = (1 - Math.cos(Math.PI * random.nextDouble())) / 2;
      double[] q = Trajectories.position(move.trajectory(), share * move.trajectory().duration());
      Arrays.setAll(q, j -> q[j] + random.nextDouble(-3e-4, 3e-4));
      WorkcellState state = move.state().at(q);
      List<List<Aim>> aims =
          List.of(
              List.of(Aim.FINISH, Aim.HOME),
              List.of(Aim.FINISH, putBack, Aim.HOME),
              List.of(Aim.RETURN));
      for (Aim aim : aims.get(i % 3)) {
        departures += sound(state, aim).firstMove().leading().metres() > 0 ? 1 : 0;
      }
    }
    assertThat(departures).isGreaterThan(2);
  }

  @Test
  void eachAimHasItsSegmentsFromTheGraspItself() {
    WorkcellState holding = whole.moves().get(1).state();
    WorkcellState open = whole.segments().get(1).state();

    assertThat(names(sound(holding, Aim.FINISH))).containsExactly("carry", "release", "return");
    assertThat(names(sound(holding, Aim.HOME))).containsExactly("carry");
    assertThat(names(sound(open, Aim.HOME))).containsExactly("return");
    assertThat(names(sound(open, Aim.FINISH))).isEqualTo(names(whole));
    assertThat(sound(holding, putBack).transfers().getFirst().placed().xyzYaw())
        .containsExactly(BRICK, within(1e-12));
    assertThat(names(sound(whole.moves().get(1).after(), Aim.FINISH))).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3})
  void anArmThatIsAlmostHomeGetsThere(double off) {
    WorkcellState home = whole.firstMove().state();
    double[] q = Arrays.stream(home.joints()).map(position -> position + off).toArray();

    assertThat(sound(home.at(q), Aim.HOME).goal()).isEqualTo("home");
  }

  /** The post is put beside any link, or the load, nearer than the clearance and its tolerance. */
  @Test
  void anArmThatIsTooNearSomethingLeavesWithoutComingNearer() {
    SplittableRandom random = new SplittableRandom(12);
    int solved = 0;
    for (int i = 0; i < 16; i++) {
      Move move = whole.moves().get(i % 2);
      double time = random.nextDouble(0.3, 0.7) * move.trajectory().duration();
      double[] q = Trajectories.position(move.trajectory(), time);
      SnappedPose post = postAt(move.arm(), q, random.nextDouble(0.001, 0.009), random);
      WorkcellState state = move.state().at(q).with(POST, post);
      if (ask(state, Aim.HOME).status() == Status.GOALS_BLOCKED) {
        continue;
      }
      Plan plan = sound(state, Aim.HOME);
      solved++;
      assertThat(plan.lacksMargin()).isTrue();
      Move first = plan.firstMove();
      double[] before = gaps(first.arm(), q, post);
      for (double t = 0; t < first.leadingEnds(); t += 0.002) {
        double[] now = gaps(first.arm(), Trajectories.position(first.trajectory(), t), post);
        for (int link = 0; link < now.length; link++) {
          assertThat(now[link]).isGreaterThan(Math.min(before[link] - 6e-5, 0.01));
        }
      }
      assertThat(isFree(first, post)).isTrue();
      assertThat(isFree(first, new SnappedPose(post.obstacle(), post.xyzYaw(), 2e-4))).isFalse();
    }
    assertThat(solved).isGreaterThan(10);
  }

  @Test
  void anArmThatTouchesSomethingStaysWhereItIs() {
    WorkcellState state = whole.moves().get(1).state();
    SnappedPose post =
        new SnappedPose(scene.movable().get(POST), new double[] {0.5, 0.15, 0.125, 0}, 0);

    assertThat(ask(state.with(POST, post), Aim.HOME).message()).contains("touches post", "guide");
  }

  @Test
  void aLoadThatLeansTooFarIsNotMoved() {
    WorkcellState holding = whole.moves().get(1).state();
    double[] q = whole.firstMove().state().joints().clone();
    q[5] += 0.1;

    assertThat(ask(holding.at(q), Aim.FINISH).message()).contains("leans by 0.1", "max_tilt");
  }

  /** The brick has slipped on the lift, and the fingers have closed just above it. */
  @Test
  void fingersThatAreClosedOnNothingGoHomeAsTheyAre() {
    WorkcellState open = whole.segments().get(1).state();
    AffineTransformMatrix3D X_WT = kinematics.toolPose(open.joints());
    InverseKinematics solver = new InverseKinematics(scene.robot());
    WorkcellState above =
        open.at(solver.solve(X_WT.translate(0, 0, 0.034), open.joints()).orElseThrow());
    WorkcellState beside =
        open.at(
            solver
                .solve(
                    X_WT.multiply(AffineTransformMatrix3D.createTranslation(0, 0.048, -0.01)),
                    open.joints())
                .orElseThrow());

    Plan home = sound(above.withHand(0.005, null), Aim.HOME);
    assertThat(home.segments()).singleElement().matches(move -> move.after().fingers() == 0.005);
    assertThat(home.firstMove().leading().metres()).isPositive();
    assertThat(sound(above.withHand(0.005, null), Aim.FINISH).firstMove().state().fingers())
        .isEqualTo(0.04);
    assertThat(ask(open.withHand(0.005, null), Aim.HOME).message()).contains("touches brick");
    assertThat(ask(beside.withHand(0, null), Aim.FINISH).message())
        .contains("cannot open here, beside brick");
    sound(beside.withHand(0, null), Aim.HOME);
  }

  @Test
  void aLoadAtATurnThatIsNotStoredStillMeetsTheSpotsYaw() {
    WorkcellState state = whole.moves().get(1).state();
    Held held = state.held();
    Held turned = new Held(held.object(), held.kind(), held.grasp(), 0.02, 0);

    assertThat(
            sound(state.withHand(0.02, turned), Aim.FINISH)
                .transfers()
                .getFirst()
                .placed()
                .xyzYaw()[3])
        .isCloseTo(0.3, within(1e-9));
  }

  @Test
  void aStateThatMakesNoSenseIsRefused() {
    WorkcellState empty = whole.firstMove().state();
    WorkcellState holding = whole.moves().get(1).state();
    Map<String, Answer> answers =
        Map.of(
            "nothing to put back", ask(empty, putBack),
            "brick is absent", ask(empty.with(1, null), Aim.FINISH),
            "brick is held, so it has no pose", ask(holding.among(empty.objects()), Aim.FINISH),
            "opening is not known", ask(empty.withHand(Double.NaN, null), Aim.HOME),
            "panda_joint4 is at 0", ask(empty.at(new double[7]), Aim.HOME),
            "joints has 2 values", ask(empty.at(new double[2]), Aim.HOME),
            "unknown spot",
                query.solve(holding, Aim.FINISH, List.of(), List.of(), List.of("x"), Map.of()));

    answers.forEach(
        (words, answer) -> {
          assertThat(answer.status()).isEqualTo(Status.INVALID);
          assertThat(answer.message()).contains(words);
        });
  }

  /** The post is 4 mm uncertain, so two true reports of it may be 8 mm apart. */
  @Test
  void aPlanKeepsAMarginWhereItCanAndSaysWhereItDoesNot() {
    SplittableRandom random = new SplittableRandom(13);
    int roomy = 0;
    for (int i = 0; i < 30; i++) {
      double[] post = scene.movable().get(POST).region().sample(random);
      Plan plan = query.askAmong(List.of(post, BRICK)).plan();
      if (plan != null && !plan.lacksMargin()) {
        roomy++;
        for (Move move : plan.moves()) {
          SampledMotion played =
              new SampledMotion(move.arm(), new Spline(move.trajectory()).configurations());
          assertThat(played.slack(scene.movable().get(POST), post, 0.006 + 0.008)).isPositive();
        }
      }
    }
    assertThat(roomy).isGreaterThan(15);
    Move reach = whole.firstMove();
    SnappedPose close = postAt(reach.arm(), reach.state().joints(), 0.016, random);
    assertThat(sound(reach.state().with(POST, close), Aim.HOME).lacksMargin()).isTrue();
  }

  /** A finger is 9 mm from the brick, and needs 8 in the open. Reports may differ by 4 mm. */
  @Test
  void openFingersThatBarelyClearTheObjectLeaveItWithAMargin() {
    WorkcellState open = whole.segments().get(1).state();
    AffineTransformMatrix3D X_WT =
        kinematics
            .toolPose(open.joints())
            .multiply(AffineTransformMatrix3D.createTranslation(0, 0.011, 0));
    WorkcellState beside =
        open.at(new InverseKinematics(scene.robot()).solve(X_WT, open.joints()).orElseThrow());

    for (Aim aim : List.of(Aim.HOME, Aim.FINISH)) {
      Plan plan = sound(beside, aim);
      assertThat(plan.firstMove().leading().metres()).isPositive();
      assertThat(plan.lacksMargin()).isFalse();
    }
  }

  private Answer ask(WorkcellState state, Aim aim) {
    return query.solve(state, aim, List.of(), List.of(), List.of(), Map.of());
  }

  private Plan sound(WorkcellState state, Aim aim) {
    Answer answer = ask(state, aim);
    assertThat(answer.message()).isEmpty();
    assertThat(answer.plan().firstMove().trajectory().positions()[0])
        .containsExactly(state.joints(), within(1e-9));
    assertThat(Replays.faults(roadmap, poses(state), answer.plan()))
        .as("%s from %s", aim.getClass().getSimpleName(), Arrays.toString(state.joints()))
        .isEmpty();
    return answer.plan();
  }

  private static double[][] poses(WorkcellState state) {
    return state.objects().stream()
        .map(pose -> pose == null ? null : pose.xyzYaw())
        .toArray(double[][]::new);
  }

  private static List<String> names(Plan plan) {
    return plan.segments().stream().map(Segment::name).toList();
  }

  /** Whether the leading stretch is proved again from the contacts that the move carries. */
  private static boolean isFree(Move move, SnappedPose post) {
    Obstacles obstacle = move.leading().contacts().object(POST, post, 0);
    CollisionChecker checker =
        new CollisionChecker(World.of(new ArmShape(move.arm()), Task.ANY_TILT, obstacle));
    Trajectory trajectory = move.trajectory();
    return IntStream.range(0, trajectory.times().length - 1)
        .filter(i -> trajectory.times()[i + 1] <= move.leadingEnds())
        .allMatch(i -> checker.isFree(trajectory.segment(i)));
  }

  /** Brings the post in from a random side, at about the hand's height, until it leaves a gap. */
  private SnappedPose postAt(Arm arm, double[] q, double gap, SplittableRandom random) {
    Vector3D tool = kinematics.toolPose(q).apply(Vector3D.ZERO);
    double angle = random.nextDouble(Math.TAU);
    double z = tool.getZ() + random.nextDouble(-0.1, 0.3);
    double out = 1.5;
    while (true) {
      double[] at = {
        tool.getX() + out * Math.cos(angle), tool.getY() + out * Math.sin(angle), z, 0
      };
      SnappedPose post = new SnappedPose(scene.movable().get(POST), at, 0);
      double more = Arrays.stream(gaps(arm, q, post)).min().orElseThrow() - gap;
      if (more < 1e-5) {
        return post;
      }
      out -= more;
    }
  }

  private double[] gaps(Arm arm, double[] q, SnappedPose post) {
    double[] X_WF = new double[kinematics.bufferSize()];
    kinematics.frames(q, X_WF);
    Gjk gjk = new Gjk();
    gjk.a.set(post.obstacle().solidAt(post.xyzYaw()));
    Map<String, Double> byLink = new TreeMap<>();
    for (Arm.Part part : arm.parts()) {
      Convex solid = part.solid();
      gjk.b.set(solid, X_WF, Rigid.SIZE * part.frame());
      byLink.merge(
          part.link(), gjk.distance(Double.POSITIVE_INFINITY) - solid.rounding(), Math::min);
    }
    return byLink.values().stream().mapToDouble(gap -> gap).toArray();
  }
}
