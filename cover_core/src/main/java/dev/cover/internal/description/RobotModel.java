package dev.cover.internal.description;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.Inertia;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Neighbours;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * An arm as its files describe it. The joints from the URDF's root to the tool are the chain; any
 * other moving joint is a finger, which stays where the task puts it.
 */
public final class RobotModel {
  private static final Drive IDEAL_DRIVE =
      new Drive(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0);

  /** An object in the hand, its pose in the tool's frame, and the kilograms at its origin. */
  public record Held(Shape shape, AffineTransformMatrix3D X_TS, double mass) {
    ArmDynamics.Load load() {
      return new ArmDynamics.Load(mass, X_TS.apply(Vector3D.ZERO));
    }
  }

  /** Where a link L is fixed to the chain. */
  private record Mount(int frame, AffineTransformMatrix3D X_FL) {}

  private final Urdf urdf;
  private final Optional<Srdf> srdf;
  private final Map<String, UrdfJoint> chain = new LinkedHashMap<>();
  private final Map<String, UrdfJoint> fingers = new LinkedHashMap<>();
  private final List<LinkShapes.LinkShape> linkShapes;
  private final Scenery scenery;

  /** A preset's base keeps the clearance from obstacles and bodies, as its other links do. */
  private final boolean isPreset;

  /** The elements that are scenery. The other {@link #linkShapes} are the arm's. */
  private final Set<LinkShapes.LinkShape> stillShapes =
      Collections.newSetFromMap(new IdentityHashMap<>());

  private final Fingers hand;
  private final Map<String, Inertia> inertias;
  private final Robot robot;
  private final List<Drive> drives;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();

  /** Reads and checks the files. */
  public RobotModel(RobotFiles files, Consumer<String> warnings) {
    this.warnings = warnings;
    isPreset = files.urdf().isBundled();
    urdf = Urdf.read(files);
    srdf = files.srdf().map(file -> new Srdf(file, files.rename()));
    String tool = files.tool().orElseGet(() -> onlyTip(urdf, srdf));
    if (!urdf.links().containsKey(tool)) {
      throw urdf.source()
          .error("the tool " + Text.quote(tool) + " is no link" + Spelling.hint(tool, links()));
    }
    urdf.pathTo(tool).stream().filter(UrdfJoint::moves).forEach(j -> chain.put(j.name(), j));
    InputLimits.JOINTS.check(chain.size(), urdf.source().place());
    if (chain.isEmpty()) {
      throw urdf.source().error("no joint moves the tool " + Text.quote(tool));
    }
    findFingers();
    linkShapes = LinkShapes.read(urdf, files, warnings);
    hand = new Fingers(urdf, tool, fingers.values(), linkShapes);
    inertias = LinkInertias.read(urdf, warnings);
    JointLimits limits =
        new JointLimits(files.limits(), urdf, List.copyOf(chain.values()), warnings);
    robot = robotOf(tool, limits);
    drives = drivesOf(limits);
    scenery = findScenery();
  }

  private Scenery findScenery() {
    Map<String, Mount> mounts = mounts(0);
    List<Arm.Part> moving =
        linkShapes.stream()
            .map(element -> partOf(element, element.shape(), mounts))
            .filter(part -> part.frame() > 0)
            .sorted(Comparator.comparingInt(Arm.Part::frame))
            .toList();
    Scenery found = new Scenery(robot, moving, srdf, this::areJoined);
    for (LinkShapes.LinkShape element : linkShapes) {
      Arm.Part part = partOf(element, element.shape(), mounts);
      if (part.isScenery() && !found.isBase(part)) {
        stillShapes.add(element);
      }
    }
    return found;
  }

  private Arm.Part partOf(LinkShapes.LinkShape element, Shape shape, Map<String, Mount> mounts) {
    Mount mount = mountOf(element.link(), mounts);
    return new Arm.Part(
        element.link(),
        mount.frame(),
        mount.X_FL().multiply(element.X_LS()),
        shape,
        0,
        mount.frame() == 0 && !isPreset);
  }

  /** What the URDF holds besides the arm, which must keep {@code clearance} metres from it. */
  public List<Scenery.Element> scenery(double opening, double clearance) {
    Map<String, Mount> mounts = mounts(opening);
    return linkShapes.stream()
        .filter(stillShapes::contains)
        .map(
            element ->
                scenery.element(
                    partOf(element, element.exact(), mounts),
                    linkShapes.stream()
                        .filter(other -> other.link().equals(element.link()))
                        .map(other -> partOf(other, other.exact(), mounts))
                        .toList(),
                    clearance,
                    this::warnOnce))
        .toList();
  }

  private void warnOnce(String warning) {
    if (warned.add(warning)) {
      warnings.accept(urdf.source().place() + ": " + warning);
    }
  }

  public Robot robot() {
    return robot;
  }

  public SrdfSource srdfSource() {
    if (isPreset) {
      return SrdfSource.PRESET;
    }
    return srdf.isPresent() ? SrdfSource.FILE : SrdfSource.NONE;
  }

  /** The names of the URDF's links. */
  public Set<String> links() {
    return urdf.links().keySet();
  }

  /** Whether a joint of the arm moves a link of the URDF. */
  public boolean moves(String link) {
    return mountOf(link, mounts(0)).frame() > 0;
  }

  /** The names of the moving joints off the chain. */
  public Set<String> fingers() {
    return fingers.keySet();
  }

  /** What those joints move. */
  public Fingers hand() {
    return hand;
  }

  /** The opening of a task that gives none and does not pick. */
  public double defaultOpening() {
    return hand.usual();
  }

  /** The pose of a link in the tool's frame, if no joint of the chain is between them. */
  public Optional<AffineTransformMatrix3D> inToolFrame(String link, double opening) {
    return Optional.ofNullable(mounts(opening).get(link))
        .filter(mount -> mount.frame() == chain.size())
        .map(mount -> robot.X_FT().inverse().multiply(mount.X_FL()));
  }

  /** The pose of a link in the base frame, if no joint moves it. */
  public Optional<AffineTransformMatrix3D> inBaseFrame(String link) {
    return Optional.ofNullable(mounts(0).get(link))
        .filter(_ -> urdf.pathTo(link).stream().noneMatch(UrdfJoint::moves))
        .map(Mount::X_FL);
  }

  /** A moving link that is solid and yet, with all that is fixed to it, weighs nothing. */
  public Optional<String> linkWithoutMass() {
    Map<String, Mount> mounts = mounts(0);
    List<Inertia> bodies = bodies(mounts);
    if (bodies.stream().allMatch(body -> body.mass() == 0)) {
      return Optional.of(chain.values().iterator().next().child());
    }
    return linkShapes.stream()
        .map(LinkShapes.LinkShape::link)
        .filter(link -> mountOf(link, mounts).frame() > 0)
        .filter(link -> bodies.get(mountOf(link, mounts).frame() - 1).mass() == 0)
        .findFirst();
  }

  /** The arm with each finger at {@code opening}, and no controller. */
  public Arm arm(double opening, Optional<Held> held, double selfClearance) {
    return arm(opening, held, selfClearance, Optional.empty());
  }

  /** The same, under a controller if its masses are known. */
  public Arm arm(
      double opening,
      Optional<Held> held,
      double selfClearance,
      Optional<PdController> controller) {
    Map<String, Mount> mounts = mounts(opening);
    List<Arm.Part> parts = new ArrayList<>();
    for (LinkShapes.LinkShape linkShape : linkShapes) {
      if (!stillShapes.contains(linkShape)) {
        parts.add(partOf(linkShape, linkShape.shape(), mounts));
      }
    }
    parts.sort(Comparator.comparingInt(Arm.Part::frame));
    held.ifPresent(
        object ->
            parts.add(
                new Arm.Part(
                    Arm.Part.HELD,
                    chain.size(),
                    robot.X_FT().multiply(object.X_TS()),
                    object.shape())));
    Map<String, Double> positions = new LinkedHashMap<>();
    fingers.forEach((name, finger) -> positions.put(name, urdf.driveOf(finger).at(opening)));
    ArmDynamics.Load load = held.map(Held::load).orElse(ArmDynamics.Load.NONE);
    return new Arm(
        robot,
        List.copyOf(parts),
        pairsOf(parts, selfClearance),
        Collections.unmodifiableMap(positions),
        Optional.of(new ArmDynamics(bodies(mounts), drives, load, controller))
            .filter(_ -> linkWithoutMass().isEmpty()));
  }

  private List<Inertia> bodies(Map<String, Mount> mounts) {
    List<Inertia> byFrame = new ArrayList<>(Collections.nCopies(chain.size() + 1, Inertia.NONE));
    inertias.forEach(
        (link, inertia) -> {
          Mount mount = mountOf(link, mounts);
          byFrame.set(mount.frame(), byFrame.get(mount.frame()).plus(inertia.in(mount.X_FL())));
        });
    return List.copyOf(byFrame.subList(1, byFrame.size()));
  }

  private List<Drive> drivesOf(JointLimits limits) {
    List<Drive> found = new ArrayList<>();
    for (UrdfJoint joint : chain.values()) {
      if (joint.mimic().isEmpty()) {
        found.add(
            limits.drive(joint, Franka.matches(robot) ? Franka.drive(found.size()) : IDEAL_DRIVE));
      }
    }
    return List.copyOf(found);
  }

  private List<Arm.Pair> pairsOf(List<Arm.Part> parts, double wanted) {
    Neighbours neighbours = new Neighbours(robot, parts);
    Map<List<String>, Boolean> keptApart = new HashMap<>();
    List<Arm.Pair> pairs = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      for (int j = i + 1; j < parts.size(); j++) {
        Arm.Part a = parts.get(i);
        Arm.Part b = parts.get(j);
        if (a.frame() != b.frame()
            && keptApart.computeIfAbsent(
                List.of(a.link(), b.link()), _ -> mustKeepApart(a, b, neighbours, wanted))) {
          double gap = srdf.map(s -> s.clearance(a.link(), b.link(), wanted)).orElse(wanted);
          pairs.add(new Arm.Pair(i, j, gap));
        }
      }
    }
    return List.copyOf(pairs);
  }

  /** Without an SRDF, only the two links of a joint may touch, and what is built into it. */
  private boolean mustKeepApart(
      Arm.Part inner, Arm.Part outer, Neighbours neighbours, double wanted) {
    if (outer.link().equals(Arm.Part.HELD)) {
      return true;
    }
    if (srdf.isPresent()) {
      return srdf.get().mustKeepApart(inner.link(), outer.link());
    }
    if (!neighbours.areAcrossAJoint(inner, outer)) {
      return true;
    }
    if (areJoined(inner.link(), outer.link())) {
      return false;
    }
    boolean isBuiltIn = neighbours.gaps(inner, outer).isBuiltIn(wanted);
    if (isBuiltIn) {
      warnOnce(
          Text.quote(inner.link())
              + " and "
              + Text.quote(outer.link())
              + " are within self_clearance wherever the joint between them stands, so they are"
              + " not checked against each other; give an SRDF to say which links may touch");
    }
    return !isBuiltIn;
  }

  /** Whether one link carries another, directly or by links that have no shape and bear no more. */
  private boolean areJoined(String inner, String outer) {
    Set<String> solid =
        linkShapes.stream().map(LinkShapes.LinkShape::link).collect(Collectors.toSet());
    for (UrdfJoint joint : urdf.pathTo(outer).reversed()) {
      if (solid.contains(joint.parent())) {
        return joint.parent().equals(inner)
            && solid.stream()
                .map(urdf::pathTo)
                .allMatch(
                    path ->
                        !path.contains(joint)
                            || path.stream().anyMatch(step -> step.child().equals(outer)));
      }
    }
    return false;
  }

  private static String onlyTip(Urdf urdf, Optional<Srdf> srdf) {
    List<String> tips = srdf.map(Srdf::chainTips).filter(t -> t.size() == 1).orElseGet(urdf::tips);
    if (tips.size() != 1) {
      throw urdf.source()
          .error("name the arm's last link in the scene's robot.tool: " + Spelling.list(tips));
    }
    return tips.getFirst();
  }

  private void findFingers() {
    for (UrdfJoint joint : urdf.joints().values()) {
      boolean onChain = chain.containsKey(joint.name());
      if (joint.moves() && onChain != chain.containsKey(urdf.driveOf(joint).leader())) {
        throw joint.error("and the joint that it mimics must both move the tool, or neither");
      }
      if (joint.moves() && !onChain) {
        fingers.put(joint.name(), joint);
      }
    }
    Map<String, Mount> mounts = mounts(0);
    for (UrdfJoint finger : fingers.values()) {
      if (mountOf(finger.parent(), mounts).frame() < chain.size()) {
        warnings.accept(
            finger.source().place()
                + ": "
                + Text.quote(finger.name())
                + " does not move the tool, so it is taken to stay at the task's 'fingers'");
      }
    }
  }

  private Robot robotOf(String tool, JointLimits limits) {
    List<UrdfJoint> moving = List.copyOf(chain.values());
    List<Joint> joints =
        moving.stream()
            .filter(joint -> joint.mimic().isEmpty())
            .map(joint -> limits.of(joint, moving, urdf, warnings))
            .toList();
    List<String> names = joints.stream().map(Joint::name).toList();
    Map<String, Mount> mounts = mounts(0);
    List<Axis> axes = new ArrayList<>();
    for (UrdfJoint joint : moving) {
      UrdfJoint.Mimic drive = urdf.driveOf(joint);
      axes.add(
          new Axis(
              mountOf(joint.parent(), mounts).X_FL().multiply(joint.X_PC()).multiply(joint.X_CF()),
              joint.isPrismatic(),
              names.indexOf(drive.leader()),
              drive.multiplier(),
              drive.offset()));
    }
    return new Robot(
        urdf.name(),
        urdf.root(),
        tool,
        joints,
        List.copyOf(axes),
        mountOf(tool, mounts).X_FL(),
        hand.linkage());
  }

  private Map<String, Mount> mounts(double opening) {
    Map<String, Mount> mounts = new HashMap<>();
    mounts.put(urdf.root(), new Mount(0, Poses.IDENTITY));
    for (UrdfJoint joint : urdf.joints().values()) {
      Mount parent = mountOf(joint.parent(), mounts);
      mounts.put(
          joint.child(),
          chain.containsKey(joint.name())
              ? new Mount(parent.frame() + 1, joint.X_CF().inverse())
              : new Mount(
                  parent.frame(),
                  parent.X_FL().multiply(joint.X_PC(urdf.driveOf(joint).at(opening)))));
    }
    return mounts;
  }

  private static Mount mountOf(String link, Map<String, Mount> mounts) {
    return Objects.requireNonNull(mounts.get(link), link);
  }
}
