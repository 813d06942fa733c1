package dev.cover.internal.cycle;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.PickAndPlace.Site;
import dev.cover.internal.scene.PickAndPlace.Spot;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/** Which of a move's objects stand on which spots of one of its sites. Immutable. */
public final class Occupancy {
  /** A report of an object on a spot is off by the tolerances of the object and of its support. */
  public static final double ONE_REPORT = 1;

  /** If the arm set it there, so were the reports by which it did that. */
  public static final double TWO_REPORTS = 2;

  /** Tuning: metres within which an object that is on no spot was probably meant to be. */
  private static final double NEAR_MISS = 0.05;

  private static final int NONE = -1;

  private final Site site;
  private final List<Spot> spots;
  private final @Nullable SnappedPose support;
  private final int[] occupants;

  /** An object on a spot, and the site of that spot. */
  public record Seat(SnappedPose pose, Site site) {}

  private Occupancy(
      PickAndPlace move, Site site, List<Spot> own, List<@Nullable SnappedPose> objects) {
    this.site = site;
    support = site.moves() ? objects.get(site.carrier()) : null;
    spots = inBaseFrame(site, own, support);
    occupants = new int[spots.size()];
    Arrays.fill(occupants, NONE);
    for (int number : move.numbers()) {
      SnappedPose pose = objects.get(number);
      int spot = pose == null ? NONE : nearest(spots, pose, support, TWO_REPORTS);
      if (spot != NONE && occupants[spot] == NONE) {
        occupants[spot] = number;
      }
    }
  }

  public static Occupancy ofPlace(PickAndPlace move, List<@Nullable SnappedPose> objects) {
    return new Occupancy(move, move.place(), move.spots(), objects);
  }

  public static Occupancy ofPick(PickAndPlace move, List<@Nullable SnappedPose> objects) {
    return new Occupancy(move, move.pick(), move.pickSpots(), objects);
  }

  /**
   * Finds the spot, of any task, on which an object is reported. Like a region of one height, a
   * spot says at what height it rests.
   *
   * @param reports {@link #ONE_REPORT} or {@link #TWO_REPORTS}
   */
  public static Optional<Seat> seat(
      Scene scene,
      int number,
      SnappedPose pose,
      List<@Nullable SnappedPose> objects,
      double reports) {
    return scene.tasks().stream()
        .flatMap(task -> task.moveOf(number).stream())
        .flatMap(
            move ->
                seat(move.place(), move.spots(), pose, objects, reports)
                    .or(() -> seat(move.pick(), move.pickSpots(), pose, objects, reports))
                    .stream())
        .findFirst();
  }

  private static Optional<Seat> seat(
      Site site,
      List<Spot> own,
      SnappedPose pose,
      List<@Nullable SnappedPose> objects,
      double reports) {
    SnappedPose support = site.moves() ? objects.get(site.carrier()) : null;
    List<Spot> spots = inBaseFrame(site, own, support);
    int spot = nearest(spots, pose, support, reports);
    if (spot == NONE) {
      return Optional.empty();
    }
    double[] at = pose.xyzYaw().clone();
    if (support == null || support.obstacle().region().z().width() == 0) {
      at[2] = spots.get(spot).xyz()[2];
    }
    return Optional.of(new Seat(new SnappedPose(pose.obstacle(), at, pose.excess()), site));
  }

  /** A clause that names the spot which an object narrowly misses; mostly empty. */
  public static String nearMiss(
      Scene scene, int number, SnappedPose pose, List<@Nullable SnappedPose> objects) {
    Vector3D at = Vector3D.of(Arrays.copyOf(pose.xyzYaw(), 3));
    ToDoubleFunction<Spot> miss = spot -> at.distance(Vector3D.of(spot.xyz()));
    return scene.tasks().stream()
        .flatMap(task -> task.moveOf(number).stream())
        .flatMap(move -> Stream.of(ofPlace(move, objects), ofPick(move, objects)))
        .flatMap(site -> site.spots.stream())
        .filter(spot -> !spot.isChute() && miss.applyAsDouble(spot) < NEAR_MISS)
        .min(Comparator.comparingDouble(miss))
        .map(
            spot ->
                String.format(
                    Locale.ROOT,
                    "; it is %.1f mm off the spot %s: set it right, or take it away",
                    1e3 * miss.applyAsDouble(spot),
                    spot.name()))
        .orElse("");
  }

  /** Those of both sites of each move. */
  public static Stream<Occupancy> of(Task task, List<@Nullable SnappedPose> objects) {
    return task.moves().stream()
        .flatMap(move -> Stream.of(ofPlace(move, objects), ofPick(move, objects)));
  }

  /**
   * Why an object on a spot has nothing under it. A camera that does not see the lower layers would
   * otherwise let the hand go through them.
   */
  public Optional<String> whyUnborne(List<@Nullable SnappedPose> objects) {
    for (int spot = 0; spot < spots.size(); spot++) {
      Vector3D top = Vector3D.of(spots.get(spot).xyz());
      for (int below : isFilled(spot) ? spots.get(spot).restsOn() : List.<Integer>of()) {
        Vector3D under = Vector3D.of(spots.get(below).xyz());
        if (objects.stream()
            .filter(Objects::nonNull)
            .noneMatch(
                pose ->
                    under.distance(Vector3D.of(Arrays.copyOf(pose.xyzYaw(), 3)))
                        < under.distance(top) / 2)) {
          return Optional.of(
              "an object is on %s, but none is on %s, which bears it; report those that are hidden too"
                  .formatted(spots.get(spot).name(), spots.get(below).name()));
        }
      }
    }
    return Optional.empty();
  }

  /** In the base frame; none if their support is absent. */
  public List<Spot> spots() {
    return spots;
  }

  public boolean isFilled(int spot) {
    return occupants[spot] != NONE;
  }

  /** The spot on which an object stands, or -1. */
  public int spotOf(int number) {
    for (int spot = 0; spot < occupants.length; spot++) {
      if (occupants[spot] == number) {
        return spot;
      }
    }
    return NONE;
  }

  /** Whether a spot is empty, and those that bear it are not. */
  boolean isOpen(int spot) {
    return !isFilled(spot) && spots.get(spot).restsOn().stream().allMatch(this::isFilled);
  }

  boolean isFull() {
    return !spots.isEmpty() && IntStream.range(0, spots.size()).allMatch(this::isFilled);
  }

  /** The objects on which one stands on a spot. One that is missing is -1. */
  public List<Integer> bearersOf(int spot) {
    List<Integer> bearers = new ArrayList<>();
    spots.get(spot).restsOn().forEach(below -> bearers.add(occupants[below]));
    if (site.moves()) {
      bearers.add(site.carrier());
    }
    return bearers;
  }

  /** For when none of the spots that a question allows is open. */
  String whyNoneIsOpen() {
    if (spots.isEmpty()) {
      return site.support() + " is absent, so there is no spot";
    }
    return isFull() ? "every spot is filled" : "no spot that is allowed is both empty and borne";
  }

  private static List<Spot> inBaseFrame(
      Site site, List<Spot> spots, @Nullable SnappedPose support) {
    if (!site.moves()) {
      return spots;
    }
    return support == null
        ? List.of()
        : spots.stream().map(one -> one.carriedTo(support.xyzYaw())).toList();
  }

  private static int nearest(
      List<Spot> spots, SnappedPose pose, @Nullable SnappedPose support, double reports) {
    double tolerances =
        pose.obstacle().tolerance() + (support == null ? 0 : support.obstacle().tolerance());
    double least = reports * tolerances + PickAndPlace.MAX_RESTING_ERROR;
    double[] at = pose.xyzYaw();
    int nearest = NONE;
    for (int i = 0; i < spots.size(); i++) {
      double[] xyz = spots.get(i).xyz();
      double distance = Convex.norm(xyz[0] - at[0], xyz[1] - at[1], xyz[2] - at[2]);
      if (distance <= least && !spots.get(i).isChute()) {
        least = distance;
        nearest = i;
      }
    }
    return nearest;
  }
}
