package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.scene.Region;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Whoever moves the objects. Nothing is ever put into the arm, or into another object. */
final class People {
  private static final int ATTEMPTS = 12;

  private final SimulatedCell cell;
  private final Truth truth;
  private final SplittableRandom random;

  People(SimulatedCell cell, SplittableRandom random) {
    this.cell = cell;
    this.random = random;
    truth = cell.truth;
  }

  /** Puts an object anywhere in its region where there is room. */
  void stock(Thing thing) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Vector3D place = anywhere(thing, random);
      if (truth.hasRoom(thing, place, cell.arm)) {
        thing.isSetDown = false;
        move(thing, place);
        return;
      }
    }
  }

  /** Puts the first obstacle onto a path, if a few tries can find such a place. */
  void obstruct(Trajectory path, SplittableRandom draws) {
    Thing thing = truth.things.getFirst();
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
      Vector3D place = anywhere(thing, draws);
      double[] q = Trajectories.position(path, draws.nextDouble() * path.duration());
      boolean hasRoom =
          truth.job == null
              ? !truth.touchesArm(thing, place, cell.arm, truth.opening)
              : truth.hasRoom(thing, place, cell.arm);
      if (hasRoom && (attempt == ATTEMPTS || truth.touchesArm(thing, place, q, truth.opening))) {
        cell.diary.events.add(Event.APPEARED);
        move(thing, place);
        return;
      }
    }
  }

  /** Nudges the object that is fetched, often by a few millimetres towards a finger. */
  void nudge() {
    Thing thing = truth.isJob ? truth.cargo.get(random.nextInt(truth.cargo.size())) : truth.fetched;
    if (thing.place == null || thing.equals(truth.pinched)) {
      return;
    }
    double towards = random.nextBoolean() ? random.nextDouble(2 * Math.PI) : fingerHeading();
    double metres = random.nextDouble(0.001, random.nextInt(3) > 0 ? 0.012 : 0.035);
    Vector3D to = thing.place.add(metres, Vector3D.of(Math.cos(towards), Math.sin(towards), 0));
    if (truth.hasRoom(thing, to, cell.arm)) {
      cell.diary.events.add(thing.isSetDown ? Event.SHIFTED_ON_SPOT : Event.SHIFTED);
      move(thing, to);
    }
  }

  void move(Thing thing, Vector3D to) {
    thing.disturb(to, cell.now);
    cell.diary.write((to == null ? "a person took away " : "a person put ") + thing);
  }

  /** Towards one of the fingers, as they will be at the end of the last motion. */
  private double fingerHeading() {
    double[][] points =
        cell.commands.isEmpty()
            ? new double[][] {cell.arm}
            : cell.commands.getLast().trajectory().positions();
    Vector3D across = truth.tool(points[points.length - 1]).applyVector(Vector3D.Unit.PLUS_Y);
    return Math.atan2(across.getY(), across.getX()) + (random.nextBoolean() ? Math.PI : 0);
  }

  private static Vector3D anywhere(Thing thing, SplittableRandom draws) {
    double[] value = new double[4];
    for (int c = 0; c < value.length; c++) {
      Region.Range range = thing.kind.region().range(c);
      value[c] = range.low() + draws.nextDouble() * range.width();
    }
    return Vector3D.of(value[0], value[1], value[2]);
  }
}
