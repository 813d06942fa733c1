package dev.cover.internal.description;

import static dev.cover.internal.description.LimitsEntry.NONE;

import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Joins a URDF's limits with those of a limits file. The tighter one holds. */
final class JointLimits {
  /** Slow for any arm; used, with a warning, where no file gives an acceleration. */
  private static final double GENTLE_ACCELERATION = 1;

  /** Where no file limits jerk, the seconds taken to reach full acceleration. */
  private static final double RAMP = 0.01;

  private final Map<String, LimitsEntry> entries;

  /** Whether one warning has said that the file is for some other arm. */
  private final boolean isForAnotherArm;

  /** {@code chain} has the moving joints from the root to the tool. */
  JointLimits(
      Optional<InputFile> file, Urdf urdf, List<UrdfJoint> chain, Consumer<String> warnings) {
    entries = file.map(f -> LimitsFile.read(f, urdf, chain, warnings)).orElse(Map.of());
    isForAnotherArm = file.isPresent() && entries.isEmpty();
    if (isForAnotherArm) {
      warnings.accept(
          file.get().name()
              + ": no joint matched, so each has only the URDF's limits and a slow acceleration of "
              + Numbers.show(GENTLE_ACCELERATION)
              + "; give robot.limits a file for "
              + Spelling.list(chain.stream().map(UrdfJoint::name).toList()));
    }
  }

  /** The limits of a commanded joint, tight enough for those that mimic it too. */
  Joint of(UrdfJoint leader, List<UrdfJoint> chain, Urdf urdf, Consumer<String> warnings) {
    double lower = -NONE;
    double upper = NONE;
    double velocity = NONE;
    double acceleration = NONE;
    double jerk = NONE;
    for (UrdfJoint joint : chain) {
      UrdfJoint.Mimic drive = urdf.driveOf(joint);
      if (drive.leader().equals(leader.name()) && drive.multiplier() != 0) {
        Joint own = given(joint);
        double first = (own.lower() - drive.offset()) / drive.multiplier();
        double second = (own.upper() - drive.offset()) / drive.multiplier();
        double ratio = Math.abs(drive.multiplier());
        lower = Math.max(lower, Math.min(first, second));
        upper = Math.min(upper, Math.max(first, second));
        velocity = Math.min(velocity, own.maxVelocity() / ratio);
        acceleration = Math.min(acceleration, own.maxAcceleration() / ratio);
        jerk = Math.min(jerk, own.maxJerk() / ratio);
      }
    }
    if (!(lower < upper)) {
      throw leader.error("has no room between its limits; widen them, or make it a fixed joint");
    }
    if (velocity == NONE) {
      throw leader.error("has no velocity limit; give one in the URDF or the limits file");
    }
    if (acceleration == NONE && !isForAnotherArm) {
      warnings.accept(
          "the joint "
              + Text.quote(leader.name())
              + " has no max_acceleration in a limits file, so it is given a slow "
              + Numbers.show(GENTLE_ACCELERATION));
    }
    acceleration = acceleration == NONE ? GENTLE_ACCELERATION : acceleration;
    return new Joint(
        leader.name(),
        lower,
        upper,
        velocity,
        acceleration,
        jerk == NONE ? acceleration / RAMP : jerk,
        isEndless(leader, chain, urdf));
  }

  /** A limits file may give a continuous joint stops, and a follower may not repeat each turn. */
  private boolean isEndless(UrdfJoint leader, List<UrdfJoint> chain, Urdf urdf) {
    return leader.type().equals("continuous")
        && entryOf(leader).lower() == -NONE
        && entryOf(leader).upper() == NONE
        && chain.stream().filter(j -> urdf.driveOf(j).leader().equals(leader.name())).count() == 1;
  }

  /** The drive of a commanded joint, as far as the files add to what is known without them. */
  Drive drive(UrdfJoint joint, Drive known) {
    LimitsEntry entry = entryOf(joint);
    return new Drive(
        Math.min(joint.effort(), entry.torque()),
        Math.min(known.maxTorqueRate(), entry.torqueRate()),
        entry.rotorInertia().orElse(known.rotorInertia()),
        known.friction());
  }

  /** A joint's own limits, infinite where there is none. */
  private Joint given(UrdfJoint joint) {
    LimitsEntry entry = entryOf(joint);
    double lower = Math.max(entry.lower(), joint.lower());
    double upper = Math.min(entry.upper(), joint.upper());
    if (lower > upper) {
      throw joint.error(
          "has the range %s to %s, and its limits file allows none of that; correct the positions there"
              .formatted(Numbers.show(joint.lower()), Numbers.show(joint.upper())));
    }
    return new Joint(
        joint.name(),
        lower,
        upper,
        Math.min(entry.velocity(), joint.velocity()),
        entry.acceleration(),
        entry.jerk());
  }

  private LimitsEntry entryOf(UrdfJoint joint) {
    return entries.getOrDefault(joint.name(), LimitsEntry.EMPTY);
  }
}
