package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.roadmap.CycleRoadmap;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StoredRoutesTest {
  /** The brick must stay upright, and go past a post and up to a plinth. */
  @Test
  void anArchThatKeepsTheLoadUprightServesWhereNoRouteIsStored() {
    CycleLookup lookup =
        new CycleLookup(
            Fetching.roadmap().scene(), (CycleRoadmap) Fetching.roadmap().tasks().getFirst());
    CyclePlanner planner = lookup.newPlanner();
    List<Router> noRoutes =
        List.of(new StoredRoutes(lookup.scene().robot(), List.of(List.of(), List.of(), List.of())));
    SplittableRandom random = new SplittableRandom(1);
    int solved = 0;
    int solvedWithout = 0;
    for (int i = 0; i < 300; i++) {
      CycleQuestion question = CycleQuestion.sample(lookup.rules(), 1, 1, random);
      solved += planner.plan(question).moved();
      solvedWithout += planner.plan(question, noRoutes, WorkBound.ONE_SEARCH).moved();
    }
    assertThat(solved).isGreaterThan(150);
    assertThat(solvedWithout).isGreaterThan(solved * 98 / 100);
  }
}
