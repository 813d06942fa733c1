package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.execution.Mishaps.Hiding;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Reports each object within its tolerance, unless it is hidden. */
final class SimulatedCamera {
  /** Metres from the tool within which the hand hides an object: about the end of an approach. */
  private static final double UNDER_HAND = 0.085;

  /** The same for one that has slipped, which the rest of the arm may hide. */
  private static final double UNDER_ARM = 0.3;

  /** Metres from its region beyond which an object that was set down counts as on a spot. */
  private static final double OUT_OF_VIEW = 0.05;

  /**
   * What one picture shows of an object.
   *
   * @param pose null for absent
   * @param isTrue whether it shows where the object stands, or that it is gone
   */
  record Sighting(Thing thing, Pose pose, int measured, boolean isTrue) {
    /** The node has got it. */
    void heard(int now) {
      thing.reportedAt = Math.max(thing.reportedAt, measured);
      thing.heardAt = now;
      if (isTrue && measured > thing.movedAt) {
        thing.knownAt = Math.min(thing.knownAt, now);
      }
    }
  }

  private final Truth truth;
  private final Mishaps mishaps;
  private final Diary diary;
  private final SplittableRandom random;

  SimulatedCamera(Truth truth, Mishaps mishaps, Diary diary, SplittableRandom random) {
    this.truth = truth;
    this.mishaps = mishaps;
    this.diary = diary;
    this.random = random;
  }

  /**
   * One report for each class. Things that are alike come in any order, and those unseen not at
   * all.
   */
  List<ObstacleObservation> reports(List<Sighting> picture, Stamp stamp) {
    Map<String, List<Pose>> byClass = new LinkedHashMap<>();
    for (Sighting seen : picture) {
      List<Pose> poses =
          byClass.computeIfAbsent(seen.thing().kind.className(), _ -> new ArrayList<>());
      if (seen.pose() != null) {
        poses.add(poses.isEmpty() ? 0 : random.nextInt(poses.size() + 1), seen.pose());
      }
    }
    return byClass.entrySet().stream()
        .map(
            one -> new ObstacleObservation(one.getKey(), "", null, stamp).withPoses(one.getValue()))
        .toList();
  }

  List<Sighting> look(double[] arm, int now) {
    List<Sighting> picture = new ArrayList<>();
    for (Thing thing : truth.things) {
      Hiding hiding = hidingOf(thing, arm, now);
      diary.note(hiding != Hiding.NONE && thing.place != null, Event.HIDDEN);
      diary.note(hiding != Hiding.NONE && thing.hasFallen, Event.HIDDEN_AFTER_SLIP);
      if (hiding == Hiding.ABSENT
          || (hiding == Hiding.SILENT && thing.kind.isCounted() && !isCovered(thing, now))) {
        picture.add(new Sighting(thing, null, now, false));
      } else if (hiding == Hiding.NONE) {
        Pose pose = blurred(thing, truth.whereIs(thing, arm));
        picture.add(new Sighting(thing, pose, now, !thing.equals(truth.pinched)));
      }
    }
    return picture;
  }

  private Hiding hidingOf(Thing thing, double[] arm, int now) {
    if (isCovered(thing, now)) {
      return Hiding.SILENT;
    }
    if (thing.equals(truth.held)) {
      return mishaps.inHand;
    }
    if (!truth.cargo.contains(thing)
        || thing.place == null
        || now - thing.movedAt < mishaps.glimpse) {
      return Hiding.NONE;
    }
    if (mishaps.hidesSpots && thing.isSetDown && isOutOfView(thing)) {
      return Hiding.SILENT;
    }
    double away = truth.tool(arm).apply(Vector3D.ZERO).distance(thing.place);
    if (thing.hasFallen && away < UNDER_ARM) {
      return mishaps.afterSlip;
    }
    return away < UNDER_HAND ? mishaps.underHand : Hiding.NONE;
  }

  /** A camera that fails does so for all that are alike. */
  private boolean isCovered(Thing thing, int now) {
    return thing.kind.isCounted()
        ? truth.cargo.stream().anyMatch(one -> now < one.coveredUntil)
        : now < thing.coveredUntil;
  }

  private static boolean isOutOfView(Thing thing) {
    return thing.place.getY() > thing.kind.region().range(1).high() + OUT_OF_VIEW;
  }

  private Pose blurred(Thing thing, Vector3D place) {
    if (place == null) {
      return null;
    }
    double error = mishaps.noise * thing.kind.tolerance() * Math.sqrt(random.nextDouble());
    double towards = random.nextDouble(2 * Math.PI);
    return new Pose(
        place.getX() + error * Math.cos(towards),
        place.getY() + error * Math.sin(towards),
        place.getZ(),
        0,
        0,
        Math.sin(thing.yaw / 2),
        Math.cos(thing.yaw / 2));
  }
}
