package dev.cover.internal.store;

import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.Inertia;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.store.proto.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Stores an arm's masses, drives and controller, and refuses those that no scene could give. */
final class DynamicsCodec {
  private DynamicsCodec() {}

  static Stored.Dynamics encode(ArmDynamics dynamics) {
    Stored.Dynamics.Builder stored =
        Stored.Dynamics.newBuilder()
            .setLoadMass(dynamics.load().mass())
            .addAllLoadPosition(ProtoFields.list(dynamics.load().p_T().toArray()));
    dynamics.bodies().forEach(body -> stored.addAllBodies(ProtoFields.list(body.moments())));
    for (Drive drive : dynamics.drives()) {
      stored.addDrives(
          Stored.Drive.newBuilder()
              .setMaxTorque(drive.maxTorque())
              .setMaxTorqueRate(drive.maxTorqueRate())
              .setRotorInertia(drive.rotorInertia())
              .setFriction(drive.friction()));
    }
    dynamics.controller().map(DynamicsCodec::encode).ifPresent(stored::setController);
    return stored.build();
  }

  private static Stored.Controller encode(PdController controller) {
    return Stored.Controller.newBuilder()
        .addAllStiffness(ProtoFields.list(controller.stiffness()))
        .addAllDamping(ProtoFields.list(controller.damping()))
        .setFeedforward(controller.feedforward())
        .setMaxDeviation(controller.maxDeviation())
        .build();
  }

  static ArmDynamics decode(Stored.Dynamics stored, Robot robot) {
    int joints = robot.joints().size();
    double[] moments =
        ProtoFields.doubles(stored.getBodiesList(), Inertia.SIZE * robot.chain().size());
    List<Inertia> bodies = new ArrayList<>();
    for (int at = 0; at < moments.length; at += Inertia.SIZE) {
      mass(moments[at]);
      bodies.add(new Inertia(Arrays.copyOfRange(moments, at, at + Inertia.SIZE)));
    }
    ProtoFields.require(stored.getDrivesCount() == joints, "a joint has no drive");
    List<Drive> drives = new ArrayList<>();
    for (Stored.Drive drive : stored.getDrivesList()) {
      drives.add(drive(drive));
    }
    Vector3D p_T = Vector3D.of(ProtoFields.doubles(stored.getLoadPositionList(), 3));
    return new ArmDynamics(
        List.copyOf(bodies),
        List.copyOf(drives),
        new ArmDynamics.Load(mass(stored.getLoadMass()), p_T),
        stored.hasController()
            ? Optional.of(controller(stored.getController(), joints))
            : Optional.empty());
  }

  static double mass(double kilograms) {
    ProtoFields.require(ProtoFields.finite(kilograms) >= 0, "a mass is negative");
    return kilograms;
  }

  private static Drive drive(Stored.Drive stored) {
    ProtoFields.require(
        stored.getMaxTorque() > 0
            && stored.getMaxTorqueRate() > 0
            && ProtoFields.finite(stored.getRotorInertia()) >= 0
            && ProtoFields.finite(stored.getFriction()) >= 0,
        "a drive's figures are not positive");
    return new Drive(
        stored.getMaxTorque(),
        stored.getMaxTorqueRate(),
        stored.getRotorInertia(),
        stored.getFriction());
  }

  private static PdController controller(Stored.Controller stored, int joints) {
    double[] stiffness = ProtoFields.doubles(stored.getStiffnessList(), joints);
    double[] damping = ProtoFields.doubles(stored.getDampingList(), joints);
    for (int j = 0; j < joints; j++) {
      ProtoFields.require(stiffness[j] > 0 && damping[j] > 0, "a gain is not positive");
    }
    return new PdController(
        stiffness, damping, stored.getFeedforward(), ProtoFields.length(stored.getMaxDeviation()));
  }
}
