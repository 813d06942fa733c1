package dev.cover.internal.scene;

import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Arms so simple that their answers are known in closed form, and scenes to put them in. */
public final class Toys {
  public static final double CLEARANCE = 0.005;

  /** Takes z to x, x to y and y to z. */
  private static final AffineTransformMatrix3D CYCLE =
      AffineTransformMatrix3D.of(0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0);

  private Toys() {}

  /** The Panda's usual start. */
  public static double[] home() {
    return new double[] {0, -0.785, 0, -2.356, 0, 1.571, 0.785};
  }

  /** The Panda with open fingers. */
  public static Arm panda() {
    return TestScenes.parse(TestScenes.cellWith("fingers: 0.03, ", "")).tasks().getFirst().arm();
  }

  /** Its joints are the tool's x, y and z. */
  public static Arm gantry(Shape tool) {
    return arm(
        tool,
        List.of(joint("x", -1, 1), joint("y", -1, 1), joint("z", -1, 1)),
        IntStream.range(0, 3).mapToObj(j -> new Axis(CYCLE, true, j, 1, 0)).toList());
  }

  /** Its first two joints both turn the tool about z, and the third is the tool's radius. */
  public static Arm crane(Shape tool) {
    return arm(
        tool,
        List.of(joint("slew", -4, 4), joint("swivel", -4, 4), joint("reach", 0, 1)),
        List.of(
            new Axis(Poses.IDENTITY, false, 0, 1, 0),
            new Axis(Poses.IDENTITY, false, 1, 1, 0),
            new Axis(CYCLE, true, 2, 1, 0)));
  }

  public static Task task(Arm arm, double[] from, double[] to, FixedBody... fixed) {
    return new Task(
        "move",
        List.of(new NamedPose.Joints("from", "toy", from)),
        List.of(new NamedPose.Joints("to", "toy", to)),
        arm,
        List.of(fixed));
  }

  public static Scene scene(Task task, Movable... movable) {
    return new Scene("toy", "", task.arm().robot(), CLEARANCE, List.of(movable), List.of(task));
  }

  /** From the low and high ends of x, y, z and yaw. */
  public static Region region(double... ends) {
    return new Region(
        new Region.Range(ends[0], ends[1]),
        new Region.Range(ends[2], ends[3]),
        new Region.Range(ends[4], ends[5]),
        new Region.Range(ends[6], ends[7]));
  }

  /** Kinds 0 to 3 are a sphere, a cylinder, a box and a hull, each no wider than {@code size}. */
  public static Shape shape(int kind, double size, SplittableRandom random) {
    double[] sides = random.doubles(3, size / 10, size).toArray();
    return switch (kind) {
      case 0 -> new Shape.Sphere(sides[0] / 2);
      case 1 -> new Shape.Cylinder(sides[0] / 2, sides[1]);
      case 2 -> new Shape.Box(sides[0], sides[1], sides[2]);
      default ->
          ConvexHull.of(
              new Shape.Mesh(
                  random.doubles(27, -size / 2, size / 2).toArray(),
                  IntStream.range(0, 9).toArray(),
                  false));
    };
  }

  /** A curve whose control points lie a share of the way from one configuration to others. */
  public static Curve curve(Robot robot, int degree, double fraction, SplittableRandom random) {
    double[] anchor = JointSpace.sample(robot, random);
    return new Curve(
        IntStream.rangeClosed(0, degree)
            .mapToObj(_ -> JointSpace.between(anchor, JointSpace.sample(robot, random), fraction))
            .toArray(double[][]::new));
  }

  /** The configurations at the ends of so many even steps. */
  public static List<double[]> along(Curve curve, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToObj(i -> at(curve, (double) i / Math.max(1, steps)))
        .toList();
  }

  public static double[] at(Curve curve, double s) {
    double[] q = new double[curve.start().length];
    curve.at(s, q);
    return q;
  }

  private static Joint joint(String name, double lower, double upper) {
    return new Joint(name, lower, upper, 1, 5, 500);
  }

  private static Arm arm(Shape tool, List<Joint> joints, List<Axis> chain) {
    Robot robot = new Robot("toy", "base", "tool", joints, chain, Poses.IDENTITY, Linkage.PLAIN);
    return new Arm(
        robot,
        List.of(new Arm.Part("tool", chain.size(), Poses.IDENTITY, tool)),
        List.of(),
        Map.of());
  }
}
