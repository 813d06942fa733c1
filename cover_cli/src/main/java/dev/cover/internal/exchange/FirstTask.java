package dev.cover.internal.exchange;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Makes up a task for a cell that came without one. It starts at a named pose if any is free, and
 * its goal is a free straight line away, so that the scene builds.
 */
final class FirstTask {
  /** Tuning: configurations tried where no named one is free. */
  private static final int SAMPLES = 200;

  /** Tuning: how far one joint moves to the goal, in radians or metres, by preference. */
  private static final double[] MOVES = {1, 0.5, 0.2, 0.05, 0.01};

  /** In metres, for an arm that is nowhere as far from things as it should be. */
  private static final List<Double> NARROW_GAPS = List.of(0.002, 0.001, 0.0005);

  private static final List<String> USUAL_STARTS = List.of("start", "home", "ready");

  private final Workcell cell;
  private final double clearance;
  private final double selfClearance;
  private final CollisionChecker checker;
  private final List<FixedBody> bodies;
  private final Robot robot;
  private final List<NamedPose.Joints> named;
  private final NamedPose.Joints start;

  private FirstTask(
      Workcell cell, List<NamedPose.Joints> named, double clearance, double selfClearance) {
    this.clearance = clearance;
    this.selfClearance = selfClearance;
    this.named = named;
    Arm arm = cell.arm(selfClearance);
    robot = arm.robot();
    this.cell = cell.with(touchingTheBase(arm, cell.fixed(), clearance), cell.movable());
    bodies = new ArrayList<>(this.cell.fixed());
    bodies.addAll(cell.scenery(clearance));
    checker = checker(arm, bodies, clearance);
    List<NamedPose.Joints> candidates = Stream.concat(named.stream(), madeUp()).toList();
    start = candidates.stream().filter(this::isFree).findFirst().orElse(candidates.getFirst());
  }

  /** That clearance, and then each smaller one that is worth a try. */
  static List<Double> clearances(double wanted) {
    return Stream.concat(Stream.of(wanted, SceneDraft.USUAL_CLEARANCE), NARROW_GAPS.stream())
        .filter(gap -> gap <= wanted)
        .distinct()
        .toList();
  }

  /**
   * The first of the cells and clearances in which a named pose is free, or else any pose.
   *
   * @param cells with the same arm
   * @param more named configurations, besides the arm's own
   */
  static FirstTask in(List<Workcell> cells, Map<String, double[]> more, List<Double> clearances) {
    Set<String> seen = new HashSet<>();
    List<NamedPose.Joints> named =
        Stream.of(more, cells.getFirst().description().states())
            .flatMap(states -> states.entrySet().stream())
            .map(state -> pose(state.getKey(), state.getValue()))
            .filter(pose -> !pose.name().isEmpty() && seen.add(pose.name()))
            .sorted(Comparator.comparingInt(FirstTask::rankAsStart))
            .limit(InputLimits.POSES.most() - 2L)
            .toList();
    List<FirstTask> tried = new ArrayList<>();
    for (double clearance : clearances) {
      for (double selfClearance : clearances(Math.min(clearance, SceneDraft.USUAL_CLEARANCE))) {
        for (Workcell cell : cells) {
          FirstTask task = new FirstTask(cell, named, clearance, selfClearance);
          if (task.isFree() && (named.isEmpty() || named.contains(task.start))) {
            return task;
          }
          tried.add(task);
        }
      }
    }
    return tried.stream().filter(FirstTask::isFree).findFirst().orElse(tried.getFirst());
  }

  /** The cell, in which each body lists the links of the base that it touches. */
  Workcell cell() {
    return cell;
  }

  CollisionChecker checker() {
    return checker;
  }

  NamedPose.Joints start() {
    return start;
  }

  /** The start with one joint moved, the nearer the base the better. */
  NamedPose.Joints goal() {
    for (double move : MOVES) {
      for (int j = 0; j < start.q().length; j++) {
        for (double signed : new double[] {move, -move}) {
          double[] q = start.q().clone();
          q[j] += signed;
          NamedPose.Joints goal = pose(unused("goal"), q);
          if (isFree(goal) && checker.isFree(Curve.line(start.q(), goal.q()))) {
            return goal;
          }
        }
      }
    }
    return pose(unused("goal"), start.q());
  }

  /** The scene for {@link #cell()} or one like it, with a note on all that a user would miss. */
  SceneDraft draft(Workcell finished, Consumer<String> warnings) {
    List<String> notes = new ArrayList<>();
    fault(start)
        .ifPresent(
            fault ->
                notes.add(
                    "no free pose was found, so the scene does not build yet; "
                        + Text.quote(start.name())
                        + fault));
    List<NamedPose> spare = new ArrayList<>();
    for (NamedPose.Joints pose : named) {
      if (!pose.equals(start)) {
        fault(pose)
            .ifPresentOrElse(
                fault -> notes.add(Text.quote(pose.name()) + " is left out, since it" + fault),
                () -> spare.add(pose));
      }
    }
    boolean isFolded = selfClearance < Math.min(clearance, SceneDraft.USUAL_CLEARANCE);
    if (isFolded) {
      notes.add("self_clearance is less than usual, since the links are that near at the start");
    }
    notes.forEach(warnings);
    NamedPose.Joints goal = goal();
    List<String> comments = new ArrayList<>();
    comments.add(
        "A goal may be a pose of the tool. This one would be "
            + SceneWriter.toolPose(new Kinematics(robot).toolPose(goal.q()))
            + ".");
    if (cell.fixed().stream().anyMatch(body -> !body.touches().isEmpty())) {
      comments.add("A link in a body's 'touches' is not checked against that body.");
    }
    notes.forEach(note -> comments.add("Note: " + note + "."));
    return new SceneDraft(
        finished,
        start,
        List.of(goal),
        spare,
        clearance,
        isFolded ? OptionalDouble.of(selfClearance) : OptionalDouble.empty(),
        comments);
  }

  private boolean isFree() {
    return isFree(start);
  }

  private boolean isFree(NamedPose.Joints pose) {
    return JointRanges.violation(robot, pose.q()).isEmpty() && checker.isFree(pose.q());
  }

  private Optional<String> fault(NamedPose.Joints pose) {
    return JointRanges.violation(robot, pose.q())
        .map(violation -> " is outside the joint limits: " + violation)
        .or(
            () ->
                checker.contact(pose.q()).map(c -> " is in collision: " + cell.advise(c, bodies)));
  }

  /** The middle of each joint's range, and then random ones from its middle half turn or so. */
  private Stream<NamedPose.Joints> madeUp() {
    SplittableRandom random = new SplittableRandom(0);
    String name = unused("start");
    List<NamedPose.Joints> poses = new ArrayList<>();
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] q = new double[robot.joints().size()];
      for (int j = 0; j < q.length; j++) {
        Joint joint = robot.joints().get(j);
        double spread = sample == 0 ? 0 : Math.min(Math.PI, 0.9 * (joint.upper() - joint.lower()));
        double position =
            (joint.lower() + joint.upper()) / 2 + spread * (random.nextDouble() - 0.5);
        q[j] = Math.rint(position * 1000) / 1000;
      }
      poses.add(pose(name, q));
    }
    return poses.stream();
  }

  private String unused(String name) {
    return named.stream().anyMatch(pose -> pose.name().equals(name)) ? unused(name + "_") : name;
  }

  /** Only links that never move are proposed, since no motion can change their gap. */
  private static List<FixedBody> touchingTheBase(Arm arm, List<FixedBody> bodies, double gap) {
    List<Arm.Part> parts =
        arm.parts().stream()
            .filter(part -> part.frame() == 0)
            .map(part -> new Arm.Part(part.link(), 0, part.X_FS(), part.shape()))
            .toList();
    Arm base = arm.withoutPairs().withParts(parts);
    double[] anywhere = new double[arm.robot().joints().size()];
    List<FixedBody> result = new ArrayList<>();
    for (FixedBody body : bodies) {
      FixedBody next = body;
      Optional<Contact> contact = checker(base, List.of(next), gap).contact(anywhere);
      while (contact.isPresent() && !next.touches().contains(contact.get().link())) {
        List<String> links = new ArrayList<>(next.touches());
        links.add(contact.get().link());
        next = new FixedBody(body.name(), body.shape(), body.X_WS(), links);
        contact = checker(base, List.of(next), gap).contact(anywhere);
      }
      result.add(next);
    }
    return result;
  }

  private static CollisionChecker checker(Arm arm, List<FixedBody> bodies, double clearance) {
    return new CollisionChecker(
        World.of(new Task("", List.of(), List.of(), arm, bodies), clearance));
  }

  private static int rankAsStart(NamedPose pose) {
    return (int)
        USUAL_STARTS.stream().takeWhile(name -> !name.equalsIgnoreCase(pose.name())).count();
  }

  /** As it will be written, so that what is checked is what is read. */
  private static NamedPose.Joints pose(String name, double[] q) {
    return new NamedPose.Joints(
        Text.printable(name.strip(), 80), "", Arrays.stream(q).map(SceneWriter::rounded).toArray());
  }
}
