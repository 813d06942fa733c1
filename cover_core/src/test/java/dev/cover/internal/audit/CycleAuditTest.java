package dev.cover.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.Status;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.SmallFetch;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.TestScenes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The audit passes the planner's cycles, and catches a planted breach of each rule. */
class CycleAuditTest {
  private static final Scene SCENE = SmallFetch.ROADMAP.scene();
  private static final CycleRoadmap TASK = SmallFetch.LOOKUP.taskRoadmap();
  private static final double[] POST = {0.7, -0.3, 0.125, 0};
  private static final double[] BRICK = {0.5, 0, 0.04, 0};
  private static final Plan CYCLE = SmallFetch.solve(POST, BRICK).plan();

  @Test
  void thePlannersCyclesKeepEveryRuleThoughAnObstacleIsPushedAgainstThem() {
    Findings findings = Audit.of(SmallFetch.ROADMAP, 60, 1);

    assertThat(findings.violations()).isEmpty();
    assertThat(findings.arrangements()).isEqualTo(60);
    assertThat(findings.solved()).isGreaterThan(20);
    assertThat(findings.nearBorders()).isGreaterThan(5);
    assertThat(findings.minSlack()).isBetween(0.0, 1e-3);
    assertThat(violations(SCENE, CYCLE, POST, BRICK)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [0, 0, 0.02]      | [0.0003, 0, 0.02]   | the tool misses the grasp
          3.14159265, 0, 0] | 3.14159265, 0, 0.003] | the tool misses the grasp
          [0.3, 0.45, 0.09] | [0.3, 0.4503, 0.09] | the object misses the spot
          yaw: 0.5          | yaw: [0.503, 1]     | the object misses the spot
          approach: 0.06    | approach: 0.2       | the approach is not straight
          lift: 0.04        | lift: 0.2           | the lift is not straight
          lower: 0.03       | lower: 0.2          | the lowering is not straight
          retreat: 0.05     | retreat: 0.2        | the retreat is not straight
          closed: 0.02      | closed: 0.0201      | fingers, grasp, turn or spot are not the task's
          closed: 0.02      | closed: 0.02, turn: [0.01, 0.02] | fingers, grasp, turn or spot are not the task's
          tolerance: 0.004  | tolerance: 0.3      | during the carry, it comes too near post
          clearance: 0.005  | 'clearance: 0.005\nself_clearance: 0.3' | the arm comes too near itself
          """)
  void aCycleFailsASceneThatAsksForMore(String piece, String replacement, String violation) {
    assertThat(SmallFetch.SCENE).contains(piece);
    Scene scene = TestScenes.parse(SmallFetch.SCENE.replace(piece, replacement));

    assertThat(violations(scene, CYCLE, POST, BRICK)).anyMatch(text -> text.contains(violation));
  }

  /**
   * The open fingers' inner faces are 0.04 m to either side of the tool, and the brick's 0.02 m.
   */
  @ParameterizedTest
  @CsvSource({
    "0.5, 0.045, 0.06, approach",
    "0.5, 0.03, 0.06, closing of the fingers",
    "0.5365, 0, 0.01, lift",
    "0.3, 0.45, 0.06, lowering",
    "0.2856, 0.4763, 0.11, opening of the fingers",
    "0.3, 0.45, 0.16, retreat"
  })
  void onAStretchAnyOtherBodyStillNeedsTheClearance(double x, double y, double z, String where) {
    List<FixedBody> fixed = new ArrayList<>(TASK.task().fixed());
    fixed.add(
        new FixedBody(
            "speck", new Shape.Sphere(0.001), Poses.fromXyzRpy(x, y, z, 0, 0, 0), List.of()));
    Scene scene = sceneOf(SCENE, TASK.task(), fixed, TASK.task().maxTilt());

    assertThat(violations(scene, CYCLE, POST, BRICK))
        .contains("during the " + where + ", it comes too near speck");
  }

  @Test
  void pastAStretchTheHandAndTheObjectNeedTheClearanceToo() {
    Scene roomier = new Scene("", "", SCENE.robot(), 0.06, SCENE.movable(), SCENE.tasks());

    assertThat(violations(roomier, CYCLE, POST, BRICK))
        .contains(
            "during the reach, it comes too near brick",
            "during the carry, it comes too near table",
            "during the carry, it comes too near tray",
            "during the return, it comes too near brick")
        .doesNotContain(
            "during the approach, it comes too near brick",
            "during the lift, it comes too near table");
  }

  @Test
  void theHandMayNotTouchTheSwollenObject() {
    List<Movable> movable = new ArrayList<>(SCENE.movable());
    Movable brick = movable.get(1);
    movable.set(1, new Movable("brick", brick.shape(), brick.region(), 0.021));
    Scene scene = new Scene("", "", SCENE.robot(), 0.005, movable, SCENE.tasks());

    assertThat(violations(scene, CYCLE, POST, BRICK))
        .contains(
            "during the approach, the hand touches brick",
            "during the retreat, the hand touches brick");
  }

  @Test
  void theObjectMayTouchItsSupportButNotEnterItAndTheHandMayDoNeither() {
    assertThat(violations(withBodiesRaised(0.0005), CYCLE, POST, BRICK)).isEmpty();
    assertThat(violations(withBodiesRaised(0.002), CYCLE, POST, BRICK))
        .containsExactly(
            "during the lift, the object sinks into table",
            "during the lowering, the object sinks into tray");
    assertThat(violations(withBodiesRaised(0.055), CYCLE, POST, BRICK))
        .contains(
            "during the approach, the hand touches table",
            "during the retreat, the hand touches tray");
  }

  /** The brick is 60 mm long, with a tolerance of 2 mm. A kerb stands at its end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          table | 0.0025  | 0.01   | ''    | ''
          table | 0.0015  | 0.01   | ''    | the object touches a wall of table
          table | 0.0015  | 0.0008 | ''    | ''
          table | 0.0005  | 0.01   | table | ''
          table | -0.0005 | 0.01   | table | the object sinks into table
          tray  | 0.0025  | 0.01   | ''    | it comes too near tray
          tray  | 0.0005  | 0.01   | tray  | ''
          tray  | -0.0005 | 0.01   | tray  | the object touches tray
          """)
  void theObjectMayTouchOnlyWhatIsUnderIt(
      String name, double play, double height, String snug, String violation) {
    String lift = "lift: 0.04";
    Scene scene =
        TestScenes.parse(SmallFetch.SCENE.replace(lift, lift + "\n      snug: [" + snug + "]"));
    Task task = scene.tasks().getFirst();
    List<FixedBody> fixed = new ArrayList<>(task.fixed());
    Shape kerb = new Shape.Box(0.01, 0.02, height);
    fixed.add(
        new FixedBody(
            name, kerb, Poses.fromXyzRpy(0.535 + play, 0, height / 2, 0, 0, 0), List.of()));

    assertThat(violations(sceneOf(scene, task, fixed, task.maxTilt()), CYCLE, POST, BRICK))
        .isEqualTo(violation.isEmpty() ? List.of() : List.of("during the lift, " + violation));
  }

  @Test
  void aLoadThatTheDrivesCannotMoveSoFastIsCaught() {
    Scene heavy =
        TestScenes.parse(SmallFetch.SCENE.replace("tolerance: 0.002", "tolerance: 0.002, mass: 9"));

    assertThat(violations(heavy, CYCLE, POST, BRICK))
        .singleElement()
        .asString()
        .startsWith("the carry: the torque of panda_joint");
  }

  @Test
  void theAuditsTorquesAgreeWithThePlanners() {
    Arm arm =
        CYCLE.moves().get(1).arm().with(new ArmDynamics.Load(2, Vector3D.of(0.02, 0.03, 0.05)));
    ReferenceTorques reference = new ReferenceTorques(arm.robot(), arm.dynamics().orElseThrow());
    InverseDynamics model = new InverseDynamics(arm.robot(), arm.dynamics().orElseThrow());
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 20; i++) {
      double[][] sample = new double[4][];
      Arrays.setAll(sample, _ -> random.doubles(7, -2, 2).toArray());
      double[] torques = new double[7];
      model.place(sample[0]);
      model.inertialTorques(sample[1], sample[2], torques);
      model.addWeight(torques);

      assertThat(reference.torques(sample, 0)).containsExactly(torques, within(1e-3));
    }
  }

  @Test
  void aCarryThatLeansTooFarIsCaught() {
    Task task = TASK.task();
    Scene level = sceneOf(SCENE, task, task.fixed(), 1e-9);

    assertThat(violations(level, CYCLE, POST, BRICK))
        .singleElement()
        .asString()
        .startsWith("the carry tilts");
  }

  @Test
  void aStoredPathThatLeansTooFarIsCaught() {
    String text =
        """
        robot: panda
        clearance: 0.005
        poses:
          level: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
          tipped: {joints: [0, -0.785, 0, -2.356, 0, 1.871, 0.785]}
        tasks:
          carry:
            from: [level]
            to: [tipped]
            holding: {sphere: {radius: 0.02}, rpy: [3.14159265, 0, 0]}
            max_tilt: 0.35
        """;
    StoredRoadmap built =
        RoadmapBuilder.build(TestScenes.parse(text), BuildOptions.defaults(), BuildListener.SILENT);
    PathRoadmap was = built.pathTasks().getFirst();
    Scene stricter = sceneOf(built.scene(), was.task(), List.of(), 0.29);
    TaskRoadmap now =
        new PathRoadmap(
            stricter.tasks().getFirst(),
            was.starts(),
            was.goals(),
            was.vertices(),
            was.edges(),
            was.paths(),
            was.trees(),
            was.coverage(),
            was.coverageByStart(),
            was.growth(),
            was.stopReason());

    assertThat(Audit.of(built, 10, 1).violations()).isEmpty();
    assertThat(Audit.of(new StoredRoadmap(stricter, 1, List.of(now)), 10, 1).violations())
        .anyMatch(violation -> violation.contains("it tilts the held object by 0.3"));
  }

  @Test
  void aStepThatJumpsRushesOrPausesIsCaught() {
    Trajectory back = CYCLE.moves().getLast().trajectory();

    assertThat(withCarry(_ -> back))
        .contains("the carry: it is not at rest at its start and its goal");
    assertThat(withCarry(carry -> Trajectories.slowed(carry, 2)))
        .anyMatch(text -> text.matches("the carry: the \\w+ of panda_joint. reaches .*"));
    assertThat(withCarry(carry -> joined(joined(carry, Trajectories.reversed(carry)), carry)))
        .contains("the carry stops on its way");
  }

  @Test
  void anAnswerThatMisplacesTheObjectIsCaught() {
    Grip was = (Grip) CYCLE.segments().get(3);
    double[] placed = was.after().object(1).xyzYaw().clone();
    placed[3] += 0.003;
    WorkcellState after = was.after().with(1, new SnappedPose(was.load().kind(), placed, 0));
    Grip release =
        new Grip(
            was.name(),
            was.site(),
            was.state(),
            after,
            was.load(),
            after.object(1),
            was.bearers(),
            was.sweep(),
            was.contacts(),
            was.widening());

    assertThat(violations(SCENE, with(3, release), POST, BRICK))
        .containsExactly("the object is not put where the answer says");
  }

  @Test
  void falseRefusalsAndFalseCoverageAreCaught() {
    CycleAuditor auditor = new CycleAuditor(SmallFetch.LOOKUP, new SplittableRandom(1));
    auditor.scatter();
    for (Status status : List.of(Status.START_BLOCKED, Status.GOALS_BLOCKED, Status.INVALID)) {
      assertThat(auditor.check(Answer.refusal(status, ""), false).violations()).hasSize(1);
    }
    TaskRoadmap modest = roadmapOf(SCENE, Coverage.Estimate.of(10, 10_000));

    assertThat(Audit.of(new StoredRoadmap(SCENE, 1, List.of(modest)), 16, 1).violations())
        .anyMatch(text -> text.contains("uniform arrangements are solved, against"));
  }

  private static List<String> violations(Scene scene, Plan cycle, double[]... poses) {
    TaskRoadmap roadmap = roadmapOf(scene, TASK.coverage());
    return CycleReplay.of(scene, roadmap, poses, cycle).violations();
  }

  private static TaskRoadmap roadmapOf(Scene scene, Coverage.Estimate solved) {
    return new CycleRoadmap(
        scene.tasks().getFirst(),
        TASK.starts(),
        TASK.goals(),
        TASK.libraries(),
        solved,
        solved,
        0,
        List.of(),
        TASK.growth(),
        TASK.stopReason());
  }

  private static Plan with(int index, Segment segment) {
    List<Segment> segments = new ArrayList<>(CYCLE.segments());
    segments.set(index, segment);
    return new Plan(CYCLE.start(), CYCLE.goal(), CYCLE.path(), segments);
  }

  private static List<String> withCarry(UnaryOperator<Trajectory> change) {
    Move was = CYCLE.moves().get(1);
    Trajectory changed = change.apply(was.trajectory());
    Move carry = new Move(was.name(), was.state(), was.arm(), changed, was.contacts());
    return violations(SCENE, with(2, carry), POST, BRICK);
  }

  private static Scene withBodiesRaised(double metres) {
    List<FixedBody> raised =
        TASK.task().fixed().stream()
            .map(
                b ->
                    new FixedBody(
                        b.name(), b.shape(), b.X_WS().translate(0, 0, metres), b.touches()))
            .toList();
    return sceneOf(SCENE, TASK.task(), raised, TASK.task().maxTilt());
  }

  private static Scene sceneOf(Scene scene, Task task, List<FixedBody> fixed, double maxTilt) {
    Task changed =
        new Task(
            task.name(),
            task.from(),
            task.to(),
            task.arm(),
            fixed,
            maxTilt,
            task.moves(),
            task.isJob());
    return new Scene("", "", scene.robot(), scene.clearance(), scene.movable(), List.of(changed));
  }

  private static Trajectory joined(Trajectory first, Trajectory second) {
    return new Trajectory(
        DoubleStream.concat(
                Arrays.stream(first.times()),
                Arrays.stream(second.times()).skip(1).map(t -> t + first.duration()))
            .toArray(),
        joined(first.positions(), second.positions()),
        joined(first.velocities(), second.velocities()),
        joined(first.accelerations(), second.accelerations()));
  }

  private static double[][] joined(double[][] first, double[][] second) {
    return Stream.concat(Arrays.stream(first), Arrays.stream(second).skip(1))
        .toArray(double[][]::new);
  }
}
