package dev.cover.internal.builder.cycle;

import dev.cover.BadInputException;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.endpoints.WeightCheck;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.Survey;
import dev.cover.internal.cycle.TaskRules;
import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Makes each move's library, with no routes yet, and refuses a task that no arrangement allows. */
final class FirstLibraries {
  private final TaskRules task;
  private final Terminals terminals;
  private final Preparation preparation;
  private final long seed;
  private final BuildListener listener;

  FirstLibraries(
      TaskRules task,
      Terminals terminals,
      Preparation preparation,
      long seed,
      BuildListener listener) {
    this.task = task;
    this.terminals = terminals;
    this.preparation = preparation;
    this.seed = seed;
    this.listener = listener;
  }

  /**
   * Finds the postures and the releases.
   *
   * @throws BadInputException if the spots can be filled in no order, or if the arm can take no
   *     grasp to any spot, or reach an object nowhere
   */
  List<CycleLibrary> find() {
    List<String> stuck = task.pattern().deadlocked().stream().map(Text::quote).toList();
    if (!stuck.isEmpty()) {
      throw refusal(
          (stuck.size() == 1 ? "cannot fill the spot " : "can fill in no order the spots ")
              + ErrorMessages.list(stuck)
              + ": with the others filled, the hand or its object has no room at any of them. Move them"
              + " apart, give other grasps, narrow 'fingers', or list close neighbours in 'place.snug'");
    }
    return task.moves().stream().map(this::library).toList();
  }

  private CycleLibrary library(ContactRules rules) {
    PostureSampler sampler =
        new PostureSampler(
            rules,
            terminals,
            preparation,
            1.0 / (task.moves().size() - task.moves().indexOf(rules)),
            seed);
    PostureGrid placings = rules.job.place().moves() ? sampler.placings() : null;
    List<CycleLibrary.Release> releases = placings == null ? sampler.releases() : List.of();
    if (placings == null ? releases.isEmpty() : placings.count() == 0) {
      throw refusal(
          "can reach no spot with any grasp, clear of the fixed bodies. Move the spots%s, or allow them more yaw"
              .formatted(task.task().isJob() ? " of " + Text.quote(rules.object.className()) : ""));
    }
    if (placings == null) {
      if (!preparation.isCutShort()) {
        warnOfUnreached(rules, releases);
      }
      checkWeight(
          rules,
          grasp ->
              releases.stream()
                  .filter(one -> one.grasp() == grasp)
                  .map(CycleLibrary.Release::q)
                  .toList());
    } else {
      checkWeight(
          rules, grasp -> placings.ofGrasp(grasp).stream().map(PostureGrid.Posture::q).toList());
    }
    PostureGrid grid = sampler.grid(releases);
    if (grid.count() == 0) {
      throw refusal(
          "can reach no grasp of "
              + Text.quote(rules.object.className())
              + (rules.job.picksFromSpots()
                  ? " on the spots of its pick. Move those"
                  : " anywhere in its region. Move the region")
              + ", or give other grasps");
    }
    return new CycleLibrary(grid, releases, placings, List.of(List.of(), List.of(), List.of()));
  }

  /** Refuses an object that is too heavy at the spots, with every grasp. */
  private void checkWeight(ContactRules rules, IntFunction<List<double[]>> atSpots) {
    // A grasp that was never tried may be the one that bears it.
    if (rules.task.arm().dynamics().isEmpty() || preparation.isCutShort()) {
      return;
    }
    List<Optional<String>> problems = new ArrayList<>();
    for (int grasp = 0; grasp < rules.job.grasps().size(); grasp++) {
      List<double[]> choices = atSpots.apply(grasp);
      if (!choices.isEmpty()) {
        Arm laden = rules.job.grasps().get(grasp).holding();
        problems.add(
            WeightCheck.problem(
                laden, choices, choices, Survey.serves(laden) ? Survey.WIDEST_AT_GRIP : 0));
      }
    }
    if (problems.stream().allMatch(Optional::isPresent)) {
      throw refusal(
          "cannot hold "
              + Text.quote(rules.object.className())
              + " at a spot: "
              + problems.getFirst().orElseThrow());
    }
  }

  private void warnOfUnreached(ContactRules rules, List<CycleLibrary.Release> releases) {
    for (int i = 0; i < rules.job.spots().size(); i++) {
      int spot = i;
      if (releases.stream().noneMatch(release -> release.spot() == spot)) {
        listener.warn(
            "spot %s of task %s cannot be reached with any grasp. It is left out"
                .formatted(
                    Text.quote(rules.job.spots().get(spot).name()), Text.quote(rules.task.name())));
      }
    }
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(
        task.scene().name()
            + ": in task "
            + Text.quote(task.task().name())
            + ", the arm "
            + problem);
  }
}
