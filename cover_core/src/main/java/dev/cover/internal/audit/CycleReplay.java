package dev.cover.internal.audit;

import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Checks one plan against every rule of a pick and place. It takes the trajectories and the names
 * from the answer. Where the object is, in the hand and on its spot, it works out from the
 * question. O is the object's frame, and T the tool's.
 */
final class CycleReplay {
  /** What is promised at a grasp and at a spot. */
  private static final Allowance AT_POSE = new Allowance(2e-4, 2e-3);

  /** What is promised on a straight stretch. */
  private static final Allowance ON_LINE = new Allowance(1e-3, 1e-2);

  /** An object that touches its support may be this deep in it, in metres. */
  private static final double MAX_SINK = PickAndPlace.MAX_RESTING_ERROR + AT_POSE.metres();

  /** Tuning: the fingers' travel is checked in so many steps. */
  private static final int FINGER_STEPS = 16;

  private static final List<String> WHOLE = List.of("reach", "grasp", "carry", "release", "return");
  private static final String NOT_THE_TASKS =
      "its steps, fingers, grasp, turn or spot are not the task's";

  private record Allowance(double metres, double radians) {
    boolean holds(Frame one, Frame other) {
      return one.origin().minus(other.origin()).length() <= metres && one.turnTo(other) <= radians;
    }
  }

  /** A site, with the pose at which the object rests there. */
  private record Rest(PickAndPlace.Site site, Frame X_WO) {}

  /** A straight stretch, which leads {@code away} from one end of a move. */
  private record Line(String name, Vec away, double metres, Rest rest) {}

  private final Scene scene;
  private final TaskRoadmap roadmap;
  private final Task task;
  private final PickAndPlace job;
  private final Movable object;
  private final double[][] poses;
  private final Plan plan;
  private final List<String> faults = new ArrayList<>();
  private double minSlack = Double.POSITIVE_INFINITY;

  private CycleReplay(Scene scene, TaskRoadmap roadmap, double[][] poses, Plan plan) {
    this.scene = scene;
    this.roadmap = roadmap;
    this.poses = poses;
    this.plan = plan;
    task = roadmap.task();
    job = task.pickAndPlace().orElseThrow();
    object = scene.movable().get(job.object());
  }

  /** Takes the x, y, z and yaw that each movable obstacle had in the question, or null. */
  static Findings of(Scene scene, TaskRoadmap roadmap, double[][] poses, Plan plan) {
    CycleReplay replay = new CycleReplay(scene, roadmap, poses, plan);
    replay.run();
    List<String> faults = replay.faults.stream().distinct().toList();
    return new Findings(0, 0, 0, 0, plan.moves().size(), replay.minSlack, faults);
  }

  private void run() {
    List<Move> moves = plan.moves();
    checkJoins(moves);
    Held held = moves.get(Math.max(0, moves.size() - 2)).state().held();
    double[] pose = poses[job.object()];
    Frame X_WO = pose == null ? null : Frame.upright(pose);
    if (held == null) {
      Move only = plan.firstMove();
      checkMove(only.name(), departed(play(only, only.arm())), null, null, X_WO);
      return;
    }
    PickAndPlace.Grasp grasp = named(job.grasps(), PickAndPlace.Grasp::name, held.grasp().name());
    if (grasp == null || !isTheTasks(grasp, held.turn(), X_WO != null)) {
      faults.add(NOT_THE_TASKS);
      return;
    }
    Frame X_OT = Frame.upright(Vec.ZERO, held.turn()).times(Frame.of(grasp.X_OT()));
    if (X_WO == null) {
      checkCarry(
          departed(play(moves.getFirst(), holding(grasp, X_OT.inverse()))),
          null,
          grasp,
          X_OT.inverse());
      return;
    }
    SampledMotion reach = play(moves.getFirst(), task.arm());
    Frame X_WT = reach.tool(reach.samples() - 1);
    if (!AT_POSE.holds(X_WT, X_WO.times(X_OT))) {
      faults.add("the tool misses the grasp");
    }
    Rest pick = new Rest(job.pick(), X_WO);
    Line approach = new Line("approach", X_WT.z().times(-1), job.pick().alongTool(), pick);
    checkMove("reach", departed(reach), null, approach, X_WO);
    checkFingers("closing", grasp, moves.get(1), pick);
    Frame X_TO = X_WT.inverse().times(X_WO);
    Line lift = new Line("lift", Frame.BASE.z(), job.pick().vertical(), pick);
    checkCarry(play(moves.get(1), holding(grasp, X_TO)), lift, grasp, X_TO);
  }

  /** With all that follows it. A spot with no name is where the object stood before. */
  private void checkCarry(
      SampledMotion carry, @Nullable Line lift, PickAndPlace.Grasp grasp, Frame X_TO) {
    if (plan.transfers().isEmpty()) {
      checkMove("carry", carry, lift, null, null);
      return;
    }
    Plan.Transfer transfer = plan.transfers().getFirst();
    Frame released = carry.tool(carry.samples() - 1);
    Frame placed = released.times(X_TO);
    if (!AT_POSE.holds(placed, Frame.upright(transfer.placed().xyzYaw()))) {
      faults.add("the object is not put where the answer says");
    }
    boolean isPutBack = transfer.spot().isEmpty();
    if (!isPutBack) {
      checkSpot(placed, named(job.spots(), PickAndPlace.Spot::name, transfer.spot()));
    }
    PickAndPlace.Site site = isPutBack ? job.pick() : job.place();
    Rest rest = new Rest(site, placed);
    Move back = plan.moves().getLast();
    checkMove(
        "carry", carry, lift, new Line("lowering", Frame.BASE.z(), site.vertical(), rest), null);
    checkFingers("opening", grasp, back, rest);
    Line retreat = new Line("retreat", released.z().times(-1), site.alongTool(), rest);
    checkMove("return", play(back, task.arm()), retreat, null, placed);
  }

  /** The first move, without the stretch on which it leaves what it was too near. */
  private SampledMotion departed(SampledMotion first) {
    double metres = plan.firstMove().leading().metres();
    int from = 0;
    while (first.tool(from).origin().minus(first.tool(0).origin()).length() < metres) {
      from++;
    }
    return first.between(from, first.samples());
  }

  private static <T> @Nullable T named(List<T> all, Function<T, String> nameOf, String name) {
    return all.stream().filter(one -> nameOf.apply(one).equals(name)).findFirst().orElse(null);
  }

  /** A turn that the question gave need not be one of those that are tried. */
  private boolean isTheTasks(PickAndPlace.Grasp grasp, double turn, boolean picks) {
    List<String> names = plan.segments().stream().map(Segment::name).toList();
    return (picks ? WHOLE.equals(names) : WHOLE.subList(2, 2 + names.size()).equals(names))
        && plan.moves().stream()
            .allMatch(
                move ->
                    move.state().fingers()
                        == (move.name().equals("carry") ? grasp.closed() : job.opened()))
        && (!picks || Arrays.stream(grasp.turns()).anyMatch(allowed -> allowed == turn));
  }

  /** Each move must begin where the last one ended, and the plan at the poses that it names. */
  private void checkJoins(List<Move> moves) {
    double[] from = nearest(plan.start(), moves.getFirst().state().joints());
    for (int i = 0; i < moves.size(); i++) {
      Move move = moves.get(i);
      double[] end = move.after().joints();
      double[] to = i + 1 < moves.size() ? end : nearest(plan.goal(), end);
      new Spline(move.trajectory())
          .fault(scene.robot(), from, to)
          .ifPresent(fault -> faults.add("the " + move.name() + ": " + fault));
      from = to;
    }
  }

  /** A pose of the tool has several configurations under one name. Given joints have none. */
  private double[] nearest(String name, double[] q) {
    return name.isEmpty()
        ? q
        : Stream.concat(roadmap.starts().stream(), roadmap.goals().stream())
            .filter(end -> end.name().equals(name))
            .map(Terminal::q)
            .min(
                Comparator.comparingDouble(
                    end ->
                        IntStream.range(0, q.length)
                            .mapToDouble(j -> Math.abs(end[j] - q[j]))
                            .sum()))
            .orElseThrow();
  }

  private SampledMotion play(Move move, Arm arm) {
    Spline spline = new Spline(move.trajectory());
    SampledMotion motion = new SampledMotion(arm, spline.configurations());
    // A move that leaves an object and comes straight back to it must turn round.
    boolean departs = move.equals(plan.firstMove()) && move.leading().metres() > 0;
    if (spline.pauses() && !departs) {
      faults.add("the " + move.name() + " stops on its way");
    }
    if (motion.tilt() > task.maxTilt()) {
      faults.add("the " + move.name() + " tilts the object by " + motion.tilt() + " rad");
    }
    ReferenceTorques.fault(arm, spline)
        .ifPresent(fault -> faults.add("the " + move.name() + ": " + fault));
    return motion;
  }

  /** While the arm rests before a move. */
  private void checkFingers(String doing, PickAndPlace.Grasp grasp, Move next, Rest rest) {
    List<double[]> q = List.of(next.trajectory().positions()[0]);
    for (int step = 0; step <= FINGER_STEPS; step++) {
      Arm arm = partlyClosed(grasp, (double) step / FINGER_STEPS);
      checkGaps(doing + " of the fingers", new SampledMotion(arm, q), rest, null);
    }
  }

  private void checkSpot(Frame placed, PickAndPlace.@Nullable Spot named) {
    if (named == null) {
      faults.add(NOT_THE_TASKS);
      return;
    }
    double[] xyz = named.xyz();
    Region.Range range = named.yaw();
    double yaw = Math.atan2(placed.x().y(), placed.x().x());
    double near = range.middle() + Math.IEEEremainder(yaw - range.middle(), Math.TAU);
    Frame spot =
        Frame.upright(new Vec(xyz[0], xyz[1], xyz[2]), Math.clamp(near, range.low(), range.high()));
    if (!AT_POSE.holds(placed, spot)) {
      faults.add("the object misses the spot");
    }
  }

  /** {@code standing} is where the object stands meanwhile, unless it is held. */
  private void checkMove(
      String name,
      SampledMotion motion,
      @Nullable Line first,
      @Nullable Line last,
      @Nullable Frame standing) {
    int from = 0;
    int to = motion.samples();
    if (first != null) {
      from = samplesOn(first, motion, 0, 1);
      checkGaps(first.name(), motion.between(0, from), first.rest(), standing);
    }
    if (last != null) {
      to -= samplesOn(last, motion, to - 1, -1);
      checkGaps(last.name(), motion.between(to, motion.samples()), last.rest(), standing);
    }
    checkGaps(name, motion.between(from, Math.max(from, to)), null, standing);
  }

  /** Counts the samples of a stretch, going on or back from one end of a motion. */
  private int samplesOn(Line line, SampledMotion motion, int end, int sense) {
    Frame X_WT = motion.tool(end);
    int count = 0;
    for (; count < motion.samples(); count++) {
      Frame tool = motion.tool(end + sense * count);
      double along = Math.max(0, tool.origin().minus(X_WT.origin()).dot(line.away()));
      if (along >= line.metres()) {
        return count;
      }
      if (!ON_LINE.holds(tool, X_WT.at(X_WT.origin().plus(along, line.away())))) {
        break;
      }
    }
    faults.add("the " + line.name() + " is not straight for its whole length");
    return count;
  }

  /** There is a {@code rest} on a straight stretch, and while the fingers move. */
  private void checkGaps(
      String where, SampledMotion motion, @Nullable Rest rest, @Nullable Frame standing) {
    double clearance = scene.clearance();
    Predicate<Arm.Part> spared = part -> rest != null && task.arm().isOnTool(part);
    List<String> snug = rest == null ? List.of() : rest.site().snug();
    require(motion.selfSlack(), where, "the arm comes too near itself");
    for (FixedBody body : task.fixed()) {
      String name = body.name();
      boolean isSnug = snug.contains(name);
      Predicate<Arm.Part> near = part -> isSnug && part.isHeld();
      if (rest != null && name.equals(rest.site().support())) {
        near = spared;
        require(
            motion.slack(body, 0, spared.and(p -> !p.isHeld())), where, "the hand touches " + name);
        checkSupport(where, motion, body, rest.X_WO(), isSnug ? -object.tolerance() : 0);
      } else {
        require(motion.slack(body, -object.tolerance(), near), where, "the object touches " + name);
      }
      require(motion.slack(body, clearance, near.negate()), where, "it comes too near " + name);
    }
    for (int o = 0; o < poses.length; o++) {
      Movable obstacle = scene.movable().get(o);
      if (o != job.object() && poses[o] != null) {
        Frame X_WO = Frame.upright(poses[o]);
        Predicate<Arm.Part> near = part -> snug.contains(obstacle.name()) && part.isHeld();
        double slack = motion.slack(obstacle, X_WO, clearance, near.negate());
        minSlack = Math.min(minSlack, slack);
        require(slack, where, "it comes too near " + obstacle.name());
        require(
            motion.slack(obstacle, X_WO, -object.tolerance() - obstacle.tolerance(), near),
            where,
            "the object touches " + obstacle.name());
      }
    }
    if (standing != null) {
      require(
          motion.slack(object, standing, clearance, spared.negate()),
          where,
          "it comes too near " + object.name());
      require(
          motion.slack(object, standing, 0, spared), where, "the hand touches " + object.name());
    }
  }

  /** The held object keeps a gap from each piece of its support that it does not rest on. */
  private void checkSupport(
      String where, SampledMotion motion, FixedBody body, Frame X_WO, double gap) {
    for (ReferenceSolid piece : ReferenceSolid.piecesOf(body)) {
      if (motion.slack(piece, gap, Arm.Part::isHeld) > 0) {
        continue;
      }
      if (motion.slack(piece.raised(-MAX_SINK), -object.tolerance(), Arm.Part::isHeld) <= 0) {
        require(0, where, "the object sinks into " + body.name());
      } else if (!isUnder(piece, ReferenceSolid.of(object.shape(), X_WO))) {
        require(0, where, "the object touches a wall of " + body.name());
      }
    }
  }

  /** Whether a piece is below an object, or 2 mm of rise open the gap by nearly half of that. */
  private static boolean isUnder(ReferenceSolid piece, ReferenceSolid resting) {
    Vec up = Frame.BASE.z();
    double top = piece.extreme(up).z() + piece.skin();
    if (top <= resting.extreme(up.times(-1)).z() - resting.skin() + MAX_SINK) {
      return true;
    }
    double gap = 0;
    for (double step = 0.1; step > 1e-6; step /= 2) {
      gap +=
          new ReferenceDistance().slack(piece, resting.raised(MAX_SINK), gap + step) > 0 ? step : 0;
    }
    return new ReferenceDistance().slack(piece, resting.raised(MAX_SINK + 2e-3), gap + 9e-4) > 0;
  }

  private void require(double slack, String where, String otherwise) {
    if (!(slack > 0)) {
      faults.add("during the " + where + ", " + otherwise);
    }
  }

  private Arm holding(PickAndPlace.Grasp grasp, Frame X_TO) {
    Arm arm = grasp.holding();
    List<Arm.Part> parts = new ArrayList<>(arm.parts());
    parts.set(
        parts.size() - 1,
        new Arm.Part(
            Arm.Part.HELD,
            scene.robot().chain().size(),
            Frame.of(scene.robot().X_FT()).times(X_TO).toMatrix(),
            object.shape(),
            object.tolerance()));
    Vector3D p_T = X_TO.toMatrix().apply(Vector3D.ZERO);
    return arm.withParts(parts).with(new ArmDynamics.Load(object.mass(), p_T));
  }

  private Arm partlyClosed(PickAndPlace.Grasp grasp, double fraction) {
    return task.arm()
        .withParts(
            IntStream.range(0, task.arm().parts().size())
                .mapToObj(part -> partlyClosed(grasp, part, fraction))
                .toList());
  }

  /** The path of a finger that swings is not in a roadmap, so its stored sweep stands for it. */
  private Arm.Part partlyClosed(PickAndPlace.Grasp grasp, int number, double fraction) {
    Arm.Part part = task.arm().parts().get(number);
    Frame open = Frame.of(part.X_FS());
    Frame closed = Frame.of(grasp.holding().parts().get(number).X_FS());
    if (part.isScenery()) {
      return part;
    }
    Arm.Part sweep = grasp.closing().parts().get(number);
    // The pad of a parallel linkage keeps its orientation, but its sweep is swollen for its arc.
    if (!open.at(closed.origin()).equals(closed) || sweep.swelling() > part.swelling()) {
      return sweep;
    }
    Frame X_FS = open.at(open.origin().plus(fraction, closed.origin().minus(open.origin())));
    return new Arm.Part(part.link(), part.frame(), X_FS.toMatrix(), part.shape());
  }
}
