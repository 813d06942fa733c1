package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One question as a user wrote it, not yet checked against a roadmap.
 *
 * @param obstacles by name
 * @param joints where the arm is, or null for any start
 * @param held null for an empty hand
 * @param goals empty for any; {@code grasps} and {@code spots} likewise
 */
record QueryInput(
    Map<String, Poses> obstacles,
    double @Nullable [] joints,
    @Nullable InHand held,
    List<String> goals,
    List<String> grasps,
    List<String> spots) {

  /**
   * x, y, z and perhaps yaw of each that is there under one name.
   *
   * @param isList whether they were given as several, as only a count allows
   */
  record Poses(List<double[]> all, boolean isList) {
    static final Poses ABSENT = new Poses(List.of(), false);
  }

  /** An object, the grasp by which it is held, and the turn of that grasp. */
  record InHand(String object, String grasp, double turn) {
    /** Reads {@code OBJECT,GRASP[,TURN]}. */
    static InHand of(String text) {
      String[] words = text.split(",", -1);
      if (words.length < 2 || words.length > 3) {
        throw new BadInputException("--held is " + Text.quote(text) + "; give OBJECT,GRASP[,TURN]");
      }
      return new InHand(
          words[0], words[1], words.length == 2 ? 0 : Numbers.parse(words[2].strip(), "--held"));
    }
  }

  /**
   * Reads {@code NAME=x,y,z[,yaw]} and {@code NAME=absent}. A name with a count may be repeated.
   */
  static QueryInput ofArguments(
      List<String> poses,
      @Nullable String joints,
      @Nullable String held,
      List<String> goals,
      List<String> grasps,
      List<String> spots) {
    Map<String, Poses> obstacles = new LinkedHashMap<>();
    for (String pose : poses) {
      int equals = pose.lastIndexOf('=');
      if (equals < 1) {
        throw new BadInputException(
            Text.quote(pose) + " is not NAME=x,y,z[,yaw] or NAME=absent; use no spaces in it");
      }
      String name = pose.substring(0, equals);
      String value = pose.substring(equals + 1).strip();
      Poses before = obstacles.get(name);
      if (before != null && (before.all().isEmpty() || value.equals("absent"))) {
        throw new BadInputException(name + " is given twice; give it once");
      }
      List<double[]> all = new ArrayList<>(before == null ? List.of() : before.all());
      if (!value.equals("absent")) {
        all.add(numbers(value, name));
      }
      obstacles.put(name, new Poses(all, before != null));
    }
    return new QueryInput(
        obstacles,
        joints == null ? null : numbers(joints, "--joints"),
        held == null ? null : InHand.of(held),
        goals,
        grasps,
        spots);
  }

  private static double[] numbers(String text, String what) {
    String[] words = text.split(",", -1);
    double[] numbers = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      numbers[i] = Numbers.parse(words[i].strip(), what);
    }
    return numbers;
  }
}
