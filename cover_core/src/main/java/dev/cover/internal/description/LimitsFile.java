package dev.cover.internal.description;

import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a limits file in MoveIt's layout or a maker's, and finds the joints that it is about. */
final class LimitsFile {
  private static final String MOVEIT = "joint_limits";
  private static final String KINOVA_PREFIX = "$(arg prefix)";

  /** A limit on input: a range that ends past this is not in radians. */
  private static final double LARGEST_ANGLE = 6.3;

  /** An entry is read only if it is for the arm, so that a gripper's oddities do no harm. */
  private record Written(Value source, Supplier<LimitsEntry> entry) {}

  private LimitsFile() {}

  /** The entries for the joints of the chain, by the URDF's names. */
  static Map<String, LimitsEntry> read(
      InputFile file, Urdf urdf, List<UrdfJoint> chain, Consumer<String> warnings) {
    Map<String, Written> written = written(Yaml.readWithUnits(file), warnings);
    List<String> arm = chain.stream().map(UrdfJoint::name).toList();
    List<String> unknown =
        written.keySet().stream().filter(name -> !urdf.joints().containsKey(name)).toList();
    List<String> unnamed = arm.stream().filter(name -> !written.containsKey(name)).toList();
    Map<String, String> meant =
        file.isBundled() && unnamed.equals(arm)
            ? onAFranka(List.copyOf(written.keySet()), Franka.jointsIn(chain, urdf))
            : underAPrefix(unknown, unnamed);
    Map<String, LimitsEntry> entries = new HashMap<>();
    List<String> strays = new ArrayList<>();
    written.forEach(
        (name, one) -> {
          String joint = meant.getOrDefault(name, name);
          if (arm.contains(joint)) {
            entries.put(joint, one.entry().get());
          } else if (!urdf.joints().containsKey(joint)) {
            strays.add(
                one.source().place()
                    + ": the URDF has no such joint"
                    + Spelling.hint(name, urdf.joints().keySet()));
          }
        });
    if (!entries.isEmpty()) {
      strays.forEach(warnings);
    }
    return entries;
  }

  /** A preset's joints in order, unless the arm is the other model of Franka. */
  private static Map<String, String> onAFranka(List<String> preset, List<UrdfJoint> seven) {
    Map<String, String> meant = new HashMap<>();
    boolean isForFr3 = preset.getFirst().startsWith("fr3");
    if (!seven.isEmpty() && !(isForFr3 ? Franka.isPanda(seven) : Franka.isFr3(seven))) {
      for (int j = 0; j < seven.size(); j++) {
        meant.put(preset.get(j), seven.get(j).name());
      }
    }
    return meant;
  }

  /** The joint for each name, under the one prefix that matches more of them than any other. */
  private static Map<String, String> underAPrefix(List<String> names, List<String> joints) {
    Map<String, Map<String, String>> byPrefix = new HashMap<>();
    for (String joint : joints) {
      for (String name : names) {
        if (joint.endsWith(name)) {
          String prefix = joint.substring(0, joint.length() - name.length());
          byPrefix.computeIfAbsent(prefix, _ -> new HashMap<>()).put(name, joint);
        }
      }
    }
    int most = byPrefix.values().stream().mapToInt(Map::size).max().orElse(0);
    List<Map<String, String>> best =
        byPrefix.values().stream().filter(matches -> matches.size() == most).toList();
    return best.size() == 1 ? best.getFirst() : Map.of();
  }

  private static Map<String, Written> written(Value root, Consumer<String> warnings) {
    if (root.find("joint_names").isPresent()) {
      return inLists(root);
    }
    Optional<Value> moveIt = moveItSection(root);
    Map<String, Value> joints = moveIt.orElse(root).entries();
    if (moveIt.isEmpty() && joints.values().stream().noneMatch(LimitsFile::isAJoints)) {
      throw root.error(
          "holds no limits of joints; write them as "
              + "'joint_limits: {NAME: {max_velocity: 2, max_acceleration: 5}}'");
    }
    double unit = unitOf(joints.values(), warnings);
    Map<String, Written> written = new LinkedHashMap<>();
    joints.forEach(
        (name, entry) -> {
          if (moveIt.isPresent() || entry.isMap()) {
            written.put(name, new Written(entry, () -> entryOf(entry, unit)));
          }
        });
    return written;
  }

  /** A ROS 2 parameter file has it a few levels down. */
  private static Optional<Value> moveItSection(Value parent) {
    if (parent.find(MOVEIT).isPresent()) {
      return parent.find(MOVEIT);
    }
    List<Value> found =
        parent.entries().values().stream()
            .filter(Value::isMap)
            .flatMap(child -> moveItSection(child).stream())
            .limit(2)
            .toList();
    if (found.size() > 1) {
      throw found.getLast().error("is repeated; it is also at " + found.getFirst().origin());
    }
    return found.stream().findFirst();
  }

  private static boolean isAJoints(Value entry) {
    return has(entry, List.of("limit"))
        || has(entry, LimitsEntry.URDF_KEYS)
        || has(entry, LimitsEntry.MOVEIT_KEYS);
  }

  private static LimitsEntry entryOf(Value entry, double unit) {
    if (has(entry, List.of("limit"))) {
      return LimitsEntry.ofFranka(entry);
    }
    return has(entry, LimitsEntry.URDF_KEYS) && !has(entry, LimitsEntry.MOVEIT_KEYS)
        ? LimitsEntry.ofUrdf(entry, unit)
        : LimitsEntry.ofMoveIt(entry);
  }

  /** The files for KUKA's LBR are in degrees, and do not say so. */
  private static double unitOf(Collection<Value> entries, Consumer<String> warnings) {
    Optional<Value> large =
        entries.stream()
            .filter(Value::isMap)
            .flatMap(entry -> Stream.of("lower", "upper").flatMap(end -> entry.find(end).stream()))
            .filter(end -> Math.abs(end.number()) > LARGEST_ANGLE)
            .findFirst();
    large.ifPresent(
        end ->
            warnings.accept(
                end.place()
                    + ": "
                    + Text.quote(end.text())
                    + " is more than a turn in radians, so the file is read in degrees"));
    return large.isPresent() ? Math.PI / 180 : 1;
  }

  /** As Kinova has it. */
  private static Map<String, Written> inLists(Value root) {
    root.allowOnly("joint_names", "maximum_velocities", "maximum_accelerations");
    List<Value> names = root.items("joint_names");
    double[] velocities = list(root, "maximum_velocities", names.size());
    double[] accelerations = list(root, "maximum_accelerations", names.size());
    Map<String, Written> written = new LinkedHashMap<>();
    for (int j = 0; j < names.size(); j++) {
      Value name = names.get(j);
      LimitsEntry entry = LimitsEntry.ofSpeeds(velocities[j], accelerations[j]);
      if (written.put(name.text().replace(KINOVA_PREFIX, ""), new Written(name, () -> entry))
          != null) {
        throw name.error(Text.quote(name.text()) + " is repeated");
      }
    }
    return written;
  }

  private static double[] list(Value root, String key, int count) {
    root.get(key).numbers(count);
    return root.items(key).stream().mapToDouble(LimitsEntry::positive).toArray();
  }

  private static boolean has(Value entry, List<String> keys) {
    return entry.isMap() && keys.stream().anyMatch(key -> entry.find(key).isPresent());
  }
}
