package dev.cover.internal.builder.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.cycle.Passage;
import dev.cover.internal.cycle.Router;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.cycle.StretchMaker;
import dev.cover.internal.motion.PathSimplifier;
import dev.cover.internal.motion.RrtConnect;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Searches with RRT-Connect where another router finds nothing, and keeps what it found. */
public final class SearchingRouter implements Router {
  /** Tuning: the searches for one question, and the effort of each. */
  private static final int MAX_FAILURES = 4;

  private static final int ITERATIONS = 600;

  /** Tuning: straight moves of the tool from which a search may also begin, in metres. */
  private static final double ESCAPE_STEP = 0.05;

  private static final int ESCAPE_STEPS = 6;

  /** A route that was searched for, and the step that it serves. */
  record Found(Step.Kind step, CycleLibrary.Route route) {}

  private final Router first;
  private final int shortenings;
  private final SplittableRandom random;
  private final List<Found> found = new ArrayList<>();
  private int failures;

  /** One for a single question, which tries to shorten each route so many times. */
  public SearchingRouter(Router first, int shortenings, SplittableRandom random) {
    this.first = first;
    this.shortenings = shortenings;
    this.random = random;
  }

  List<Found> found() {
    return found;
  }

  @Override
  public Optional<List<double[]>> join(Step.Kind step, Passage passage, double[] from, Ends ends) {
    Optional<List<double[]>> known = first.join(step, passage, from, ends);
    Optional<double[]> end = ends.nearest(from);
    if (known.isPresent() || end.isEmpty() || failures == MAX_FAILURES) {
      return known;
    }
    CollisionChecker checker = passage.checker();
    RrtConnect search = new RrtConnect(checker, random);
    escapes(checker.robot(), from).forEach(search::addStart);
    escapes(checker.robot(), end.get()).forEach(search::addGoal);
    Optional<List<double[]>> route =
        search
            .solve(ITERATIONS, checker::isSpent)
            .map(line -> PathSimplifier.shorten(checker, line, shortenings, random));
    route.ifPresentOrElse(
        line -> found.add(new Found(step, new CycleLibrary.Route(line.toArray(double[][]::new)))),
        () -> failures++);
    return route;
  }

  /** Polylines that take the tool straight up, and straight back. */
  private static List<List<double[]>> escapes(Robot robot, double[] from) {
    InverseKinematics solver = new InverseKinematics(robot, 1e-4, 12);
    AffineTransformMatrix3D X_WT = new Kinematics(robot).toolPose(from);
    List<List<double[]>> escapes = new ArrayList<>();
    for (Vector3D direction : List.of(Vector3D.Unit.PLUS_Z, StretchMaker.backwards(X_WT))) {
      List<double[]> line = new ArrayList<>(List.of(from));
      for (int i = 1; i <= ESCAPE_STEPS && line.size() == i; i++) {
        solver
            .solve(X_WT.translate(direction.multiply(i * ESCAPE_STEP)), line.getLast())
            .ifPresent(line::add);
      }
      escapes.add(line);
    }
    return escapes;
  }
}
