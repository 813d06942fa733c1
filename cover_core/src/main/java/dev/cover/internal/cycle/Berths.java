package dev.cover.internal.cycle;

import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The ways to set a move's object on each of its spots. Their stretches do not depend on what is in
 * the way, so they are kept for as long as the spot stays where it is. For one thread.
 */
final class Berths {
  /** Tuning: the postures that are tried for one heading on a support that moves. */
  private static final int MAX_POSTURES = 4;

  private record Kept(double[] xyz, double yaw, List<Place.Berth> berths) {}

  private final PickAndPlace move;
  private final CycleLibrary library;
  private final StretchMaker stretches;

  /** By grasp, then spot. */
  private final @Nullable Kept[][] kept;

  Berths(PickAndPlace move, CycleLibrary library, StretchMaker stretches) {
    this.move = move;
    this.library = library;
    this.stretches = stretches;
    kept = new Kept[move.grasps().size()][move.spots().size()];
  }

  /** For a grasp and a spot by their numbers. The spot is also given in the base frame. */
  List<Place.Berth> of(int grasp, int number, PickAndPlace.Spot spot) {
    Kept known = kept[grasp][number];
    if (known == null
        || !Arrays.equals(known.xyz(), spot.xyz())
        || known.yaw() != spot.yaw().low()) {
      known = new Kept(spot.xyz(), spot.yaw().low(), make(grasp, number, spot));
      kept[grasp][number] = known;
    }
    return known.berths();
  }

  Place.Berth berth(
      PickAndPlace.Site site,
      PickAndPlace.Grasp grasp,
      PickAndPlace.Spot spot,
      int number,
      double heading,
      double[] seed) {
    Supplier<Stance> stance =
        () -> new Stance(stretches, site, grasp.X_WT(spot.xyz(), heading), seed);
    return new Place.Berth(grasp, spot, number, heading, seed, new Once<>(stance));
  }

  private List<Place.Berth> make(int grasp, int number, PickAndPlace.Spot spot) {
    PickAndPlace.Grasp own = move.grasps().get(grasp);
    List<Place.Berth> berths = new ArrayList<>();
    PostureGrid grid = library.placings();
    if (grid == null) {
      for (CycleLibrary.Release release : library.releases()) {
        if (release.grasp() == grasp && release.spot() == number) {
          berths.add(berth(move.place(), own, spot, number, release.heading(), release.q()));
        }
      }
      return berths;
    }
    for (double heading : spot.headings(own)) {
      List<PostureGrid.Posture> postures = grid.at(grasp, spot.xyz(), heading);
      for (PostureGrid.Posture posture :
          postures.subList(0, Math.min(MAX_POSTURES, postures.size()))) {
        berths.add(berth(move.place(), own, spot, number, heading, posture.q()));
      }
    }
    return berths;
  }
}
