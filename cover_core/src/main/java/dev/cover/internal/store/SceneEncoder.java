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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a scene into its stored form. A shape that is used often is stored once. */
final class SceneEncoder {
  private final Map<Stored.Shape, Integer> shapes = new LinkedHashMap<>();

  private SceneEncoder() {}

  static Stored.Scene encode(Scene scene) {
    SceneEncoder encoder = new SceneEncoder();
    Stored.Scene.Builder stored =
        Stored.Scene.newBuilder()
            .setName(scene.name())
            .setSource(scene.source())
            .setRobot(robot(scene.robot()))
            .setClearance(scene.clearance());
    scene.classes().forEach(obstacle -> stored.addMovable(encoder.movable(obstacle)));
    scene.workcell().forEach(box -> stored.addWorkcellBuilder().addAllEnds(ends(box)));
    scene.tasks().forEach(task -> stored.addTasks(encoder.task(task)));
    return stored.addAllShapes(encoder.shapes.keySet()).build();
  }

  private static Stored.Robot robot(Robot robot) {
    Stored.Robot.Builder stored =
        Stored.Robot.newBuilder()
            .setName(robot.name())
            .setBaseLink(robot.baseLink())
            .setToolLink(robot.toolLink())
            .addAllToolPose(ProtoFields.list(robot.X_FT().toArray()));
    for (Joint joint : robot.joints()) {
      stored.addJoints(
          Stored.Joint.newBuilder()
              .setName(joint.name())
              .setIsContinuous(joint.isContinuous())
              .setLower(joint.lower())
              .setUpper(joint.upper())
              .setMaxVelocity(joint.maxVelocity())
              .setMaxAcceleration(joint.maxAcceleration())
              .setMaxJerk(joint.maxJerk()));
    }
    for (Axis axis : robot.chain()) {
      stored.addChain(
          Stored.Axis.newBuilder()
              .addAllPose(ProtoFields.list(axis.X_PF().toArray()))
              .setSlides(axis.prismatic())
              .setJoint(axis.joint())
              .setMultiplier(axis.multiplier())
              .setOffset(axis.offset()));
    }
    if (!robot.linkage().equals(Linkage.PLAIN)) {
      stored.setLinkage(LinkageCodec.encode(robot.linkage()));
    }
    return stored.build();
  }

  private Stored.Movable movable(Movable obstacle) {
    Stored.Movable.Builder stored =
        Stored.Movable.newBuilder()
            .setName(obstacle.className())
            .setShape(number(obstacle.shape()))
            .addAllRegion(ends(obstacle.region()))
            .setTolerance(obstacle.tolerance())
            .setMass(obstacle.mass())
            .setCount(obstacle.count());
    for (Part part : obstacle.parts()) {
      stored
          .addPartsBuilder()
          .setShape(number(part.shape()))
          .addAllPose(ProtoFields.list(part.X_BS().toArray()));
    }
    return stored.build();
  }

  private static List<Double> ends(Region region) {
    return IntStream.rangeClosed(0, Region.YAW)
        .mapToObj(region::range)
        .flatMap(range -> Stream.of(range.low(), range.high()))
        .toList();
  }

  private Stored.Task task(Task task) {
    Stored.Task.Builder stored = arm(task.arm()).setName(task.name());
    stored.setMaxTilt(task.maxTilt() < Task.ANY_TILT ? task.maxTilt() : 0);
    stored.setIsJob(task.isJob());
    task.moves().forEach(move -> stored.addMoves(PickAndPlaceCodec.encode(move, this::arm)));
    task.from().forEach(pose -> stored.addFrom(pose(pose)));
    task.to().forEach(pose -> stored.addTo(pose(pose)));
    for (FixedBody body : task.fixed()) {
      stored.addFixed(
          Stored.FixedBody.newBuilder()
              .setName(body.name())
              .setShape(number(body.shape()))
              .addAllPose(ProtoFields.list(body.X_WS().toArray()))
              .addAllTouches(body.touches())
              .setIsLink(body.isLink()));
    }
    return stored.build();
  }

  private Stored.Task.Builder arm(Arm arm) {
    Stored.Task.Builder stored = Stored.Task.newBuilder();
    for (Arm.Part part : arm.parts()) {
      stored.addParts(
          Stored.Part.newBuilder()
              .setLink(part.link())
              .setFrame(part.frame())
              .addAllPose(ProtoFields.list(part.X_FS().toArray()))
              .setShape(number(part.shape()))
              .setSwelling(part.swelling())
              .setIsScenery(part.isScenery()));
    }
    for (Arm.Pair pair : arm.pairs()) {
      stored.addPairs(
          Stored.Pair.newBuilder()
              .setFirst(pair.first())
              .setSecond(pair.second())
              .setClearance(pair.clearance()));
    }
    new TreeMap<>(arm.fingers())
        .forEach(
            (joint, position) ->
                stored.addFingers(
                    Stored.Finger.newBuilder().setJoint(joint).setPosition(position)));
    arm.dynamics().map(DynamicsCodec::encode).ifPresent(stored::setDynamics);
    return stored;
  }

  private static Stored.NamedPose.Builder pose(NamedPose pose) {
    // Without its folder, so that the bytes do not depend on where the scene is, or is built from.
    String origin = pose.origin().substring(pose.origin().lastIndexOf('/') + 1);
    Stored.NamedPose.Builder stored =
        Stored.NamedPose.newBuilder().setName(pose.name()).setOrigin(origin);
    return switch (pose) {
      case NamedPose.Joints joints -> stored.addAllJoints(ProtoFields.list(joints.q()));
      case NamedPose.Tool tool -> stored.addAllToolPose(ProtoFields.list(tool.X_WT().toArray()));
    };
  }

  private int number(Shape shape) {
    Stored.Shape.Builder stored =
        switch (shape) {
          case Shape.Sphere ball -> shape(Stored.Shape.Kind.SPHERE, ball.radius());
          case Shape.Cylinder can -> shape(Stored.Shape.Kind.CYLINDER, can.radius(), can.height());
          case Shape.Box box -> shape(Stored.Shape.Kind.BOX, box.x(), box.y(), box.z());
          case Shape.Mesh mesh ->
              shape(Stored.Shape.Kind.MESH, mesh.vertices())
                  .addAllTriangles(ProtoFields.list(mesh.triangles()))
                  .setConvex(mesh.convex());
        };
    int next = shapes.size();
    return shapes.computeIfAbsent(stored.build(), _ -> next);
  }

  private static Stored.Shape.Builder shape(Stored.Shape.Kind kind, double... numbers) {
    return Stored.Shape.newBuilder().setKind(kind).addAllNumbers(ProtoFields.list(numbers));
  }
}
