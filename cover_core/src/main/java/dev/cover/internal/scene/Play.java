package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the bodies that leave an object too little room on its lift or its lowering. */
final class Play {
  private final Movable object;
  private final PickAndPlace.Site site;
  private final String snugKey;
  private final double clearance;
  private final double supportTolerance;
  private final Map<String, List<Convex>> fixed = new LinkedHashMap<>();

  /** {@code key} is the site's in the scene, {@code pick} or {@code place}. */
  Play(
      Movable object,
      PickAndPlace.Site site,
      String key,
      List<FixedBody> bodies,
      double clearance,
      double supportTolerance) {
    this.supportTolerance = supportTolerance;
    this.object = object;
    this.site = site;
    this.clearance = clearance;
    snugKey = Text.quote(key + ".snug");
    for (FixedBody body : bodies) {
      fixed.computeIfAbsent(body.name(), _ -> new ArrayList<>()).addAll(body.cores());
    }
  }

  /** Why the object can rise from none of some poses, with the remedy. */
  Optional<String> shortage(List<double[]> poses) {
    return poses.stream().allMatch(pose -> shortage(pose).isPresent())
        ? shortage(poses.get(poses.size() / 2))
        : Optional.empty();
  }

  private Optional<String> shortage(double[] pose) {
    for (String body : fixed.keySet()) {
      boolean isSupport = body.equals(site.support());
      double needed = object.tolerance() + (isSupport ? supportTolerance : clearance);
      double play = play(pose, body, fixed.get(body), needed);
      if (site.snug().contains(body) && play == 0) {
        return Optional.of(
            "%s would touch %s on its way up or down; leave it some play"
                .formatted(Text.quote(object.name()), Text.quote(body)));
      }
      if (!site.snug().contains(body) && play <= needed) {
        return Optional.of(
            "%s, and needs more than %s, which is its tolerance%s; give it room, or list %s in %s if it is meant to pass closely"
                .formatted(
                    describe(play, body),
                    millimetres(needed),
                    !isSupport
                        ? " and the clearance"
                        : supportTolerance > 0 ? " and the support's" : "",
                    Text.quote(body),
                    snugKey));
      }
    }
    return Optional.empty();
  }

  /**
   * A warning for each snug body that the object may strike, though it is within its tolerance.
   *
   * @param onSpots where others of its class may stand
   */
  List<String> risks(List<double[]> poses, List<Movable> movable, List<double[]> onSpots) {
    List<String> risks = new ArrayList<>();
    for (String body : site.snug()) {
      Movable loose =
          movable.stream().filter(m -> m.className().equals(body)).findFirst().orElse(null);
      Stream<List<Convex>> placings =
          loose == null || fixed.containsKey(body)
              ? Stream.of(fixed.getOrDefault(body, List.of()))
              : (body.equals(object.className()) ? onSpots : loose.region().probes())
                  .stream().map(at -> List.of(loose.solidAt(at)));
      double tolerances = object.tolerance() + (loose == null ? 0 : loose.tolerance());
      placings
          .flatMapToDouble(
              cores -> poses.stream().mapToDouble(pose -> play(pose, body, cores, tolerances)))
          .filter(play -> play > 0 && play < tolerances)
          .min()
          .ifPresent(
              play ->
                  risks.add(
                      "%s, which is within the tolerances of %s. It may strike it, unless something guides it"
                          .formatted(describe(play, body), millimetres(tolerances))));
    }
    return risks;
  }

  /** The least gap on the way up, but for what the object rests on. Exact up to a horizon. */
  private double play(double[] pose, String body, List<Convex> cores, double horizon) {
    Convex solid = object.solidAt(pose);
    boolean mayBear = body.equals(site.support()) || body.equals(object.className());
    List<Convex> beside =
        cores.stream()
            .filter(core -> Solids.ballGap(core, solid) <= site.vertical() + horizon)
            .filter(core -> !(mayBear && Resting.isUnder(core, solid)))
            .toList();
    return Solids.gapWhileRising(List.of(solid), site.vertical(), beside);
  }

  private String describe(double play, String body) {
    return "%s has %s of play beside %s"
        .formatted(Text.quote(object.name()), millimetres(play), Text.quote(body));
  }

  static String millimetres(double metres) {
    return String.format(Locale.ROOT, "%.1f mm", metres * 1e3);
  }
}
