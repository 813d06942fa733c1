package dev.cover.internal.audit;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks one cycle against every rule of a pick and place. It takes the trajectories and the names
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

  private record Allowance(double metres, double radians) {
    boolean holds(Frame one, Frame other) {
      return one.origin().minus(other.origin()).length() <= metres && one.turnTo(other) <= radians;
    }
  }

  /** A straight stretch, which leads {@code away} from one end of a step. */
  private record Line(String name, Vec away, double metres, String support) {}

  private final Scene scene;
  private final TaskRoadmap roadmap;
  private final Task task;
  private final PickAndPlace job;
  private final Movable object;
  private final double[][] poses;
  private final Cycle cycle;
  private final List<String> faults = new ArrayList<>();
  private double minSlack = Double.POSITIVE_INFINITY;

  private CycleReplay(Scene scene, TaskRoadmap roadmap, double[][] poses, Cycle cycle) {
    this.scene = scene;
    this.roadmap = roadmap;
    this.poses = poses;
    this.cycle = cycle;
    task = roadmap.task();
    job = task.pickAndPlace().orElseThrow();
    object = scene.movable().get(job.object());
  }

  /** Takes the x, y, z and yaw that each movable obstacle had in the question. */
  static Findings of(Scene scene, TaskRoadmap roadmap, double[][] poses, Cycle cycle) {
    CycleReplay replay = new CycleReplay(scene, roadmap, poses, cycle);
    replay.run();
    return new Findings(
        0,
        0,
        0,
        0,
        cycle.steps().size(),
        replay.minSlack,
        replay.faults.stream().distinct().toList());
  }

  private void run() {
    if (!isTheTasks()) {
      faults.add("its steps, fingers, grasp, turn or spot are not the task's");
      return;
    }
    List<List<double[]>> paths = playedPaths();
    Frame X_WO = Frame.upright(poses[job.object()]);
    SampledMotion reach = new SampledMotion(task.arm(), paths.get(0));
    Frame X_WT = reach.tool(reach.samples() - 1);
    Frame X_OT = Frame.upright(Vec.ZERO, cycle.turn()).times(Frame.of(cycle.grasp().X_OT()));
    if (!AT_POSE.holds(X_WT, X_WO.times(X_OT))) {
      faults.add("the tool misses the grasp");
    }
    Frame X_TO = X_WT.inverse().times(X_WO);
    SampledMotion carry = new SampledMotion(holding(X_TO), paths.get(1));
    if (carry.tilt() > task.maxTilt()) {
      faults.add("the carry tilts the object by " + carry.tilt() + " rad");
    }
    Frame released = carry.tool(carry.samples() - 1);
    Frame placed = released.times(X_TO);
    checkSpot(placed);

    PickAndPlace.Station pick = job.pick();
    PickAndPlace.Station place = job.place();
    Vec up = Frame.BASE.z();
    Line approach = new Line("approach", X_WT.z().times(-1), pick.alongTool(), pick.support());
    Line lift = new Line("lift", up, pick.vertical(), pick.support());
    Line lowering = new Line("lowering", up, place.vertical(), place.support());
    Line retreat = new Line("retreat", released.z().times(-1), place.alongTool(), place.support());
    checkStep("reach", reach, null, approach, X_WO);
    checkStep("carry", carry, lift, lowering, null);
    checkStep("return", new SampledMotion(task.arm(), paths.get(2)), retreat, null, placed);
    for (int step = 0; step <= FINGER_STEPS; step++) {
      Arm arm = partlyClosed((double) step / FINGER_STEPS);
      SampledMotion closing = new SampledMotion(arm, List.of(paths.get(1).getFirst()));
      SampledMotion opening = new SampledMotion(arm, List.of(paths.get(1).getLast()));
      checkGaps("closing of the fingers", closing, pick.support(), null);
      checkGaps("opening of the fingers", opening, place.support(), null);
    }
  }

  private boolean isTheTasks() {
    return cycle.steps().stream().map(Step::kind).toList().equals(List.of(Step.Kind.values()))
        && cycle.steps().stream()
            .map(Step::fingers)
            .toList()
            .equals(List.of(job.opened(), cycle.grasp().closed(), job.opened()))
        && job.grasps().contains(cycle.grasp())
        && Arrays.stream(cycle.grasp().turns()).anyMatch(turn -> turn == cycle.turn())
        && job.spots().contains(cycle.spot());
  }

  /** Each step's configurations. A step must begin where the last one ended. */
  private List<List<double[]>> playedPaths() {
    List<List<double[]>> paths = new ArrayList<>();
    double[] from = roadmap.starts().get(cycle.start()).q();
    for (Step step : cycle.steps()) {
      double[][] points = step.trajectory().positions();
      double[] to =
          step.kind() == Step.Kind.RETURN
              ? roadmap.goals().get(cycle.goal()).q()
              : points[points.length - 1];
      Spline spline = new Spline(step.trajectory());
      String name = "the " + step.kind().label();
      spline.fault(scene.robot(), from, to).ifPresent(fault -> faults.add(name + ": " + fault));
      if (spline.pauses()) {
        faults.add(name + " stops on its way");
      }
      paths.add(spline.configurations());
      from = to;
    }
    return paths;
  }

  private void checkSpot(Frame placed) {
    double[] xyz = cycle.spot().xyz();
    Region.Range range = cycle.spot().yaw();
    double yaw = Math.atan2(placed.x().y(), placed.x().x());
    double near = range.middle() + Math.IEEEremainder(yaw - range.middle(), Math.TAU);
    Frame spot =
        Frame.upright(new Vec(xyz[0], xyz[1], xyz[2]), Math.clamp(near, range.low(), range.high()));
    if (!AT_POSE.holds(placed, spot)) {
      faults.add("the object misses the spot");
    }
    if (!AT_POSE.holds(placed, Frame.upright(cycle.placed()))) {
      faults.add("the object is not put where the answer says");
    }
  }

  /** {@code standing} is where the object stands meanwhile, unless it is held. */
  private void checkStep(
      String name,
      SampledMotion motion,
      @Nullable Line first,
      @Nullable Line last,
      @Nullable Frame standing) {
    int from = 0;
    int to = motion.samples();
    if (first != null) {
      from = samplesOn(first, motion, 0, 1);
      checkGaps(first.name(), motion.between(0, from), first.support(), standing);
    }
    if (last != null) {
      to -= samplesOn(last, motion, to - 1, -1);
      checkGaps(last.name(), motion.between(to, motion.samples()), last.support(), standing);
    }
    checkGaps(name, motion.between(from, Math.max(from, to)), "", standing);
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

  /** A {@code support} is named on a straight stretch, and empty elsewhere. */
  private void checkGaps(
      String where, SampledMotion motion, String support, @Nullable Frame standing) {
    double clearance = scene.clearance();
    Predicate<Arm.Part> onTool = task.arm()::isOnTool;
    Predicate<Arm.Part> spared = onTool.and(_ -> !support.isEmpty());
    require(motion.selfSlack(), where, "the arm comes too near itself");
    for (FixedBody body : task.fixed()) {
      boolean isSupport = body.name().equals(support);
      require(
          motion.slack(body, clearance, isSupport ? onTool.negate() : _ -> true),
          where,
          "it comes too near " + body.name());
      if (isSupport) {
        require(
            motion.slack(body, 0, onTool.and(part -> !part.isHeld())),
            where,
            "the hand touches " + support);
        FixedBody lowered =
            new FixedBody(
                support, body.shape(), body.X_WS().translate(0, 0, -MAX_SINK), body.touches());
        require(
            motion.slack(lowered, -object.tolerance(), Arm.Part::isHeld),
            where,
            "the object sinks into " + support);
      }
    }
    for (int o = 0; o < poses.length; o++) {
      if (o != job.object()) {
        Movable obstacle = scene.movable().get(o);
        double slack = motion.slack(obstacle, poses[o], clearance);
        minSlack = Math.min(minSlack, slack);
        require(slack, where, "it comes too near " + obstacle.name());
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

  private void require(double slack, String where, String otherwise) {
    if (!(slack > 0)) {
      faults.add("during the " + where + ", " + otherwise);
    }
  }

  private Arm holding(Frame X_TO) {
    Arm arm = cycle.grasp().holding();
    List<Arm.Part> parts = new ArrayList<>(arm.parts());
    parts.set(
        parts.size() - 1,
        new Arm.Part(
            Arm.Part.HELD,
            scene.robot().chain().size(),
            Frame.of(scene.robot().X_FT()).times(X_TO).toMatrix(),
            object.shape(),
            object.tolerance()));
    return arm.withParts(parts);
  }

  private Arm partlyClosed(double fraction) {
    return task.arm()
        .withParts(
            IntStream.range(0, task.arm().parts().size())
                .mapToObj(part -> partlyClosed(part, fraction))
                .toList());
  }

  /** The path of a finger that swings is not in a roadmap, so its stored sweep stands for it. */
  private Arm.Part partlyClosed(int number, double fraction) {
    Arm.Part part = task.arm().parts().get(number);
    Frame open = Frame.of(part.X_FS());
    Frame closed = Frame.of(cycle.grasp().holding().parts().get(number).X_FS());
    if (part.isScenery()) {
      return part;
    }
    Arm.Part sweep = cycle.grasp().closing().parts().get(number);
    // The pad of a parallel linkage keeps its orientation, but its sweep is swollen for its arc.
    if (!open.at(closed.origin()).equals(closed) || sweep.swelling() > part.swelling()) {
      return sweep;
    }
    Frame X_FS = open.at(open.origin().plus(fraction, closed.origin().minus(open.origin())));
    return new Arm.Part(part.link(), part.frame(), X_FS.toMatrix(), part.shape());
  }
}
