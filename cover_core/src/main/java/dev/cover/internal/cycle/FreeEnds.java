package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.roadmap.Terminal;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** Those of a task's starts or goals that a question allows, and that are free. */
final class FreeEnds {
  private FreeEnds() {}

  /**
   * Searches with them. If there is none, the status is claimed only if an object is proved too
   * near every one.
   */
  static Outcome search(
      Prover prover,
      List<Terminal> ends,
      int[] allowed,
      Passage passage,
      Status blocked,
      Function<List<Doorway>, Outcome> search) {
    List<Terminal> all = Arrays.stream(allowed).mapToObj(ends::get).toList();
    List<Doorway> free =
        all.stream()
            .filter(end -> passage.checker().isFree(Curve.point(end.q())))
            .map(end -> Doorway.inTheOpen(end.name(), end.q(), passage))
            .toList();
    if (!free.isEmpty()) {
      return search.apply(free);
    }
    Set<String> causes = new LinkedHashSet<>();
    boolean isProved = true;
    double clearance = prover.rules.scene.clearance();
    for (Terminal end : all) {
      List<String> blockers =
          passage.state().objects().stream()
              .filter(Objects::nonNull)
              .map(pose -> PlacedObstacle.of(pose.obstacle(), pose.xyzYaw(), clearance))
              .filter(obstacle -> passage.checker().contactWith(end.q(), obstacle).isPresent())
              .map(obstacle -> obstacle.name() + " blocks " + end.name())
              .toList();
      causes.addAll(blockers);
      if (blockers.isEmpty()) {
        isProved = false;
        causes.add(end.name() + " is not proved free: " + prover.whyNotFree(passage, end.q()));
      }
    }
    return Outcome.refusal(isProved ? blocked : Status.UNCOVERED, String.join("; ", causes));
  }
}
