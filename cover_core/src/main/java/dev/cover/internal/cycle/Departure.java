package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * The stage that takes an arm from wherever it stands into the open. One whose hand is at an object
 * or its support goes straight up or back, under the contacts of a stretch there. One that is too
 * near anything else makes a short move on which it comes no nearer.
 */
final class Departure {
  /** Tuning: the moves that are tried, in metres of the tool and in radians of one joint. */
  private static final double[] LENGTHS = {0.03, 0.07, 0.15, 0.012, 0.005};

  private static final double[] ANGLES = {0.05, -0.05, 0.2, -0.2};

  private static final List<Vector3D> AXES =
      Stream.<Vector3D>of(Vector3D.Unit.PLUS_Z, Vector3D.Unit.MINUS_X, Vector3D.Unit.PLUS_Y)
          .flatMap(axis -> Stream.of(axis, axis.negate()))
          .toList();

  /** Tuning: a move is marked off along the tool's path, which must be this long, in metres. */
  private static final double MIN_TRAVEL = 1e-3;

  private final Prover prover;
  private final ContactRules rules;
  private final WorkcellState state;
  private final Passage open;
  private final List<Contact> hopeless = new ArrayList<>();
  private final Kinematics kinematics;
  private final AffineTransformMatrix3D X_WT;

  Departure(Prover prover, WorkcellState state) {
    this.prover = prover;
    this.state = state;
    rules = prover.rules;
    open = prover.passage(state);
    kinematics = new Kinematics(rules.robot());
    X_WT = kinematics.toolPose(state.joints());
  }

  Optional<Doorway> find() {
    if (open.checker().isFree(Curve.point(state.joints()))) {
      return fromBesideObject().or(() -> Optional.of(Doorway.inTheOpen("", state.joints(), open)));
    }
    Optional<Eased> inTheOpen = Eased.of(prover, rules.open, open.shape(), state, hopeless::add);
    int tooNear = inTheOpen.map(eased -> eased.shortfalls().size()).orElse(Integer.MAX_VALUE);
    return alongStretch(rules.job.pick(), tooNear)
        .or(() -> alongStretch(rules.job.place(), tooNear))
        .or(() -> inTheOpen.flatMap(this::anyWay));
  }

  /** Why there is none. A load may rest on its support, so any other contact is named first. */
  String obstruction() {
    List<String> supports = List.of(rules.job.pick().support(), rules.job.place().support());
    return hopeless.stream()
        .filter(contact -> !supports.contains(contact.other()))
        .findFirst()
        .map(Contact::describe)
        .orElseGet(() -> prover.whyNotFree(open, state.joints()));
  }

  /** What is in the way of the fingers, if they open here from some opening. */
  Optional<String> inTheWayOfOpening(double fingers) {
    ArmShape sweep = rules.emptyBetween(fingers, rules.job.opened());
    WorkcellState among = isBetweenFingers() ? state.with(rules.number, null) : state;
    return prover
        .checker(sweep, at(rules.job.pick()), among)
        .contact(state.joints())
        .map(Contact::other);
  }

  /** Opening fingers move away from an object that is where a grasp has it, and inside them. */
  private boolean isBetweenFingers() {
    SnappedPose pose = state.object(rules.number);
    if (pose == null) {
      return false;
    }
    Vector3D origin = Poses.upright(pose.xyzYaw()).apply(Vector3D.ZERO);
    double lever = rules.robot().linkage().lever();
    return rules.job.grasps().stream()
        .anyMatch(
            grasp ->
                X_WT.apply(rules.held(grasp, 0, 0).X_TO().apply(Vector3D.ZERO)).distance(origin)
                        + pose.excess()
                    <= Math.abs(rules.job.opened() - grasp.closed()) * lever);
  }

  /** Where the object would be if the fingers held it. */
  private SnappedPose inHand() {
    Vector3D at =
        X_WT.apply(rules.held(rules.job.grasps().getFirst(), 0, 0).X_TO().apply(Vector3D.ZERO));
    return new SnappedPose(rules.object, new double[] {at.getX(), at.getY(), at.getZ(), 0}, 0);
  }

  /** The grip with which they do so. */
  Grip opening(double fingers) {
    PickAndPlace job = rules.job;
    return new Grip(
        "open",
        "",
        state.withHand(fingers, null),
        state,
        rules.held(job.grasps().getFirst(), 0, 0),
        Objects.requireNonNullElseGet(state.object(rules.number), this::inHand),
        List.of(),
        rules.emptyBetween(fingers, job.opened()).arm(),
        at(job.pick()),
        /* widening= */ 0);
  }

  /**
   * Open fingers around an object may keep the clearance with nothing to spare, and in the open the
   * next report would stop them. So they go straight back, and are watched as on any stretch.
   */
  private Optional<Doorway> fromBesideObject() {
    SnappedPose standing = state.object(rules.number);
    if (standing == null) {
      return Optional.empty();
    }
    SnappedPose noisy = standing.widened(CyclePlanner.MARGIN * standing.obstacle().tolerance());
    CollisionChecker roomy =
        prover.checker(open.shape(), rules.open, state.with(rules.number, noisy));
    boolean isOnSpot = Occupancy.ofPlace(rules.job, state.objects()).spotOf(rules.number) >= 0;
    PickAndPlace.Site site = isOnSpot ? rules.job.place() : rules.job.pick();
    // A job is planned again after each release, and then owes that object its retreat.
    boolean mustRetreat = isOnSpot && rules.task.isJob() && isBetweenFingers();
    if (!mustRetreat && roomy.isFree(Curve.point(state.joints()))) {
      return Optional.empty();
    }
    return backOff(site)
        .filter(stretch -> stretch.obstruction(open.checker(), roomy).isEmpty())
        .findFirst()
        .map(stretch -> new Doorway("", stretch, at(site), 0));
  }

  /** The arm counts as on a stretch only if that excuses one of the gaps that are too small. */
  private Optional<Doorway> alongStretch(PickAndPlace.Site site, int tooNear) {
    return Eased.of(prover, at(site), open.shape(), state, hopeless::add)
        .filter(eased -> eased.shortfalls().size() < tooNear)
        .flatMap(eased -> firstFree(backOff(site), eased).or(() -> firstFree(slanted(), eased)));
  }

  /** The ways straight up with a load, or straight back without one. */
  private Stream<Stretch> backOff(PickAndPlace.Site site) {
    boolean isLaden = state.held() != null;
    Vector3D direction = isLaden ? Vector3D.Unit.PLUS_Z : StretchMaker.backwards(X_WT);
    double whole = isLaden ? site.vertical() : site.alongTool();
    return DoubleStream.concat(DoubleStream.of(whole), Arrays.stream(LENGTHS))
        .boxed()
        .flatMap(length -> lines(direction, length));
  }

  /** The ways up and aside, for a load that is both on its support and too near something tall. */
  private Stream<Stretch> slanted() {
    return AXES.stream()
        .filter(axis -> state.held() != null && axis.getZ() == 0)
        .flatMap(axis -> lines(axis.add(Vector3D.Unit.PLUS_Z).normalize(), LENGTHS[1]));
  }

  /** The contacts of a stretch, with the object where it is now. */
  private Contacts at(PickAndPlace.Site site) {
    Held held = state.held();
    SnappedPose standing = state.object(rules.number);
    return rules.at(
        site,
        held != null
            ? X_WT.multiply(held.X_TO())
            : standing == null ? X_WT : Poses.upright(standing.xyzYaw()));
  }

  private Optional<Doorway> anyWay(Eased eased) {
    List<Vector3D> directions = new ArrayList<>(AXES);
    directions.addFirst(StretchMaker.backwards(X_WT));
    Stream<Stretch> lines =
        Arrays.stream(LENGTHS)
            .boxed()
            .flatMap(length -> directions.stream().flatMap(way -> lines(way, length)));
    Stream<Stretch> swings =
        Arrays.stream(ANGLES)
            .boxed()
            .flatMap(
                angle ->
                    IntStream.range(0, state.joints().length)
                        .boxed()
                        .flatMap(joint -> swing(joint, angle).stream()));
    return firstFree(lines, eased).or(() -> firstFree(swings, eased));
  }

  private Optional<Doorway> firstFree(Stream<Stretch> stretches, Eased eased) {
    CollisionChecker near = prover.checker(open.shape(), eased, state);
    return stretches
        .filter(stretch -> stretch.obstruction(near, open.checker()).isEmpty())
        .findFirst()
        .map(stretch -> new Doorway("", stretch, eased, 0));
  }

  private Stream<Stretch> lines(Vector3D direction, double length) {
    return Stream.of(StretchMaker.RunOut.values())
        .flatMap(
            out -> prover.stretches.make(state.joints(), X_WT, direction, length, out).stream());
  }

  /**
   * A move of one joint, which can free an elbow, or an arm that is stretched out. It must be in
   * the open after half of the way. Its end is marked, and its corner begins, a little later.
   */
  private Optional<Stretch> swing(int joint, double angle) {
    double[] from = state.joints();
    double[] to = from.clone();
    to[joint] = JointSpace.inset(rules.robot().joints().get(joint), from[joint] + angle);
    double[] half = JointSpace.between(from, to, 0.5);
    Vector3D marked = kinematics.toolPose(JointSpace.between(from, to, 0.6)).apply(Vector3D.ZERO);
    double metres = marked.distance(X_WT.apply(Vector3D.ZERO));
    return metres < MIN_TRAVEL
        ? Optional.empty()
        : Optional.of(
            new Stretch(
                new BlendedPath(rules.robot(), List.of(from, to), new double[2]),
                metres,
                0.3 * JointSpace.cruiseTime(rules.robot(), from, to),
                List.of(Curve.line(from, half)),
                Curve.line(half, to),
                null));
  }
}
