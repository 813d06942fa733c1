package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One question as a user wrote it, not yet checked against a roadmap.
 *
 * @param obstacles x, y, z and perhaps yaw by name; null for an absent obstacle
 * @param joints where the arm is, or null for any start
 * @param held null for an empty hand
 * @param goals empty for any; {@code grasps} and {@code spots} likewise
 */
record QueryInput(
    Map<String, double @Nullable []> obstacles,
    double @Nullable [] joints,
    @Nullable InHand held,
    List<String> goals,
    List<String> grasps,
    List<String> spots) {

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

  /** Reads {@code NAME=x,y,z[,yaw]} and {@code NAME=absent}. */
  static QueryInput ofArguments(
      List<String> poses,
      @Nullable String joints,
      @Nullable String held,
      List<String> goals,
      List<String> grasps,
      List<String> spots) {
    Map<String, double @Nullable []> obstacles = new LinkedHashMap<>();
    for (String pose : poses) {
      int equals = pose.lastIndexOf('=');
      if (equals < 1) {
        throw new BadInputException(
            Text.quote(pose) + " is not NAME=x,y,z[,yaw] or NAME=absent; use no spaces in it");
      }
      String name = pose.substring(0, equals);
      String value = pose.substring(equals + 1).strip();
      if (obstacles.containsKey(name)) {
        throw new BadInputException(name + " is given twice; give it once");
      }
      obstacles.put(name, value.equals("absent") ? null : numbers(value, name));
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
