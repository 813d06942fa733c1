package dev.cover.internal.scene;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Value;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Reads a scene's lengths and angles, refusing those that look like millimetres or degrees. */
public final class Measures {
  /** No part of a workcell is further than this from the base, in metres. */
  static final double CELL = 20;

  /** No object that is moved or held is larger than this, in metres. */
  static final double OBJECT = 5;

  /** No clearance or tolerance is larger than this, in metres. */
  static final double MARGIN = 0.5;

  /** A turn, rounded up as people round it. */
  static final double TURN = 6.3;

  /** No object that is held is heavier than this, in kg. */
  private static final double MAX_MASS = 100;

  private Measures() {}

  /** The {@code mass} of a body; zero if it is left out. */
  static double mass(Value body) {
    double mass = body.find("mass").map(Value::number).orElse(0.0);
    if (mass < 0) {
      throw body.get("mass").error("must be 0 or more, but is " + Numbers.show(mass));
    }
    if (mass > MAX_MASS) {
      throw body.get("mass")
          .error(
              Numbers.show(mass)
                  + " looks like grams; masses are in kg, so write "
                  + Numbers.show(mass / 1000));
    }
    return mass;
  }

  /** A whole number from 1 to {@code most}. */
  static int count(Value where, double number, int most) {
    if (number != Math.rint(number) || number < 1 || number > most) {
      throw where.error(
          "must be a whole number from 1 to " + most + ", but is " + Numbers.show(number));
    }
    return (int) number;
  }

  /** A length of either sign. */
  static double length(Value where, double metres, double most) {
    return length(where.place(), metres, most);
  }

  private static double length(String place, double metres, double most) {
    if (Math.abs(metres) > most) {
      throw new BadInputException(
          place
              + ": "
              + Numbers.show(metres)
              + " looks like millimetres; lengths are in metres, so write "
              + Numbers.show(metres / 1000));
    }
    return metres;
  }

  /** A length above zero. */
  static double size(Value where, double metres, double most) {
    if (metres <= 0) {
      throw where.error("must be above 0, but is " + Numbers.show(metres));
    }
    return length(where, metres, most);
  }

  /** A clearance or tolerance. */
  static double margin(Value value) {
    return margin(value.number(), value.place());
  }

  /** The same, given at {@code place}. */
  public static double margin(double metres, String place) {
    if (!(metres >= 0)) {
      throw new BadInputException(place + ": must be 0 or more, but is " + Numbers.show(metres));
    }
    return length(place, metres, MARGIN);
  }

  static double angle(Value where, double radians) {
    if (Math.abs(radians) > TURN) {
      throw where.error(
          String.format(
              Locale.ROOT,
              "%s looks like degrees; angles are in radians, so write %.4f",
              Numbers.show(radians),
              Math.toRadians(radians)));
    }
    return radians;
  }

  /** The pose in {@code xyz} and {@code rpy}, each zero if it is left out. */
  static AffineTransformMatrix3D pose(Value entry, double farthest) {
    double[] xyz = triple(entry, "xyz", (where, metres) -> length(where, metres, farthest));
    double[] rpy = triple(entry, "rpy", Measures::angle);
    return Poses.fromXyzRpy(xyz[0], xyz[1], xyz[2], rpy[0], rpy[1], rpy[2]);
  }

  static Region region(Value region) {
    region.allowOnly("x", "y", "z", "yaw");
    Check position = (where, metres) -> length(where, metres, CELL);
    return new Region(
        range(region.get("x"), position),
        range(region.get("y"), position),
        range(region.get("z"), position),
        angles(region, "yaw"));
  }

  /** An angle, or a range of them, under a key that may be left out for zero. */
  static Region.Range angles(Value entry, String key) {
    return entry
        .find(key)
        .map(value -> range(value, Measures::angle))
        .orElse(new Region.Range(0, 0));
  }

  private interface Check {
    double of(Value where, double number);
  }

  private static Region.Range range(Value value, Check check) {
    double[] ends = value.isList() ? value.numbers(2) : new double[] {value.number()};
    double low = check.of(value, ends[0]);
    double high = check.of(value, ends[ends.length - 1]);
    if (low > high) {
      throw value.error(
          "the range is reversed; write [" + Numbers.show(high) + ", " + Numbers.show(low) + "]");
    }
    return new Region.Range(low, high);
  }

  private static double[] triple(Value entry, String key, Check check) {
    return entry
        .find(key)
        .map(value -> Arrays.stream(value.numbers(3)).map(x -> check.of(value, x)).toArray())
        .orElse(new double[3]);
  }
}
