package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What a robot's files suggest for a first scene: which link is the tool, and some poses. */
public final class PlanningGroups {
  /** A group that is one serial chain, and how many of its own joints move. */
  private record Chain(String group, String tip, long joints) {}

  private final Urdf urdf;
  private final List<Element> srdf;

  /** Reads the URDF's tree and the SRDF's groups, but no mesh. */
  public PlanningGroups(RobotFiles files) {
    urdf = Urdf.read(files);
    srdf = files.srdf().map(Urdf::robotElement).map(Element::children).orElse(List.of());
  }

  /** The tip of that group, or else of the one with most joints, or else the URDF's evident one. */
  public String tool(Optional<String> group) {
    List<Chain> chains = new ArrayList<>();
    all("group").forEach(one -> chainOf(one).ifPresent(chains::add));
    if (group.isPresent()) {
      return chains.stream()
          .filter(chain -> chain.group().equals(group.get()))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      "the SRDF has no group "
                          + Text.quote(group.get())
                          + " that is one chain"
                          + Spelling.hint(group.get(), names(chains))))
          .tip();
    }
    long most = chains.stream().mapToLong(Chain::joints).max().orElse(0);
    if (most == 0) {
      return evidentTip();
    }
    chains.removeIf(chain -> chain.joints() < most);
    // Only a tie is settled so, since some makers give the arm's own group as an end effector's.
    Set<String> hands =
        all("end_effector").stream().map(e -> e.attribute("group")).collect(Collectors.toSet());
    if (!hands.containsAll(names(chains))) {
      chains.removeIf(chain -> hands.contains(chain.group()));
    }
    if (chains.stream().map(chain -> moving(chain.tip())).distinct().count() > 1) {
      throw new BadInputException(
          "the SRDF has several arms; choose one with --group: " + Spelling.list(names(chains)));
    }
    return deepest(chains.stream().map(Chain::tip).toList());
  }

  /** The SRDF's states that give all of those joints, by name and in the order written. */
  public Map<String, double[]> states(List<String> joints) {
    Map<String, double[]> states = new LinkedHashMap<>();
    for (Element state : all("group_state")) {
      Map<String, Double> positions = new HashMap<>();
      for (Element joint : state.all("joint")) {
        if (joints.contains(joint.attribute("name"))) {
          positions.put(joint.attribute("name"), joint.number("value"));
        }
      }
      if (positions.keySet().containsAll(joints)) {
        String name = state.attribute("name");
        if (!Text.isDecoded(name)) {
          throw state.error(Text.notDecoded(name));
        }
        states.putIfAbsent(
            name,
            joints.stream().mapToDouble(joint -> positions.getOrDefault(joint, 0.0)).toArray());
      }
    }
    return states;
  }

  /** The preset that has the limits of the arm which moves that link, if it is a Franka. */
  public Optional<String> limitsPreset(String tool) {
    List<UrdfJoint> seven = Franka.jointsIn(moving(tool), urdf);
    if (seven.isEmpty() || Franka.isFr3(seven) == Franka.isPanda(seven)) {
      return Optional.empty();
    }
    return Optional.of(Franka.isFr3(seven) ? "fr3" : "panda");
  }

  /** The other links that could be the tool: bare frames that are fixed beyond it. */
  public List<String> framesBeyond(String tool) {
    List<UrdfJoint> path = urdf.pathTo(tool);
    return urdf.tips().stream()
        .filter(tip -> !tip.equals(tool) && isBare(tip))
        .filter(tip -> urdf.pathTo(tip).containsAll(path) && moving(tip).equals(moving(tool)))
        .toList();
  }

  private Optional<Chain> chainOf(Element group) {
    List<String> members = new ArrayList<>();
    for (Element member : group.children()) {
      switch (member.name()) {
        case "chain" -> {
          List<UrdfJoint> before = urdf.pathTo(member.attribute("base_link"));
          Urdf.requireLink(member.attribute("tip_link"), urdf.links().keySet(), member);
          urdf.pathTo(member.attribute("tip_link")).stream()
              .filter(joint -> !before.contains(joint))
              .forEach(joint -> members.add(joint.child()));
        }
        case "link" -> members.add(member.attribute("name"));
        // A virtual joint is not in the URDF.
        case "joint" ->
            Optional.ofNullable(urdf.joints().get(member.attribute("name")))
                .ifPresent(joint -> members.add(joint.child()));
        default -> {}
      }
    }
    members.retainAll(urdf.links().keySet());
    if (members.isEmpty()) {
      return Optional.empty();
    }
    String tip = deepest(members);
    List<UrdfJoint> joints = moving(tip);
    return Optional.of(
            new Chain(
                group.attribute("name"),
                tip,
                joints.stream().filter(joint -> members.contains(joint.child())).count()))
        .filter(_ -> members.stream().allMatch(link -> joints.containsAll(moving(link))));
  }

  /** The only tip that moves, or the only one with a tool's usual name. */
  private String evidentTip() {
    List<String> tips = urdf.tips().stream().filter(tip -> !moving(tip).isEmpty()).toList();
    List<String> usual = tips.stream().filter(tip -> tip.matches(".*(tool0|tcp)")).toList();
    if (tips.size() != 1 && usual.size() != 1) {
      throw urdf.source()
          .error(
              tips.isEmpty()
                  ? "no joint moves"
                  : "name the arm's last link with --tool; the tips are " + Spelling.list(tips));
    }
    return tips.size() == 1 ? tips.getFirst() : usual.getFirst();
  }

  private String deepest(List<String> links) {
    return links.stream()
        .max(
            Comparator.<String>comparingInt(link -> moving(link).size())
                .thenComparingInt(link -> urdf.pathTo(link).size()))
        .orElseThrow();
  }

  private boolean isBare(String link) {
    Element element = urdf.links().get(link);
    return element != null && element.all("collision").isEmpty();
  }

  private List<UrdfJoint> moving(String link) {
    return urdf.pathTo(link).stream().filter(UrdfJoint::moves).toList();
  }

  private List<Element> all(String name) {
    return srdf.stream().filter(element -> element.name().equals(name)).toList();
  }

  private static List<String> names(List<Chain> chains) {
    return chains.stream().map(Chain::group).toList();
  }
}
