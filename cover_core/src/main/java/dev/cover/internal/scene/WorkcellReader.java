package dev.cover.internal.scene;

import dev.cover.internal.scene.PickAndPlace.Site;
import dev.cover.internal.scene.PickAndPlace.Spot;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Reads the {@code workcell}, and refuses one outside which an object may rightly stand. */
final class WorkcellReader {
  private final Value value;
  private final List<Region> boxes;
  private final List<Movable> obstacles;

  private WorkcellReader(Value value, List<Movable> obstacles) {
    this.value = value;
    this.obstacles = obstacles;
    boxes =
        (value.isList() ? value.items() : List.of(value))
            .stream().map(box -> Measures.region(box.allowOnly("x", "y", "z"))).toList();
  }

  static List<Region> read(Value value, List<Movable> obstacles, List<Task> tasks) {
    WorkcellReader reader = new WorkcellReader(value, obstacles);
    for (Movable obstacle : obstacles) {
      reader.require(
          "the region of " + Text.quote(obstacle.className()),
          obstacle.region(),
          obstacle.tolerance());
    }
    for (Task task : tasks) {
      for (PickAndPlace move : task.moves()) {
        reader.requireSpots(move, move.place(), move.spots());
        reader.requireSpots(move, move.pick(), move.pickSpots());
      }
    }
    return reader.boxes;
  }

  private void requireSpots(PickAndPlace move, Site site, List<Spot> spots) {
    Movable support = site.moves() ? obstacles.get(site.carrier()) : null;
    double tolerances =
        obstacles.get(move.object()).tolerance() + (support == null ? 0 : support.tolerance());
    for (Spot spot : spots) {
      if (!spot.isChute()) {
        require(
            "the spot " + Text.quote(spot.name()),
            support == null ? around(List.of(spot.xyz())) : reachOf(spot, support.region()),
            2 * tolerances);
      }
    }
  }

  /** Where a support may take a spot. The steps of yaw miss a thousandth of the lever at most. */
  private static Region reachOf(Spot spot, Region support) {
    List<double[]> places = new ArrayList<>();
    for (double yaw : support.yaw().angles(PickAndPlace.TURN_STEP)) {
      places.add(
          spot.carriedTo(
                  new double[] {support.x().low(), support.y().low(), support.z().low(), yaw})
              .xyz());
      places.add(
          spot.carriedTo(
                  new double[] {support.x().high(), support.y().high(), support.z().high(), yaw})
              .xyz());
    }
    return around(places);
  }

  private static Region around(List<double[]> places) {
    List<Region.Range> ranges =
        IntStream.range(0, Region.YAW)
            .mapToObj(c -> places.stream().mapToDouble(xyz -> xyz[c]).summaryStatistics())
            .map(all -> new Region.Range(all.getMin(), all.getMax()))
            .toList();
    return new Region(ranges.get(0), ranges.get(1), ranges.get(2), new Region.Range(0, 0));
  }

  private void require(String what, Region region, double margin) {
    if (boxes.stream().noneMatch(box -> box.holds(region, margin))) {
      List<String> needed =
          IntStream.range(0, Region.YAW)
              .mapToObj(
                  c ->
                      String.format(
                          Locale.ROOT,
                          "%s: [%.3f, %.3f]",
                          "xyz".charAt(c),
                          Math.floor(1e3 * (region.range(c).low() - margin)) / 1e3,
                          Math.ceil(1e3 * (region.range(c).high() + margin)) / 1e3))
              .toList();
      throw value.error(
          "no box holds %s with the tolerances, so an object there might be ignored; widen one to hold %s"
              .formatted(what, String.join(", ", needed)));
    }
  }
}
