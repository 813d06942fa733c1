package dev.cover.internal.cycle;

import dev.cover.internal.collision.Contact;
import java.util.ArrayList;
import java.util.BitSet;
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

  private boolean isUntimed;

  private record Entry(int grasp, Stage stage, String name) {}

  private final Set<Entry> entries = new LinkedHashSet<>();
  private final BitSet outOfReach = new BitSet();

  void add(int grasp, Stage stage, String name) {
    if (!name.isEmpty()) {
      entries.add(new Entry(grasp, stage, name));
    }
  }

  void addUntimed() {
    isUntimed = true;
  }

  void addOutOfReach(int grasp) {
    outOfReach.set(grasp);
  }

  /** A clause for each grasp. */
  String describe(ContactRules rules, boolean ranOut) {
    String object = rules.object.name();
    if (isUntimed) {
      return "no cycle was found for "
          + object
          + ": a free one could not be timed within the arm's limits; check the mass, and the controller's gains";
    }
    if (entries.isEmpty() && !ranOut) {
      return object + " is out of reach: the arm has no posture for any grasp of it there";
    }
    List<String> clauses = new ArrayList<>();
    for (int grasp = 0; grasp < rules.job.grasps().size(); grasp++) {
      List<String> causes = new ArrayList<>();
      for (Stage stage : Stage.values()) {
        List<String> names = names(grasp, stage);
        if (!names.isEmpty()) {
          causes.add(stage.words + String.join(" and ", names));
        }
      }
      if (outOfReach.get(grasp)) {
        causes.add("it is out of reach");
      }
      String name = rules.job.grasps().get(grasp).name();
      clauses.add(
          "with grasp "
              + name
              + ", "
              + (causes.isEmpty() ? "nothing was proved" : String.join(", or ", causes)));
    }
    return "no cycle was found for "
        + object
        + (ranOut ? " within the bound on the work: " : ": ")
        + String.join("; ", clauses);
  }

  private List<String> names(int grasp, Stage stage) {
    return entries.stream()
        .filter(e -> e.grasp() == grasp && e.stage() == stage)
        .map(e -> e.name().equals(Contact.UPRIGHT) ? "leaning past max_tilt" : e.name())
        .sorted()
        .toList();
  }
}
