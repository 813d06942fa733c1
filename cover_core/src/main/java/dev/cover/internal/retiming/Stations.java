package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.PdController;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Station}s of a trajectory: one at each of its points, and more where those are far
 * apart. Each is worked out when it is first asked for, since a brake needs only a few. They guide
 * searches, whose results are checked without them. One instance serves one thread.
 */
final class Stations {
  /** Tuning: in seconds of the trajectory. */
  private static final double MAX_SPACING = 0.03;

  final Plant plant;
  final Drive[] drives;
  private final InverseDynamics model;
  private final TrajectorySampler sampler;
  private final double[] places;
  private final double[] rooms;
  private final @Nullable Station[] stations;

  /** For each gap, the inertial torques in its middle. */
  private final double[] @Nullable [] middles;

  /** For an arm whose masses are known. */
  Stations(Plant plant, Timed timed) {
    Trajectory trajectory = timed.trajectory();
    this.plant = plant;
    drives = plant.dynamics().orElseThrow().drives().toArray(Drive[]::new);
    model = new InverseDynamics(plant.robot(), plant.dynamics().orElseThrow());
    sampler = new TrajectorySampler(trajectory);
    double[] times = trajectory.times();
    DoubleStream.Builder all = DoubleStream.builder();
    for (int i = 0; i + 1 < times.length; i++) {
      int steps = (int) Math.ceil((times[i + 1] - times[i]) / MAX_SPACING);
      for (int step = 0; step < steps; step++) {
        all.add(times[i] + (times[i + 1] - times[i]) * step / steps);
      }
    }
    places = all.add(trajectory.duration()).build().toArray();
    stations = new Station[places.length];
    middles = new double[places.length][];
    rooms = new double[places.length];
    double clearance =
        plant.controller().map(PdController::maxDeviation).orElse(Double.POSITIVE_INFINITY);
    Arrays.setAll(
        rooms,
        i ->
            clearance
                + timed
                    .corridor()
                    .narrowest(
                        places[Math.max(0, i - 1)] / trajectory.duration(),
                        places[Math.min(rooms.length - 1, i + 1)] / trajectory.duration()));
  }

  /**
   * The deviation that closes a proved gap on either side of a station; infinite with no
   * controller.
   */
  double room(int index) {
    return rooms[index];
  }

  /** The greatest share of a station's room that the load's sag takes. */
  double sagUse() {
    double most = 0;
    for (int i = 0; i < rooms.length; i++) {
      most = Math.max(most, get(i).sag / rooms[i]);
    }
    return most;
  }

  /** A share of each station's room. */
  double[] allowances(double fraction) {
    return Arrays.stream(rooms).map(room -> fraction * room).toArray();
  }

  int size() {
    return places.length;
  }

  double place(int index) {
    return places[index];
  }

  Station get(int index) {
    Station station = stations[index];
    if (station == null) {
      sampler.read(places[index]);
      station = new Station(plant, model, sampler);
      stations[index] = station;
    }
    return station;
  }

  /** The gap that holds a place, by the number of the station before it; or else the nearest. */
  int gapAt(double place) {
    int found = Arrays.binarySearch(places, place);
    return Math.clamp(found >= 0 ? found : -found - 2, 0, places.length - 2);
  }

  /** How far through a gap a place is, from 0 to 1. */
  double fraction(int gap, double place) {
    return Math.clamp((place - places[gap]) / (places[gap + 1] - places[gap]), 0, 1);
  }

  int nearest(double place) {
    int gap = gapAt(place);
    return fraction(gap, place) < 0.5 ? gap : gap + 1;
  }

  /**
   * The greatest share of a limit of torque or torque rate that is used at a place in a gap. The
   * inertial torque is read off a parabola, since the acceleration in a blend is one.
   *
   * @param curvature the rate's second derivative
   */
  double limitUse(int gap, double place, double rate, double slope, double curvature) {
    Station from = get(gap);
    Station to = get(gap + 1);
    double[] middle = middle(gap);
    double f = fraction(gap, place);
    double pace = rate / (places[gap + 1] - places[gap]);
    double use = 0;
    for (int j = 0; j < drives.length; j++) {
      double rise = to.inertial[j] - from.inertial[j];
      double bow = 4 * (middle[j] - from.inertial[j]) - 2 * rise;
      double inertial = from.inertial[j] + f * (rise + bow * (1 - f));
      double momentumRise = to.momentum[j] - from.momentum[j];
      double momentum = from.momentum[j] + f * momentumRise;
      double weightRise = to.weight[j] - from.weight[j];
      double torque = inertial * rate * rate + momentum * slope + from.weight[j] + f * weightRise;
      double torqueRate =
          pace * ((rise + bow * (1 - 2 * f)) * rate * rate + momentumRise * slope + weightRise)
              + 2 * inertial * rate * slope
              + momentum * curvature;
      use = Math.max(use, Math.abs(torque) / drives[j].maxTorque());
      use = Math.max(use, Math.abs(torqueRate) / drives[j].maxTorqueRate());
    }
    return use;
  }

  private double[] middle(int gap) {
    double[] torques = middles[gap];
    if (torques == null) {
      torques = new double[drives.length];
      sampler.read((places[gap] + places[gap + 1]) / 2);
      model.place(sampler.position);
      model.inertialTorques(sampler.velocity, sampler.acceleration, torques);
      middles[gap] = torques;
    }
    return torques;
  }
}
