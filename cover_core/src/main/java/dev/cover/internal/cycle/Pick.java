package dev.cover.internal.cycle;

import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** The stage that takes an object from where it stands: an approach, a grasp and a lift. */
final class Pick {
  private final Prover prover;
  private final Passage empty;
  private final SnappedPose standing;
  private final PickAndPlace.Site site;
  private final Contacts near;
  private final Obstacles others;

  /** {@code standing} is one of the objects of the passage's state. */
  Pick(Prover prover, Passage empty, PickAndPlace.Site site, SnappedPose standing) {
    this.prover = prover;
    this.empty = empty;
    this.site = site;
    this.standing = standing;
    near = prover.rules.at(site, Poses.upright(standing.xyzYaw()));
    others = prover.bystanders(near, empty.state());
  }

  /** The state in which a grasp leaves the workcell. */
  static WorkcellState after(WorkcellState state, Held load) {
    return state.withHand(load.grasp().closed(), load).with(load.object(), null);
  }

  Draft grasp(Handover handover, Held load) {
    return handover.grip("grasp", load, standing, List.of(), state -> after(state, load));
  }

  Stance stance(Held load, double[] seed) {
    double[] pose = standing.xyzYaw();
    return new Stance(
        prover.stretches, site, load.grasp().X_WT(pose, pose[Region.YAW] + load.turn()), seed);
  }

  /** Whether the hand alone has room at a stance, whatever the arm does. */
  boolean hasRoom(Held load, Stance stance, Passage carry) {
    Vector3D back = stance.shift(Stance.Line.ALONG_TOOL);
    Optional<String> inTheWay =
        Handover.screen(prover, stance, carry, others)
            .or(() -> prover.screen.obstruction(empty.shape(), stance.X_WT, back, near.fixed(0)));
    inTheWay.ifPresent(prover.obstructions.blame(load.grasp(), Obstructions.Stage.HAND)::add);
    return inTheWay.isEmpty();
  }

  Optional<Handover> prove(Held load, Stance stance, Passage carry) {
    prover.countAttempt();
    Obstructions.Blame blame = prover.obstructions.blame(load.grasp(), Obstructions.Stage.ARM);
    return new Handover.Attempt(prover, load.grasp().name(), stance, near, blame)
        .prove(empty, carry);
  }
}
