package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContactRulesTest {
  private final Scene scene = Fetching.read(Fetching.SCENE);
  private final ContactRules rules =
      TaskRules.of(scene, scene.tasks().getFirst()).moves().getFirst();

  /** The arm with the brick, or its place in the hand, at a height above the floor. */
  private Curve above(double height) {
    AffineTransformMatrix3D X_WT =
        rules.job.grasps().getFirst().X_WT(new double[] {0.5, 0.1, 0.03 + height}, 0);
    double[] home = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};
    return Curve.point(new InverseKinematics(scene.robot()).solve(X_WT, home).orElseThrow());
  }

  private Obstacles at(PickAndPlace.Site site) {
    return rules.at(site, Poses.upright(new double[] {0.5, 0.1, 0.03, 0})).fixed(0);
  }

  private static ArmShape holding(ContactRules rules) {
    return rules.holding(rules.held(rules.job.grasps().getFirst(), 0, 0));
  }

  private static boolean isFree(ArmShape shape, Obstacles obstacles, Curve curve) {
    return new CollisionChecker(World.of(shape, Task.ANY_TILT, obstacles)).isFree(curve);
  }

  @ParameterizedTest
  @CsvSource({
    "-0.0015, false, false",
    "0, true, false",
    "0.0079, true, false",
    // Inverse kinematics may have missed the grasp by this much.
    "0.00801, true, false",
    "0.0081, true, true"
  })
  void theHeldObjectMayRestOnItsSupportOnlyOnAStretch(
      double height, boolean onStretch, boolean elsewhere) {
    ArmShape holding = holding(rules);
    assertThat(isFree(holding, at(rules.job.pick()), above(height))).isEqualTo(onStretch);
    assertThat(isFree(holding, rules.open.fixed(0), above(height))).isEqualTo(elsewhere);
    assertThat(isFree(holding, at(rules.job.place()), above(height))).isEqualTo(elsewhere);
  }

  @Test
  void anExcessSwellsTheLoadButDoesNotSinkItIntoWhatIsUnderIt() {
    ArmShape swollen = rules.holding(rules.held(rules.job.grasps().getFirst(), 0, 0.003));
    Contacts near = rules.at(rules.job.pick(), Poses.upright(new double[] {0.5, 0.1, 0.03, 0}));

    assertThat(isFree(swollen, rules.open.fixed(0.003), above(0.0109))).isFalse();
    assertThat(isFree(swollen, rules.open.fixed(0.003), above(0.0111))).isTrue();
    assertThat(isFree(swollen, near.fixed(0.003), above(0))).isTrue();
    assertThat(isFree(swollen, near.fixed(0.003), above(-0.0015))).isFalse();
  }

  /**
   * The pin is clear of the open fingers on their way down, and of the closed ones on their way up.
   */
  @Test
  void noGraspIsTakenWhoseFingersWouldCloseOnSomethingElse() {
    String text =
        Fetching.SCENE
            .replace("clearance: 0.006", "clearance: 0.001")
            .replace("0.08, 0.04, 0.06", "0.08, 0.004, 0.06")
            .replace("closed: 0.02", "closed: 0.002")
            .replace("cylinder: {radius: 0.02, height: 0.25}", "sphere: {radius: 0.001}")
            .replace("z: 0.125}, tolerance: 0.004", "z: 0.034}, tolerance: 0")
            .replace("x: [0.46, 0.52], y: [0.08, 0.14]", "x: 0.5, y: 0.1");
    BuildOptions options = BuildOptions.defaults().withThreads(1).withInterrupted(() -> true);
    StoredRoadmap built = RoadmapBuilder.build(Fetching.read(text), options, BuildListener.SILENT);
    Query query =
        new CycleLookup(built.scene(), (CycleRoadmap) built.tasks().getFirst()).newQuery();
    double[] brick = {0.5, 0.1, 0.03, 0};

    assertThat(query.askAmong(List.of(new double[] {0.5, 0.133, 0.034, 0}, brick)).message())
        .contains("the arm is blocked by post");
    assertThat(query.askAmong(List.of(new double[] {0.53, 0.133, 0.034, 0}, brick)).plan())
        .isNotNull();
  }

  @Test
  void theHandMayComeNearTheSupportButNotTouchIt() {
    assertThat(isFree(rules.empty, at(rules.job.pick()), above(-0.028))).isTrue();
    assertThat(isFree(rules.empty, rules.open.fixed(0), above(-0.028))).isFalse();
    assertThat(isFree(rules.empty, at(rules.job.pick()), above(-0.033))).isFalse();
  }

  @Test
  void closingFingersMeetWhatNeitherOpenNorClosedOnesDo() {
    Scene thin =
        Fetching.read(
            Fetching.SCENE
                .replace("0.08, 0.04, 0.06", "0.08, 0.004, 0.06")
                .replace("closed: 0.02", "closed: 0.002"));
    ContactRules narrow = TaskRules.of(thin, thin.tasks().getFirst()).moves().getFirst();
    Obstacles pin =
        Obstacles.of(
            List.of(
                new PlacedObstacle(
                    "pin",
                    new Shape.Sphere(0.001),
                    Poses.upright(new double[] {0.5, 0.13, 0.04, 0}),
                    0)));
    assertThat(isFree(narrow.empty, pin, above(0))).isTrue();
    assertThat(isFree(holding(narrow), pin, above(0))).isTrue();
    assertThat(isFree(narrow.closing(narrow.job.grasps().getFirst()), pin, above(0))).isFalse();
  }
}
