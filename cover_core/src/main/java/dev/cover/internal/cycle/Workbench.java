package dev.cover.internal.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Task;
import java.util.List;

/**
 * What the searches for one move of a task work with, from question to question. For one thread.
 */
final class Workbench {
  final ContactRules rules;
  final List<Terminal> starts;
  final List<Terminal> goals;
  final CycleLibrary library;
  final CollisionChecker scratch;

  /** Has an allowance of its own, so that making a plan quicker never costs the plan. */
  final CollisionChecker finishing;

  final StretchMaker stretches;
  final HandScreen screen;
  final Timing timing;
  final Berths berths;
  final Router stored;

  Workbench(
      ContactRules rules,
      List<Terminal> starts,
      List<Terminal> goals,
      CycleLibrary library,
      Timing timing) {
    this.rules = rules;
    this.starts = starts;
    this.goals = goals;
    this.library = library;
    this.timing = timing;
    scratch = new CollisionChecker(World.of(rules.empty, Task.ANY_TILT));
    finishing = new CollisionChecker(World.of(rules.empty, Task.ANY_TILT));
    stretches = new StretchMaker(rules.robot());
    screen = new HandScreen(rules.robot());
    stored = new StoredRoutes(rules.robot(), library.routes());
    berths = new Berths(rules.job, library, stretches);
  }

  /** Renews both allowances. */
  void allow(WorkBound search) {
    scratch.allow(search.placements());
    finishing.allow(WorkBound.FINISHING.placements());
  }
}
