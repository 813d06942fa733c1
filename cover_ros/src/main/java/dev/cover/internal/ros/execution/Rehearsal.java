package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Arrangements;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs the node's code on questions that nobody asked, and on no arm at all. A robot asks so seldom
 * that the lookup would never be fully compiled, and a first stop would load its classes and run in
 * the interpreter, at the worst possible moment. It shares only the lookup, so any thread may use
 * it.
 */
public final class Rehearsal {
  /** Tuning: a search that fails has run the same code as one that succeeds. */
  private static final Duration LONGEST_SEARCH = Duration.ofMillis(5);

  /** Tuning: more objects of one class would only run the same code again. */
  private static final int MAX_ALIKE = 2;

  private final TaskPlanner task;
  private final Request request;
  private final SplittableRandom random = new SplittableRandom(0);

  public Rehearsal(Lookup lookup) {
    task = new TaskPlanner(lookup);

    request =
        new Request(
            task.kind(),
            Request.Mode.FORWARD,
            "",
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            false,
            0,
            false,
            0);
  }

  /** A pose anywhere in an obstacle's region. */
  public static Pose poseOf(Movable obstacle, SplittableRandom random) {
    double[] at = obstacle.region().sample(random);
    double half = at[Region.YAW] / 2;
    return new Pose(at[0], at[1], at[2], 0, 0, Math.sin(half), Math.cos(half));
  }

  /** Looks up one arrangement, and gives its plan if it has one. */
  public @Nullable Plan lookUp() {
    List<ObstacleObservation> observations = new ArrayList<>();
    List<double @Nullable []> poses = Arrangements.sample(task.scene(), task.task(), random);
    for (Movable obstacle : task.scene().movable()) {
      double[] pose = obstacle.index() < MAX_ALIKE ? poses.get(observations.size()) : null;
      observations.add(
          pose == null
              ? new ObstacleObservation(obstacle.name(), "", null, Stamp.TIMELESS)
              : PoseSlots.reportOf(new SnappedPose(obstacle, pose, 0)));
    }
    double[] start = task.lookup().taskRoadmap().starts().getFirst().q();
    try {
      return task.lookUp(request, observations, random.nextBoolean() ? start : null)
          .answer()
          .plan();
    } catch (RefusedException refused) {
      return null;
    }
  }

  /** Plans one motion from scratch, if the task has stored paths. */
  public void search() {
    if (task.lookup().newQuery() instanceof PathQuery query) {
      query
          .question()
          .place(
              anywhere().stream()
                  .<double @Nullable []>map(pose -> Objects.requireNonNull(pose).xyzYaw())
                  .toList());
      query.fromScratch().plan(LONGEST_SEARCH);
    }
  }

  /** Watches each move of one plan at a random place, and brakes it there. */
  public void stop() {
    Plan plan = lookUp();
    for (Move move : plan == null ? List.<Move>of() : plan.moves()) {
      ArmModel model = new ArmModel("", move.arm(), task.scene().clearance());
      Trajectory path = move.trajectory();
      double time = random.nextDouble() * path.duration();
      JointStates.Sample joints = new JointStates.Sample(Trajectories.position(path, time), 0);
      new ArmTracker(model, move.timed(), joints).update(joints, 0, time);
      TrajectoryProjection.on(path, model.deviation(), joints.q());
      Brake.from(model.plant(), move.timed(), time, Brake.DELIVERY_TIME);
      Guard guard = new Guard(List.of(move));
      guard.check(move.state().among(anywhere()), 0, time);
      guard.wouldTouch(move.state().among(anywhere()), 0, time, path.duration());
    }
  }

  private List<@Nullable SnappedPose> anywhere() {
    List<@Nullable SnappedPose> poses = new ArrayList<>();
    task.scene()
        .movable()
        .forEach(kind -> poses.add(new SnappedPose(kind, kind.region().sample(random), 0)));
    return poses;
  }
}
