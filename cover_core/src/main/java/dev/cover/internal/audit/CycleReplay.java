package dev.cover.internal.audit;

import dev.cover.internal.audit.GapCheck.Rest;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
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

  /** Metres from a spot within which an object bears another. */
  private static final double ON_SPOT = 0.01;

  /** Tuning: the fingers' travel is checked in so many steps. */
  private static final int FINGER_STEPS = 16;

  /** The names of a plan's segments, each with a space after it. */
  private static final String FORM = "(carry release )?(reach grasp carry release )*return |carry ";

  private static final String NOT_THE_TASKS =
      "its steps, fingers, grasp, turn or spot are not the task's";

  private record Allowance(double metres, double radians) {
    boolean holds(Frame one, Frame other) {
      return one.origin().minus(other.origin()).length() <= metres && one.turnTo(other) <= radians;
    }
  }

  /** A straight stretch, which leads {@code away} from one end of a move. */
  private record Line(String name, Vec away, double metres, Rest rest) {}

  private final Scene scene;
  private final TaskRoadmap roadmap;
  private final Task task;
  private final Plan plan;
  private final List<String> faults = new ArrayList<>();
  private final GapCheck gaps;

  /** Where each object stands by now; null if it is absent or held. */
  private final @Nullable Frame[] standing;

  /** The stretch with which the next move must begin; null before the first. */
  private @Nullable Line leading;

  private CycleReplay(Scene scene, TaskRoadmap roadmap, double[][] poses, Plan plan) {
    this.scene = scene;
    this.roadmap = roadmap;

    this.plan = plan;
    task = roadmap.task();
    gaps = new GapCheck(scene, task, faults::add);
    standing =
        Arrays.stream(poses)
            .map(pose -> pose == null ? null : Frame.upright(pose))
            .toArray(Frame[]::new);
  }

  /** Takes the x, y, z and yaw that each movable obstacle had in the question, or null. */
  static Findings of(Scene scene, TaskRoadmap roadmap, double[][] poses, Plan plan) {
    CycleReplay replay = new CycleReplay(scene, roadmap, poses, plan);
    replay.run();
    List<String> faults = replay.faults.stream().distinct().toList();
    return new Findings(0, 0, 0, 0, plan.moves().size(), replay.gaps.minSlack, faults);
  }

  private void run() {
    List<Move> moves = plan.moves();
    checkJoins(moves);
    if (!isTheTasks()) {
      faults.add(NOT_THE_TASKS);
      return;
    }
    Deque<Plan.Transfer> transfers = new ArrayDeque<>(plan.transfers());
    for (int i = 0; i < moves.size(); i++) {
      Held held = moves.get(i).state().held();
      if (held != null) {
        checkCarry(moves.get(i), held, i == 0 ? null : moves.get(i - 1), transfers.poll());
      }
    }
    if (moves.getLast().state().held() == null) {
      checkMove(moves.getLast().name(), play(moves.getLast(), task.arm()), null);
    }
  }

  /** With the reach before it, and the release after it, as far as there are any. */
  private void checkCarry(
      Move move, Held held, @Nullable Move reach, Plan.@Nullable Transfer transfer) {
    PickAndPlace job = task.moveOf(held.object()).orElseThrow();
    PickAndPlace.Grasp grasp = job.grasp(held.grasp().name());
    Frame X_OT = Frame.upright(Vec.ZERO, held.turn()).times(Frame.of(grasp.X_OT()));
    Frame X_TO = reach == null ? X_OT.inverse() : checkPick(reach, held, X_OT);
    SampledMotion carry = play(move, holding(grasp, held.object(), X_TO));
    if (carry.tilt() > job.maxTilt()) {
      faults.add("the carry tilts the object by " + carry.tilt() + " rad");
    }
    if (transfer == null) {
      checkMove("carry", carry, null);
      return;
    }
    Frame released = carry.tool(carry.samples() - 1);
    Frame placed = released.times(X_TO);
    if (!AT_POSE.holds(placed, Frame.upright(transfer.placed().xyzYaw()))) {
      faults.add("the object is not put where the answer says");
    }
    // A spot with no name is where the object stood before.
    PickAndPlace.Spot spot = named(job.spots(), PickAndPlace.Spot::name, transfer.spot());
    if (!transfer.spot().isEmpty()) {
      checkSpot(job, placed, spot);
    }
    PickAndPlace.Site site = transfer.spot().isEmpty() ? job.pick() : job.place();
    Rest rest = new Rest(site, held.object(), placed);
    checkMove("carry", carry, new Line("lowering", Frame.BASE.z(), site.vertical(), rest));
    checkFingers("opening", grasp, move, rest);
    standing[held.object()] = spot != null && spot.isChute() ? null : placed;
    leading = new Line("retreat", released.z().times(-1), site.alongTool(), rest);
  }

  /** Gives the object's pose in the hand. */
  private Frame checkPick(Move move, Held held, Frame X_OT) {
    PickAndPlace job = task.moveOf(held.object()).orElseThrow();
    Frame X_WO = standing[held.object()];
    if (X_WO == null) {
      faults.add("it picks an object that is not there");
      return X_OT.inverse();
    }
    SampledMotion reach = play(move, task.arm());
    Frame X_WT = reach.tool(reach.samples() - 1);
    if (!AT_POSE.holds(X_WT, X_WO.times(X_OT))) {
      faults.add("the tool misses the grasp");
    }
    Rest pick = new Rest(job.pick(), held.object(), X_WO);
    checkMove(
        "reach", reach, new Line("approach", X_WT.z().times(-1), job.pick().alongTool(), pick));
    standing[held.object()] = null;
    checkFingers("closing", job.grasp(held.grasp().name()), move, pick);
    leading = new Line("lift", Frame.BASE.z(), job.pick().vertical(), pick);
    return X_WT.inverse().times(X_WO);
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
  private boolean isTheTasks() {
    String names =
        plan.segments().stream().map(segment -> segment.name() + " ").collect(Collectors.joining());
    return names.matches(FORM)
        && (task.isJob() || plan.transfers().size() <= 1)
        && plan.moves().stream().allMatch(move -> isTheTasks(move, move.equals(plan.firstMove())));
  }

  private boolean isTheTasks(Move move, boolean isFirst) {
    Held held = move.state().held();
    if (held == null) {
      return plan.segments().size() == 1
          || move.state().fingers() == task.moves().getFirst().opened();
    }
    List<PickAndPlace.Grasp> grasps =
        task.moveOf(held.object()).map(PickAndPlace::grasps).orElse(List.of());
    PickAndPlace.Grasp grasp = named(grasps, PickAndPlace.Grasp::name, held.grasp().name());
    return grasp != null
        && move.state().fingers() == grasp.closed()
        && (isFirst || Arrays.stream(grasp.turns()).anyMatch(allowed -> allowed == held.turn()));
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

  /** While the arm rests after a move. */
  private void checkFingers(String doing, PickAndPlace.Grasp grasp, Move last, Rest rest) {
    double[][] positions = last.trajectory().positions();
    List<double[]> q = List.of(positions[positions.length - 1]);
    for (int step = 0; step <= FINGER_STEPS; step++) {
      Arm arm = partlyClosed(grasp, (double) step / FINGER_STEPS);
      gaps.check(doing + " of the fingers", new SampledMotion(arm, q), rest, standing);
    }
  }

  private void checkSpot(PickAndPlace job, Frame X_WO, PickAndPlace.@Nullable Spot named) {
    Frame X_WS = job.place().moves() ? standing[job.place().carrier()] : Frame.BASE;
    if (named == null || X_WS == null) {
      faults.add(NOT_THE_TASKS);
      return;
    }
    for (int below : named.restsOn()) {
      double[] at = job.spots().get(below).xyz();
      Vec bearer = X_WS.apply(new Vec(at[0], at[1], at[2]));
      if (Arrays.stream(job.numbers())
          .mapToObj(number -> standing[number])
          .noneMatch(there -> there != null && there.origin().minus(bearer).length() < ON_SPOT)) {
        faults.add("the object is set on nothing");
      }
    }
    Frame placed = X_WS.inverse().times(X_WO);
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

  /** From its leading stretch to its last, if it has any. */
  private void checkMove(String name, SampledMotion whole, @Nullable Line last) {
    Line first = leading;
    SampledMotion motion = first == null ? departed(whole) : whole;
    int from = 0;
    int to = motion.samples();
    if (first != null) {
      from = samplesOn(first, motion, 0, 1);
      gaps.check(first.name(), motion.between(0, from), first.rest(), standing);
    }
    if (last != null) {
      to -= samplesOn(last, motion, to - 1, -1);
      gaps.check(last.name(), motion.between(to, motion.samples()), last.rest(), standing);
    }
    gaps.check(name, motion.between(from, Math.max(from, to)), null, standing);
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

  private Arm holding(PickAndPlace.Grasp grasp, int number, Frame X_TO) {
    Movable object = scene.movable().get(number);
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
