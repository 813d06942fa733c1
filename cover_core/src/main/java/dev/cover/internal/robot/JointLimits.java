package dev.cover.internal.robot;

import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Joins a URDF's limits with those of a MoveIt {@code joint_limits.yaml}. The tighter one holds.
 */
final class JointLimits {
  /** Slow for any arm; used, with a warning, where no file gives an acceleration. */
  private static final double GENTLE_ACCELERATION = 1;

  /** Where no file limits jerk, the seconds taken to reach full acceleration. */
  private static final double RAMP = 0.01;

  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final List<String> KEYS =
      List.of(
          "has_position_limits",
          "min_position",
          "max_position",
          "has_velocity_limits",
          "min_velocity",
          "max_velocity",
          "has_acceleration_limits",
          "min_acceleration",
          "max_acceleration",
          "has_deceleration_limits",
          "max_deceleration",
          "has_jerk_limits",
          "max_jerk",
          "has_effort_limits",
          "max_effort",
          "max_effort_rate",
          "rotor_inertia",
          "has_soft_limits",
          "soft_lower_limit",
          "soft_upper_limit",
          "k_position",
          "k_velocity",
          "angle_wraparound");

  private final Map<String, Value> entries;

  JointLimits(Optional<InputFile> file, Urdf urdf, Consumer<String> warnings) {
    entries = file.map(f -> Yaml.read(f).get("joint_limits").entries()).orElse(Map.of());
    Set<String> known = urdf.joints().keySet();
    entries.forEach(
        (name, entry) -> {
          if (!known.contains(name)) {
            warnings.accept(
                entry.place() + ": the URDF has no such joint" + Spelling.hint(name, known));
          }
        });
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
    if (acceleration == NONE) {
      acceleration = GENTLE_ACCELERATION;
      warnings.accept(
          "the joint "
              + Text.quote(leader.name())
              + " has no max_acceleration in a limits file, so it is given a slow "
              + Numbers.show(acceleration));
    }
    return new Joint(
        leader.name(),
        lower,
        upper,
        velocity,
        acceleration,
        jerk == NONE ? acceleration / RAMP : jerk);
  }

  /** The drive of a commanded joint, as far as the files add to what is known without them. */
  Drive drive(UrdfJoint joint, Drive known) {
    Optional<Value> entry = Optional.ofNullable(entries.get(joint.name()));
    double torque =
        entry
            .flatMap(e -> limit(e, "max", "effort"))
            .map(Value::number)
            .filter(t -> t > 0)
            .orElse(NONE);
    double rate =
        entry.flatMap(e -> e.find("max_effort_rate")).map(JointLimits::positive).orElse(NONE);
    return new Drive(
        Math.min(joint.effort(), torque),
        Math.min(known.maxTorqueRate(), rate),
        entry
            .flatMap(e -> e.find("rotor_inertia"))
            .map(JointLimits::positive)
            .orElse(known.rotorInertia()),
        known.friction());
  }

  private static double positive(Value value) {
    if (value.number() <= 0) {
      throw value.error("must be above 0, but is " + Numbers.show(value.number()));
    }
    return value.number();
  }

  /** A joint's own limits, infinite where there is none. */
  private Joint given(UrdfJoint joint) {
    Value entry = entries.get(joint.name());
    if (entry == null) {
      return new Joint(joint.name(), joint.lower(), joint.upper(), joint.velocity(), NONE, NONE);
    }
    entry.allowOnly(KEYS);
    double lower = limit(entry, "min", "position").map(Value::number).orElse(-NONE);
    double upper = limit(entry, "max", "position").map(Value::number).orElse(NONE);
    if (lower > upper) {
      throw entry.error("min_position " + Numbers.show(lower) + " is above max_position");
    }
    return new Joint(
        joint.name(),
        Math.max(lower, joint.lower()),
        Math.min(upper, joint.upper()),
        Math.min(joint.velocity(), magnitude(entry, "velocity")),
        Math.min(magnitude(entry, "acceleration"), magnitude(entry, "deceleration")),
        magnitude(entry, "jerk"));
  }

  /** The same bound is kept in both directions, so the smaller of the two counts. */
  private static double magnitude(Value entry, String quantity) {
    double least = NONE;
    if (entry.find("has_" + quantity + "_limits").map(Value::flag).orElse(false)) {
      least = Math.abs(entry.get("max_" + quantity).number());
    }
    for (String end : List.of("min", "max")) {
      Value given = limit(entry, end, quantity).orElse(null);
      if (given != null && given.number() == 0) {
        throw given.error("must not be 0; set has_" + quantity + "_limits to false for no limit");
      }
      least = given == null ? least : Math.min(least, Math.abs(given.number()));
    }
    return least;
  }

  private static Optional<Value> limit(Value entry, String end, String quantity) {
    boolean applies = entry.find("has_" + quantity + "_limits").map(Value::flag).orElse(true);
    return entry.find(end + "_" + quantity).filter(value -> applies);
  }
}
