package dev.cover.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Toys;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The quick form of {@code cover bench soundness}, and proof that it can fail. */
class AuditTest {
  private static final StoredRoadmap SHELF =
      RoadmapBuilder.build(
          SceneReader.read(Path.of("../config/scenes/shelf-high-50.yaml")),
          BuildOptions.defaults().withTarget(0.9),
          BuildListener.SILENT);

  @Test
  void aShippedSceneHasNoViolationThoughAnswersComeWithinAMillimetreOfTheClearance() {
    Findings findings = Audit.of(SHELF, 10_000, 1);

    assertThat(findings.violations()).isEmpty();
    assertThat(findings.nearBorders()).isEqualTo(5000);
    assertThat(Math.min(findings.solved(), findings.blocked())).isGreaterThan(500);
    assertThat(findings.minSlack()).isBetween(0.0, 1e-3);
  }

  @Test
  void aFifthOfAMillimetreMoreClearanceShowsPathsThatAreTooNear() {
    assertThat(violations(SHELF.scene().robot(), 2e-4))
        .isNotEmpty()
        .anyMatch(text -> text.contains("it is called free"));
  }

  @Test
  void aFifthOfAMillimetreLessShowsRefusalsThatAreFalse() {
    assertThat(violations(SHELF.scene().robot(), -2e-4))
        .anyMatch(text -> text.contains("is said to block"));
  }

  @Test
  void aSlowerRobotShowsALimitThatIsBroken() {
    Robot robot = SHELF.scene().robot();
    List<Joint> slower =
        robot.joints().stream()
            .map(
                j ->
                    new Joint(
                        j.name(),
                        j.lower(),
                        j.upper(),
                        j.maxVelocity(),
                        0.99 * j.maxAcceleration(),
                        j.maxJerk()))
            .toList();
    Robot other =
        new Robot(
            robot.name(),
            robot.baseLink(),
            robot.toolLink(),
            slower,
            robot.chain(),
            robot.X_FT(),
            Linkage.PLAIN);

    assertThat(violations(other, 0))
        .anyMatch(text -> text.contains("the acceleration of panda_joint"));
  }

  @Test
  void itsDistancesAgreeWithTheCertifiers() {
    Arm arm = Toys.panda();
    CollisionChecker checker =
        new CollisionChecker(World.of(Toys.task(arm, Toys.home(), Toys.home()), 0));
    SplittableRandom random = new SplittableRandom(12);
    for (int trial = 0; trial < 400; trial++) {
      double[] q = JointSpace.sample(arm.robot(), random);
      double[] pose = random.doubles(4, -0.6, 0.6).toArray();
      Movable obstacle =
          new Movable("thing", Toys.shape(trial % 4, 0.3, random), Toys.region(new double[8]), 0);
      double gap = checker.gap(q, PlacedObstacle.of(obstacle, pose, 0));
      SampledMotion motion = new SampledMotion(arm, List.of(q));
      assertThat(motion.slack(obstacle, pose, gap + 5e-6)).as("trial %d", trial).isNegative();
      assertThat(gap < 1e-5 || motion.slack(obstacle, pose, gap - 5e-6) > 0)
          .as("trial %d", trial)
          .isTrue();
    }
  }

  private static List<String> violations(Robot robot, double moreClearance) {
    Scene scene = SHELF.scene();
    Scene changed =
        new Scene(
            scene.name(),
            "",
            robot,
            scene.clearance() + moreClearance,
            scene.movable(),
            scene.tasks());
    return Audit.of(new StoredRoadmap(changed, 1, SHELF.tasks()), 3000, 1).violations();
  }
}
