package dev.cover.internal.exchange;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.NamedPose;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Writes a first scene for an arm, with examples of a table, an obstacle and a task. */
public final class FirstScene {
  /** The examples' sizes, in metres. */
  private static final Shape.Box TABLE = new Shape.Box(2, 2, 0.04);

  private static final Shape BALL = new Shape.Sphere(0.04);
  private static final double[] REACHES = {0.15, 0.3, 0.6};

  /** A base that ends within this many metres of z = 0 is taken to stand there. */
  private static final double FLUSH = 0.01;

  private FirstScene() {}

  /** The scene file's text. */
  public static String of(ArmChoice choice, Consumer<String> warnings) {
    ArmDescription arm = ArmDescription.of(choice, "panda", warnings);
    Workcell bare =
        new Workcell(arm, List.of(), List.of(), OptionalDouble.empty(), Optional.empty());
    List<Workcell> cells = new ArrayList<>(List.of(bare));
    if (bare.scenery(SceneDraft.USUAL_CLEARANCE).isEmpty()) {
      cells.addFirst(bare.with(List.of(table(bare.arm(0))), List.of()));
    }
    FirstTask task =
        FirstTask.in(cells, Map.of(), FirstTask.clearances(SceneDraft.USUAL_CLEARANCE));
    Workcell cell = task.cell();
    String examples = cell.fixed().isEmpty() ? "The ball" : "The table, the ball";
    return SceneWriter.write(
        task.draft(cell.with(cell.fixed(), List.of(ball(task))), warnings)
            .headed(
                List.of(
                    "A first scene. " + examples + " and the goal are examples: put your own in.",
                    "Only what is here or in the URDF is avoided.")));
  }

  /** Under the lowest point of the base. */
  private static FixedBody table(Arm arm) {
    double lowest =
        arm.parts().stream()
            .filter(part -> part.frame() == 0)
            .mapToDouble(
                part -> {
                  double[] point = new double[3];
                  part.solid().support(0, 0, -1, point);
                  return point[2] - part.solid().rounding();
                })
            .min()
            .orElse(0);
    double top = Math.abs(lowest) < FLUSH ? 0 : Math.rint(lowest * 1000) / 1000;
    Vector3D base = arm.robot().chain().getFirst().X_PF().apply(Vector3D.ZERO);
    double[] centre = {centimetres(base.getX()), centimetres(base.getY()), top - TABLE.z() / 2, 0};
    return new FixedBody("table", TABLE, Poses.upright(centre), List.of());
  }

  /** Around the middle of the tool's way, in a region of which most leaves both ends free. */
  private static Workcell.Obstacle ball(FirstTask task) {
    NamedPose.Joints start = task.start();
    NamedPose.Joints goal = task.goal();
    double[] halfway =
        IntStream.range(0, start.q().length)
            .mapToDouble(j -> (start.q()[j] + goal.q()[j]) / 2)
            .toArray();
    CollisionChecker checker = task.checker();
    Vector3D tool = new Kinematics(checker.robot()).toolPose(halfway).apply(Vector3D.ZERO);
    double[] at = {centimetres(tool.getX()), centimetres(tool.getY()), centimetres(tool.getZ()), 0};
    int choice = 0;
    while (choice + 1 < REACHES.length
        && !isMostlyClear(checker, List.of(start.q(), goal.q()), at, REACHES[choice])) {
      choice++;
    }
    return new Workcell.Obstacle("ball", BALL, at, REACHES[choice]);
  }

  private static boolean isMostlyClear(
      CollisionChecker checker, List<double[]> ends, double[] at, double reach) {
    List<Double> steps = List.of(-0.8, -0.4, 0.0, 0.4, 0.8);
    Stream<double[]> grid =
        steps.stream()
            .flatMap(
                x ->
                    steps.stream()
                        .map(y -> new double[] {at[0] + x * reach, at[1] + y * reach, at[2], 0}));
    long clear =
        grid.map(place -> new PlacedObstacle("ball", BALL, Poses.upright(place), 0))
            .filter(
                ball ->
                    ends.stream().allMatch(q -> checker.gap(q, ball) > SceneDraft.USUAL_CLEARANCE))
            .count();
    return clear > 0.75 * steps.size() * steps.size();
  }

  private static double centimetres(double metres) {
    return Math.rint(metres * 100) / 100;
  }
}
