package dev.cover.internal.cycle;

import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Tries the direct way, an arch over what is near, and the stored routes that began nearest. Then
 * it tries again from further out. For one thread.
 */
public final class StoredRoutes implements Router {
  /** Tuning: the routes that are looked at for one stretch, and the new lines tried to them. */
  private static final int MAX_ROUTES = 32;

  private static final int MAX_JOINS = 6;

  private final List<List<CycleLibrary.Route>> routes;

  private final Escapes escapes;

  public StoredRoutes(Robot robot, List<List<CycleLibrary.Route>> routes) {
    escapes = new Escapes(robot);
    this.routes = routes;
  }

  @Override
  public <T extends Target> Optional<Way<T>> join(
      Trip trip, Passage passage, double[] from, Targets<T> targets) {
    T nearest = targets.nearest(from).orElse(null);
    if (nearest == null) {
      return Optional.empty();
    }
    double[] to = nearest.doorway().exit();
    return passage
        .direct(from, to)
        .or(() -> arch(passage, from, to))
        .map(waypoints -> new Way<>(waypoints, nearest))
        .or(() -> byStored(trip, passage, from, targets, nearest))
        .or(() -> fromFurtherOut(trip, passage, from, targets));
  }

  /** The lowest way that goes up, across and down. It leaves out a corner that is not needed. */
  private Optional<List<double[]>> arch(Passage passage, double[] from, double[] to) {
    double[] first = from;
    double[] last = to;
    for (int step = 0; step < Escapes.STEPS; step++) {
      first = escapes.above(first).filter(q -> passage.isFree(from, q)).orElse(null);
      last =
          first == null
              ? null
              : escapes.above(last).filter(q -> passage.isFree(q, to)).orElse(null);
      if (first == null || last == null) {
        break;
      }
      List<double[]> across = passage.direct(first, last).orElse(null);
      if (across != null) {
        List<double[]> waypoints = new ArrayList<>(across);
        if (passage.isFree(from, across.get(1))) {
          waypoints.removeFirst();
        } else if (passage.isFree(across.get(across.size() - 2), to)) {
          waypoints.removeLast();
        }
        waypoints.addFirst(from);
        waypoints.add(to);
        return Optional.of(waypoints);
      }
    }
    return Optional.empty();
  }

  private <T extends Target> Optional<Way<T>> fromFurtherOut(
      Trip trip, Passage passage, double[] from, Targets<T> targets) {
    for (List<double[]> escape : escapes.from(from)) {
      int last = 0;
      while (last + 1 < escape.size() && passage.isFree(escape.get(last), escape.get(last + 1))) {
        last++;
      }
      double[] out = escape.get(last);
      T nearest = last == 0 ? null : targets.nearest(out).orElse(null);
      if (nearest == null) {
        continue;
      }
      Optional<Way<T>> way =
          passage
              .direct(out, nearest.doorway().exit())
              .map(waypoints -> new Way<>(waypoints, nearest))
              .or(() -> byStored(trip, passage, out, targets, nearest));
      if (way.isPresent()) {
        List<double[]> whole = new ArrayList<>(escape.subList(0, last));
        whole.addAll(way.get().waypoints());
        return Optional.of(new Way<>(whole, way.get().target()));
      }
    }
    return Optional.empty();
  }

  private <T extends Target> Optional<Way<T>> byStored(
      Trip trip, Passage passage, double[] from, Targets<T> targets, T nearest) {
    int joins = 0;
    for (CycleLibrary.Route route : nearest(trip.of(routes), from)) {
      double[][] waypoints = route.waypoints().clone();
      int last = waypoints.length - 1;
      T target = targets.nearest(waypoints[last]).orElse(nearest);
      waypoints[0] = from;
      waypoints[last] = target.doorway().exit();
      if (isKnownBlocked(passage, waypoints)) {
        continue;
      }
      if (isFree(passage, waypoints)) {
        return Optional.of(new Way<>(List.of(waypoints), target));
      }
      if (++joins == MAX_JOINS) {
        break;
      }
    }
    return Optional.empty();
  }

  private static boolean isKnownBlocked(Passage passage, double[][] waypoints) {
    for (int i = 1; i < waypoints.length; i++) {
      if (passage.isKnownBlocked(waypoints[i - 1], waypoints[i])) {
        return true;
      }
    }
    return false;
  }

  private static boolean isFree(Passage passage, double[][] waypoints) {
    for (int i = 1; i < waypoints.length; i++) {
      if (!passage.isFree(waypoints[i - 1], waypoints[i])) {
        return false;
      }
    }
    return true;
  }

  private static List<CycleLibrary.Route> nearest(List<CycleLibrary.Route> all, double[] from) {
    int size = Math.min(MAX_ROUTES, all.size());
    CycleLibrary.Route[] nearest = new CycleLibrary.Route[size];
    double[] distances = new double[size];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    for (CycleLibrary.Route route : all) {
      double distance = JointSpace.distance(route.waypoints()[0], from);
      int at = size;
      for (; at > 0 && distance < distances[at - 1]; at--) {
        if (at < size) {
          distances[at] = distances[at - 1];
          nearest[at] = nearest[at - 1];
        }
      }
      if (at < size) {
        distances[at] = distance;
        nearest[at] = route;
      }
    }
    return Arrays.stream(nearest).filter(Objects::nonNull).toList();
  }
}
