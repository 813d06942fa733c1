package dev.cover.internal.description;

import dev.cover.internal.text.Element;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Xml;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A URDF's tree of links and joints.
 *
 * @param links by name, in the order written
 * @param joints by name, each after the one that carries its parent
 */
record Urdf(
    Element source,
    String name,
    String root,
    Map<String, Element> links,
    Map<String, UrdfJoint> joints) {

  static Urdf read(RobotFiles files) {
    Element robot = robotElement(files.urdf());
    UnaryOperator<String> rename = files.rename();
    InputLimits.LINKS.check(robot.all("link").size(), robot.place());
    Map<String, Element> links = byName(robot.all("link"), rename);
    Map<String, UrdfJoint> byChild = new LinkedHashMap<>();
    for (Element element : byName(robot.all("joint"), rename).values()) {
      UrdfJoint joint = UrdfJoint.of(element, rename);
      for (String link : List.of(joint.parent(), joint.child())) {
        requireLink(link, links.keySet(), element);
      }
      if (byChild.put(joint.child(), joint) != null) {
        throw element.error("the link " + Text.quote(joint.child()) + " has two parents");
      }
    }
    List<String> roots = links.keySet().stream().filter(l -> !byChild.containsKey(l)).toList();
    if (roots.size() != 1) {
      throw robot.error(
          "one link must be the root, but " + roots.size() + " are: " + Spelling.list(roots));
    }
    Map<String, UrdfJoint> joints = new LinkedHashMap<>();
    List<String> reached = new ArrayList<>(roots);
    for (int next = 0; next < reached.size(); next++) {
      for (UrdfJoint joint : byChild.values()) {
        if (joint.parent().equals(reached.get(next))) {
          joints.put(joint.name(), joint);
          reached.add(joint.child());
        }
      }
    }
    if (reached.size() != links.size()) {
      throw robot.error("some joints form a loop; only trees are read");
    }
    String name = rename.apply(robot.findAttribute("name").orElse("robot"));
    return new Urdf(robot, name, roots.getFirst(), links, joints);
  }

  /** The root of a URDF or SRDF. */
  static Element robotElement(InputFile file) {
    Element robot = Xml.read(file);
    if (!robot.name().equals("robot")) {
      throw robot.error("expected <robot>");
    }
    return robot;
  }

  static void requireLink(String link, Set<String> links, Element where) {
    if (!links.contains(link)) {
      throw where.error("unknown link " + Text.quote(link) + Spelling.hint(link, links));
    }
  }

  /** The links that carry no other. */
  List<String> tips() {
    Set<String> tips = new LinkedHashSet<>(links.keySet());
    joints.values().forEach(joint -> tips.remove(joint.parent()));
    return List.copyOf(tips);
  }

  /** The joints from the root to a link. */
  List<UrdfJoint> pathTo(String link) {
    List<UrdfJoint> path = new ArrayList<>();
    for (UrdfJoint joint : List.copyOf(joints.values()).reversed()) {
      if (joint.child().equals(path.isEmpty() ? link : path.getLast().parent())) {
        path.add(joint);
      }
    }
    return path.reversed();
  }

  /** A joint's position in terms of one that mimics no other, which may be itself. */
  UrdfJoint.Mimic driveOf(UrdfJoint joint) {
    UrdfJoint.Mimic drive = new UrdfJoint.Mimic(joint.name(), 1, 0);
    UrdfJoint follower = joint;
    for (int steps = 0; follower.mimic().isPresent(); steps++) {
      UrdfJoint.Mimic mimic = follower.mimic().get();
      follower = joints.get(mimic.leader());
      if (follower == null || !follower.moves() || steps > joints.size()) {
        throw joint.error("mimics " + Text.quote(mimic.leader()) + ", which no joint drives");
      }
      drive =
          new UrdfJoint.Mimic(
              mimic.leader(), drive.multiplier() * mimic.multiplier(), drive.at(mimic.offset()));
    }
    return drive;
  }

  private static Map<String, Element> byName(List<Element> elements, UnaryOperator<String> rename) {
    Map<String, Element> named = new LinkedHashMap<>();
    for (Element element : elements) {
      String name = rename.apply(element.attribute("name"));
      Element earlier = named.put(name, element);
      if (earlier != null) {
        throw element.error(
            Text.quote(name) + " is repeated; it is also on line " + earlier.line());
      }
    }
    return named;
  }
}
