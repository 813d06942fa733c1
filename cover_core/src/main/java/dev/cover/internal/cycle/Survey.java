package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.retiming.Corridor;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import java.util.stream.DoubleStream;

/**
 * Proves how much wider than the clearance the gap is along a move that is known to be free. An arm
 * without feed-forward strays by centimetres at full speed, so it need be slow only where that gap
 * is narrow.
 */
public final class Survey {
  /** Tuning: the widenings that are tried, in metres. */
  private static final double[] ON_MOVE = {0.035, 0.027, 0.02, 0.014, 0.01, 0.007, 0.004, 0.002};

  /** Tuning: the same where the fingers move. It bounds how far a sagging load misses its spot. */
  public static final double WIDEST_AT_GRIP = 0.01;

  private static final double[] AT_GRIP = {WIDEST_AT_GRIP, 0.007, 0.004, 0.002};

  /** Tuning: the longest piece of a corridor, in seconds at full speed. */
  private static final double PIECE = 0.04;

  private final Prover prover;
  private final WorkcellState noisy;

  /**
   * A corridor is as wide as can be, so the least change would close it. It is therefore proved
   * with each object and the load swollen by a margin.
   *
   * @param margin in tolerances
   */
  Survey(Prover prover, WorkcellState state, double margin) {
    this.prover = prover;
    // An object that was set down by an arm that strayed is off its spot, too.
    double misplaced = margin / CyclePlanner.MARGIN * prover.rules.scene.clearance();
    WorkcellState swollen = state;
    for (int number = 0; number < state.objects().size(); number++) {
      SnappedPose pose = state.object(number);
      if (pose != null) {
        swollen =
            swollen.with(number, pose.widened(margin * pose.obstacle().tolerance() + misplaced));
      }
    }
    Held load = state.held();
    noisy =
        load == null
            ? swollen
            : swollen.withHand(
                state.fingers(), load.withExcess(load.excess() + margin * load.kind().tolerance()));
  }

  /** Whether an arm gains enough by a corridor to be worth the weaker watch. */
  public static boolean serves(Arm arm) {
    return arm.controller().filter(controller -> !controller.feedforward()).isPresent();
  }

  /** The widening around an arm that rests while its fingers move. */
  double atGrip(ArmShape sweep, Contacts contacts, double[] q) {
    return prover.exactChecker(sweep, contacts, noisy).widest(Curve.point(q), AT_GRIP);
  }

  /** The corridor of a move, whose first and last pieces are no wider than given. */
  Corridor along(Move move, double widestFirst, double widestLast) {
    Trajectory trajectory = move.trajectory();
    ArmShape shape = prover.rules.shapeOf(noisy);
    double open = move.leadingEnds();
    double[] bounds = {0, open, Math.max(open, move.trailingBegins()), trajectory.duration()};
    Contacts[] contacts = {move.leading().contacts(), move.contacts(), move.trailing().contacts()};
    DoubleStream.Builder ends = DoubleStream.builder();
    DoubleStream.Builder widenings = DoubleStream.builder();
    for (int part = 0; part < contacts.length; part++) {
      double span = bounds[part + 1] - bounds[part];
      int pieces = (int) Math.ceil(span / PIECE);
      CollisionChecker checker = prover.exactChecker(shape, contacts[part], noisy);
      for (int i = 1; i <= pieces; i++) {
        double to = i == pieces ? bounds[part + 1] : bounds[part] + span * i / pieces;
        double widest = ON_MOVE[0];
        for (Curve curve : Trajectories.curves(trajectory, to - span / pieces, to)) {
          widest = Math.min(widest, checker.widest(curve, ON_MOVE));
        }
        ends.add(to / trajectory.duration());
        widenings.add(widest);
      }
    }
    double[] found = widenings.build().toArray();
    found[0] = Math.min(found[0], widestFirst);
    found[found.length - 1] = Math.min(found[found.length - 1], widestLast);
    return Corridor.of(ends.build().toArray(), found);
  }
}
