package dev.cover.internal.store;

import dev.cover.internal.geometry.Part;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.proto.Stored;
import dev.cover.internal.text.InputLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Rebuilds a scene from its stored form, refusing one that no scene file could give. */
final class SceneDecoder {
  private final Robot robot;
  private final List<Shape> shapes = new ArrayList<>();

  private SceneDecoder(Stored.Scene stored) {
    robot = robot(stored.getRobot());
    for (Stored.Shape shape : stored.getShapesList()) {
      shapes.add(shape(shape));
    }
  }

  static Scene decode(Stored.Scene stored) {
    SceneDecoder decoder = new SceneDecoder(stored);
    Set<String> names = new HashSet<>();
    List<Movable> movable = new ArrayList<>();
    for (Stored.Movable obstacle : stored.getMovableList()) {
      ProtoFields.require(names.add(obstacle.getName()), "two obstacles have one name");
      movable.addAll(decoder.movable(obstacle));
    }
    ProtoFields.require(
        movable.stream().map(Movable::name).distinct().count() == movable.size(),
        "two obstacles have one name");
    names.clear();
    List<Task> tasks = new ArrayList<>();
    for (Stored.Task task : stored.getTasksList()) {
      ProtoFields.require(names.add(task.getName()), "two tasks have one name");
      tasks.add(decoder.task(task, movable));
    }
    ProtoFields.require(!tasks.isEmpty(), "it has no task");
    return new Scene(
        stored.getName(),
        stored.getSource(),
        decoder.robot,
        ProtoFields.length(stored.getClearance()),
        List.copyOf(movable),
        List.copyOf(tasks),
        stored.getWorkcellList().stream().map(box -> region(box.getEndsList())).toList());
  }

  private static Robot robot(Stored.Robot stored) {
    List<Joint> joints = new ArrayList<>();
    for (Stored.Joint joint : stored.getJointsList()) {
      ProtoFields.require(
          ProtoFields.finite(joint.getLower()) <= ProtoFields.finite(joint.getUpper())
              && ProtoFields.finite(joint.getMaxVelocity()) > 0
              && ProtoFields.finite(joint.getMaxAcceleration()) > 0
              && ProtoFields.finite(joint.getMaxJerk()) > 0,
          "a joint's limits are reversed or not positive");
      joints.add(
          new Joint(
              joint.getName(),
              joint.getLower(),
              joint.getUpper(),
              joint.getMaxVelocity(),
              joint.getMaxAcceleration(),
              joint.getMaxJerk(),
              joint.getIsContinuous()));
    }
    List<Axis> chain = new ArrayList<>();
    for (Stored.Axis axis : stored.getChainList()) {
      chain.add(
          new Axis(
              ProtoFields.pose(axis.getPoseList()),
              axis.getSlides(),
              ProtoFields.index(axis.getJoint(), joints.size(), "joint"),
              ProtoFields.finite(axis.getMultiplier()),
              ProtoFields.finite(axis.getOffset())));
    }
    ProtoFields.require(!chain.isEmpty(), "the robot has no joint");
    return new Robot(
        stored.getName(),
        stored.getBaseLink(),
        stored.getToolLink(),
        List.copyOf(joints),
        List.copyOf(chain),
        ProtoFields.pose(stored.getToolPoseList()),
        stored.hasLinkage() ? LinkageCodec.decode(stored.getLinkage()) : Linkage.PLAIN);
  }

  private static Shape shape(Stored.Shape stored) {
    List<Double> numbers = stored.getNumbersList();
    return switch (stored.getKind()) {
      case SPHERE -> new Shape.Sphere(sizes(numbers, 1)[0]);
      case CYLINDER -> {
        double[] size = sizes(numbers, 2);
        yield new Shape.Cylinder(size[0], size[1]);
      }
      case BOX -> {
        double[] size = sizes(numbers, 3);
        yield new Shape.Box(size[0], size[1], size[2]);
      }
      case MESH -> {
        ProtoFields.require(
            !numbers.isEmpty() && numbers.size() % 3 == 0 && stored.getTrianglesCount() % 3 == 0,
            "a mesh is incomplete");
        int[] triangles =
            ProtoFields.indices(stored.getTrianglesList(), numbers.size() / 3, "vertex");
        yield new Shape.Mesh(ProtoFields.doubles(numbers), triangles, stored.getConvex());
      }
      case KIND_UNSPECIFIED, UNRECOGNIZED ->
          throw new ProtoFields.ImpossibleException("a shape is of no known kind");
    };
  }

  private static double[] sizes(List<Double> numbers, int count) {
    double[] sizes = ProtoFields.doubles(numbers, count);
    for (double size : sizes) {
      ProtoFields.length(size);
    }
    return sizes;
  }

  private Shape numbered(int shape) {
    return shapes.get(ProtoFields.index(shape, shapes.size(), "shape"));
  }

  private static Region region(List<Double> stored) {
    double[] ends = ProtoFields.doubles(stored, 8);
    Region.Range[] ranges = new Region.Range[4];
    for (int c = 0; c < ranges.length; c++) {
      ranges[c] = new Region.Range(ends[2 * c], ends[2 * c + 1]);
      ProtoFields.require(ProtoFields.finite(ranges[c].width()) >= 0, "a region is reversed");
    }
    return new Region(ranges[0], ranges[1], ranges[2], ranges[3]);
  }

  private List<Movable> movable(Stored.Movable stored) {
    ProtoFields.require(
        stored.getCount() >= 0 && stored.getCount() <= InputLimits.MOVABLE.most(),
        "a count is too large");
    return new Movable(
            stored.getName(),
            numbered(stored.getShape()),
            region(stored.getRegionList()),
            ProtoFields.length(stored.getTolerance()),
            DynamicsCodec.mass(stored.getMass()))
        .instances(
            stored.getPartsList().stream()
                .map(
                    part ->
                        new Part(numbered(part.getShape()), ProtoFields.pose(part.getPoseList())))
                .toList(),
            stored.getCount());
  }

  private Task task(Stored.Task stored, List<Movable> movable) {
    ProtoFields.require(
        stored.getIsJob() ? stored.getMovesCount() > 0 : stored.getMovesCount() <= 1,
        "a task has too few moves, or too many");
    List<FixedBody> fixed = new ArrayList<>();
    for (Stored.FixedBody body : stored.getFixedList()) {
      fixed.add(
          new FixedBody(
              body.getName(),
              numbered(body.getShape()),
              ProtoFields.pose(body.getPoseList()),
              List.copyOf(body.getTouchesList()),
              body.getIsLink()));
    }
    return new Task(
        stored.getName(),
        poses(stored.getFromList()),
        poses(stored.getToList()),
        arm(stored),
        List.copyOf(fixed),
        ProtoFields.length(stored.getMaxTilt()) == 0 ? Task.ANY_TILT : stored.getMaxTilt(),
        stored.getMovesList().stream()
            .map(move -> PickAndPlaceCodec.decode(move, this::arm, movable, fixed))
            .toList(),
        stored.getIsJob());
  }

  private Arm arm(Stored.Task stored) {
    List<Arm.Part> parts = new ArrayList<>();
    for (Stored.Part part : stored.getPartsList()) {
      parts.add(
          new Arm.Part(
              part.getLink(),
              ProtoFields.index(part.getFrame(), robot.chain().size() + 1, "frame"),
              ProtoFields.pose(part.getPoseList()),
              numbered(part.getShape()),
              ProtoFields.length(part.getSwelling()),
              part.getIsScenery() && part.getFrame() == 0));
    }
    List<Arm.Pair> pairs = new ArrayList<>();
    for (Stored.Pair pair : stored.getPairsList()) {
      pairs.add(
          new Arm.Pair(
              ProtoFields.index(pair.getFirst(), parts.size(), "part"),
              ProtoFields.index(pair.getSecond(), parts.size(), "part"),
              ProtoFields.length(pair.getClearance())));
    }
    Map<String, Double> fingers = new TreeMap<>();
    for (Stored.Finger finger : stored.getFingersList()) {
      fingers.put(finger.getJoint(), ProtoFields.finite(finger.getPosition()));
    }
    return new Arm(
        robot,
        List.copyOf(parts),
        List.copyOf(pairs),
        Collections.unmodifiableMap(fingers),
        stored.hasDynamics()
            ? Optional.of(DynamicsCodec.decode(stored.getDynamics(), robot))
            : Optional.empty());
  }

  private List<NamedPose> poses(List<Stored.NamedPose> stored) {
    List<NamedPose> poses = new ArrayList<>();
    for (Stored.NamedPose pose : stored) {
      poses.add(
          pose.getJointsCount() == 0
              ? new NamedPose.Tool(
                  pose.getName(), pose.getOrigin(), ProtoFields.pose(pose.getToolPoseList()))
              : new NamedPose.Joints(
                  pose.getName(),
                  pose.getOrigin(),
                  ProtoFields.doubles(pose.getJointsList(), robot.joints().size())));
    }
    return List.copyOf(poses);
  }
}
