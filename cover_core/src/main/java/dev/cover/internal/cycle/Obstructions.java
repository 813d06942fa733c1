package dev.cover.internal.cycle;

import dev.cover.internal.collision.Contact;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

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

  /** Where one stage, with one grasp, puts down what it met. */
  final class Blame {
    private final String grasp;
    private final Stage stage;

    private Blame(String grasp, Stage stage) {
      this.grasp = grasp;
      this.stage = stage;
    }

    void add(String name) {
      if (!name.isEmpty()) {
        entries.add(new Entry(grasp, stage, name));
      }
    }

    void outOfReach() {
      outOfReach.add(grasp);
    }
  }

  Blame blame(PickAndPlace.Grasp grasp, Stage stage) {
    return new Blame(grasp.name(), stage);
  }

  void addUntimed() {
    isUntimed = true;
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
