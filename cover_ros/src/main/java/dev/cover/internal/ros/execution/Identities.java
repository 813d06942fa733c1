package dev.cover.internal.ros.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Tells which of some objects that are alike each of a camera's sightings is of. Every sighting
 * gets an object, so none is overlooked. A mistake only leaves one more obstacle in the belief,
 * unless every object is in use; then the one that the hand is least likely to hide is taken to
 * have moved. One that the arm covers is never given up while the sighting may be of another.
 */
final class Identities {
  static final int UNSEEN = -1;

  /** How firmly an object is believed to be where it is not seen. */
  enum Standing {
    /** It has left the hand on the way, so any new sighting is likely to be of it. */
    LOST,
    /** It is not there, or is gone unless it is seen. */
    FREE,
    /** The arm may hide it. */
    HIDDEN,
    /** The arm is right above it, so it is likely to be there still. */
    COVERED,
    /** It is in a hand that may have lost it. */
    LOOSE,
    /** It is firmly held, or is on a spot, where to lose it would put another into it. */
    CERTAIN
  }

  /**
   * What is believed of one object.
   *
   * @param places where a camera may show it
   * @param isAloft whether it was in the hand when the picture was taken
   * @param fromTool metres from the tool
   */
  record Known(Standing standing, List<Vector3D> places, boolean isAloft, double fromTool) {}

  private record Pair(int object, int sighting, double metres) {}

  private Identities() {}

  /**
   * For each object, the number of its sighting, or {@link #UNSEEN}. Null if there are too many.
   *
   * @param gate metres within which two objects cannot both be
   * @param canStand whether a sighting is of a pose in which an object can stand
   */
  static int @Nullable [] match(
      List<Known> objects, List<Vector3D> sightings, double gate, IntPredicate canStand) {
    int[] matched = new int[objects.size()];
    Arrays.fill(matched, UNSEEN);
    boolean[] isTaken = new boolean[sightings.size()];
    for (Pair pair : pairs(objects, sightings, gate)) {
      if (matched[pair.object()] == UNSEEN && !isTaken[pair.sighting()]) {
        matched[pair.object()] = pair.sighting();
        isTaken[pair.sighting()] = true;
      }
    }
    for (int sighting = 0; sighting < isTaken.length; sighting++) {
      if (!isTaken[sighting]) {
        OptionalInt object = likeliest(objects, matched, canStand.test(sighting));
        if (object.isEmpty()) {
          return null;
        }
        matched[object.getAsInt()] = sighting;
      }
    }
    return matched;
  }

  private static List<Pair> pairs(List<Known> objects, List<Vector3D> sightings, double gate) {
    List<Pair> pairs = new ArrayList<>();
    for (int object = 0; object < objects.size(); object++) {
      for (Vector3D place : objects.get(object).places()) {
        for (int sighting = 0; sighting < sightings.size(); sighting++) {
          double metres = place.distance(sightings.get(sighting));
          if (metres <= gate) {
            pairs.add(new Pair(object, sighting, metres));
          }
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(Pair::metres));
    return pairs;
  }

  /** For a sighting that is near no object's place. */
  private static OptionalInt likeliest(List<Known> objects, int[] matched, boolean canStand) {
    List<Integer> unseen =
        IntStream.range(0, matched.length).filter(i -> matched[i] == UNSEEN).boxed().toList();
    return unseen.stream()
        .filter(i -> !canStand && objects.get(i).isAloft())
        .findFirst()
        .or(
            () ->
                unseen.stream()
                    .filter(i -> objects.get(i).standing() != Standing.CERTAIN)
                    .filter(
                        i ->
                            objects.get(i).standing() != Standing.COVERED
                                || unseen.stream().allMatch(other -> other.equals(i)))
                    .min(
                        Comparator.comparing((Integer i) -> objects.get(i).standing())
                            .thenComparingDouble(i -> -objects.get(i).fromTool())))
        // The hand may have lost it, though the fingers have yet to show that.
        .or(() -> unseen.stream().filter(i -> objects.get(i).isAloft()).findFirst())
        .map(OptionalInt::of)
        .orElse(OptionalInt.empty());
  }
}
