package dev.cover.internal.description;

import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Value;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a limits file says of one joint, in radians (metres if it slides), seconds and newton
 * metres. A limit that it does not give is infinite.
 */
record LimitsEntry(
    double lower,
    double upper,
    double velocity,
    double acceleration,
    double jerk,
    double torque,
    double torqueRate,
    OptionalDouble rotorInertia) {
  static final double NONE = Double.POSITIVE_INFINITY;

  static final LimitsEntry EMPTY = ofSpeeds(NONE, NONE);

  static final List<String> MOVEIT_KEYS =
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

  static final List<String> URDF_KEYS = List.of("lower", "upper", "velocity", "effort");

  private static final String NEAR_STOPS = "position_based_velocity_limits";

  static LimitsEntry ofSpeeds(double velocity, double acceleration) {
    return new LimitsEntry(
        -NONE, NONE, velocity, acceleration, NONE, NONE, NONE, OptionalDouble.empty());
  }

  /** With the keys of MoveIt and ros2_control. */
  static LimitsEntry ofMoveIt(Value entry) {
    entry.allowOnly(MOVEIT_KEYS);
    double lower = limit(entry, "min", "position").map(Value::number).orElse(-NONE);
    double upper = limit(entry, "max", "position").map(Value::number).orElse(NONE);
    if (lower > upper) {
      throw entry.error("min_position " + Numbers.show(lower) + " is above max_position");
    }
    return new LimitsEntry(
        lower,
        upper,
        magnitude(entry, "velocity"),
        Math.min(magnitude(entry, "acceleration"), magnitude(entry, "deceleration")),
        magnitude(entry, "jerk"),
        torque(limit(entry, "max", "effort")),
        entry.find("max_effort_rate").map(LimitsEntry::positive).orElse(NONE),
        entry.find("rotor_inertia").stream().mapToDouble(LimitsEntry::positive).findFirst());
  }

  /** With the attributes of a URDF's limit element, whose angles are {@code unit} radians each. */
  static LimitsEntry ofUrdf(Value limit, double unit) {
    limit.allowOnly(URDF_KEYS);
    double lower = limit.find("lower").map(Value::number).orElse(-NONE);
    double upper = limit.find("upper").map(Value::number).orElse(NONE);
    if (lower > upper) {
      throw limit.error("lower " + Numbers.show(lower) + " is above upper");
    }
    return new LimitsEntry(
        unit * lower,
        unit * upper,
        unit * limit.find("velocity").map(LimitsEntry::positive).orElse(NONE),
        NONE,
        NONE,
        torque(limit.find("effort")),
        NONE,
        OptionalDouble.empty());
  }

  /**
   * As franka_description has it. At a distance x from a stop, a Franka may be allowed a speed of
   * only sqrt(2 d x) - offset. A motion that brakes at d / 2, and stays offset² / d from the stop,
   * is never faster, since (a + b)² is at most 2 a² + 2 b².
   */
  static LimitsEntry ofFranka(Value entry) {
    LimitsEntry plain = ofUrdf(entry.allowOnly("limit", NEAR_STOPS).get("limit"), 1);
    Value nearStops = entry.find(NEAR_STOPS).orElse(null);
    if (nearStops == null) {
      return plain;
    }
    nearStops.allowOnly("velocity_offset", "deceleration_limit");
    double deceleration = positive(nearStops.get("deceleration_limit"));
    double offset = nearStops.get("velocity_offset").number();
    double margin = Math.min(offset * offset / deceleration, Double.MAX_VALUE);
    return new LimitsEntry(
        plain.lower + margin,
        plain.upper - margin,
        plain.velocity,
        deceleration / 2,
        NONE,
        plain.torque,
        NONE,
        OptionalDouble.empty());
  }

  static double positive(Value value) {
    if (value.number() <= 0) {
      throw value.error("must be above 0, but is " + Numbers.show(value.number()));
    }
    return value.number();
  }

  /** As in a URDF, 0 stands for no limit. */
  private static double torque(Optional<Value> effort) {
    return effort.map(Value::number).filter(torque -> torque > 0).orElse(NONE);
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
