package dev.cover.internal.cycle;

import dev.cover.internal.collision.Contact;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** What stood in the way during one lookup, and the words for it. */
final class Obstructions {
  /** How far an attempt had come. */
  enum Stage {
    HAND("the hand is blocked by "),
    ARM("the arm is blocked by "),
    SPOT("the spots are blocked by "),
    ROUTE("no stored route avoids ");

    final String words;

    Stage(String words) {
      this.words = words;
    }
  }

  private record Entry(String grasp, Stage stage, String name) {}

  private final Set<Entry> entries = new LinkedHashSet<>();
  private final Set<String> outOfReach = new HashSet<>();
  private boolean isUntimed;
  private boolean isBeyondPick;

  /** Where one stage, with one grasp, puts down what it met. */
  final class Blame {
    private final String grasp;
    private final Stage stage;
    private String last = "";

    private Blame(String grasp, Stage stage) {
      this.grasp = grasp;
      this.stage = stage;
    }

    /** What it met last; empty if that was the end of the arm's reach. */
    String last() {
      return last;
    }

    boolean hasAny() {
      return !names(grasp, stage).isEmpty();
    }

    void add(String name) {
      last = name;
      if (!name.isEmpty()) {
        entries.add(new Entry(grasp, stage, name));
      }
      isBeyondPick |= stage == Stage.SPOT || stage == Stage.ROUTE;
    }

    void outOfReach() {
      last = "";
      isBeyondPick |= stage == Stage.SPOT;
      outOfReach.add(grasp);
    }
  }

  Blame blame(PickAndPlace.Grasp grasp, Stage stage) {
    return new Blame(grasp.name(), stage);
  }

  void addUntimed() {
    isUntimed = true;
  }

  /** The arm stands where it has not the margin that is wanted. */
  void addCramped() {
    isBeyondPick = true;
  }

  boolean hasAny() {
    return !entries.isEmpty() || !outOfReach.isEmpty() || isUntimed;
  }

  /** Whether neither the spots nor the place of the arm had any part in it. */
  boolean areAllAtPick() {
    return !isBeyondPick && !isUntimed;
  }

  boolean hasMetRoute() {
    return entries.stream().anyMatch(entry -> entry.stage() == Stage.ROUTE);
  }

  Set<String> names() {
    return entries.stream().map(Entry::name).collect(Collectors.toSet());
  }

  /** What stopped the attempts that came furthest, with objects named by their class. */
  Optional<String> mainCause(Scene scene) {
    UnaryOperator<String> classOf =
        name ->
            Arrays.stream(scene.numbersOf(name))
                .mapToObj(i -> scene.movable().get(i).className())
                .findFirst()
                .orElse(name);
    if (isUntimed || (entries.isEmpty() && hasAny())) {
      return Optional.of(isUntimed ? "no motion could be timed" : "it is out of reach");
    }
    return entries.stream()
        .map(Entry::stage)
        .max(Comparator.naturalOrder())
        .map(
            stage ->
                entries.stream()
                    .filter(entry -> entry.stage() == stage)
                    .map(entry -> classOf.apply(entry.name()))
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining(" and ", stage.words, "")));
  }

  /** A clause for each grasp. */
  String describe(String object, List<String> grasps, boolean ranOut) {
    if (isUntimed) {
      return "no cycle was found for "
          + object
          + ": a free one could not be timed within the arm's limits; check the mass, and the controller's gains";
    }
    if (entries.isEmpty() && !ranOut) {
      return object + " is out of reach: the arm has no posture for any grasp of it there";
    }
    List<String> clauses = new ArrayList<>();
    for (String grasp : grasps) {
      List<String> causes = new ArrayList<>();
      for (Stage stage : Stage.values()) {
        List<String> names = names(grasp, stage);
        if (!names.isEmpty()) {
          causes.add(stage.words + String.join(" and ", names));
        }
      }
      if (outOfReach.contains(grasp)) {
        causes.add("it is out of reach");
      }
      clauses.add(
          "with grasp "
              + grasp
              + ", "
              + (causes.isEmpty() ? "nothing was proved" : String.join(", or ", causes)));
    }
    return "no cycle was found for "
        + object
        + (ranOut ? " within the bound on the work: " : ": ")
        + String.join("; ", clauses);
  }

  /** For a plan of one move. */
  String describeWay(String goal, Passage passage) {
    List<String> names = passage.obstructions().stream().filter(name -> !name.isEmpty()).toList();
    return "no way to "
        + goal
        + " was found"
        + (isUntimed
            ? " that could be timed within the arm's limits"
            : names.isEmpty() ? "" : " that avoids " + String.join(" and ", names));
  }

  private List<String> names(String grasp, Stage stage) {
    return entries.stream()
        .filter(e -> e.grasp().equals(grasp) && e.stage() == stage)
        .map(e -> e.name().equals(Contact.UPRIGHT) ? "leaning past max_tilt" : e.name())
        .sorted()
        .toList();
  }
}
