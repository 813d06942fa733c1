package dev.cover.internal.description;

import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputFile;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * What an SRDF says about pairs of links and about the tool. Links that it misnames are ignored.
 */
final class Srdf {
  /** With the reason that is given for each. */
  private final Map<List<String>, String> disabled = new HashMap<>();

  private final Set<List<String>> enabled = new HashSet<>();
  private final Set<String> disabledByDefault = new HashSet<>();
  private final Map<List<String>, Double> caps = new HashMap<>();
  private final Set<String> chainTips = new LinkedHashSet<>();

  Srdf(InputFile file, UnaryOperator<String> rename) {
    Element robot = Urdf.robotElement(file);
    if (!robot.all("link").isEmpty()) {
      throw robot.error("this is a URDF, where an SRDF was expected");
    }
    for (Element element : robot.withDescendants()) {
      UnaryOperator<String> link = key -> rename.apply(element.attribute(key));
      Supplier<List<String>> links = () -> pair(link.apply("link1"), link.apply("link2"));
      switch (element.name()) {
        case "disable_collisions" ->
            disabled.put(links.get(), element.findAttribute("reason").orElse(""));
        case "enable_collisions" -> enabled.add(links.get());
        case "disable_default_collisions" -> disabledByDefault.add(link.apply("link"));
        case "cap_clearance" -> caps.put(links.get(), capOf(element));
        case "chain" -> chainTips.add(link.apply("tip_link"));
        default -> {}
      }
    }
  }

  boolean mustKeepApart(String first, String second) {
    List<String> pair = pair(first, second);
    boolean byDefault = !disabledByDefault.contains(first) && !disabledByDefault.contains(second);
    return !disabled.containsKey(pair) && (byDefault || enabled.contains(pair));
  }

  /** Whether a pair is disabled only because MoveIt's sampling never found it in contact. */
  boolean wasNeverSeenToTouch(String first, String second) {
    return "Never".equals(disabled.get(pair(first, second)));
  }

  /** The gap that two links must keep when the scene asks for {@code wanted}. */
  double clearance(String first, String second, double wanted) {
    return Math.min(wanted, caps.getOrDefault(pair(first, second), wanted));
  }

  /** The links at which its groups' chains end. */
  List<String> chainTips() {
    return List.copyOf(chainTips);
  }

  private static double capOf(Element cap) {
    double metres = cap.number("metres");
    if (metres < 0) {
      throw cap.error("metres must not be negative");
    }
    return metres;
  }

  private static List<String> pair(String first, String second) {
    return first.compareTo(second) < 0 ? List.of(first, second) : List.of(second, first);
  }
}
