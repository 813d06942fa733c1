package dev.cover.internal.cycle;

import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.scene.PickAndPlace;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The stage that sets a held object down: a lowering, a release and a retreat. It proves a berth
 * only when a router asks for it, and then also the way on from there.
 */
final class Place {
  /**
   * One way to set the object on a spot.
   *
   * @param heading the object's yaw there, plus the turn of the grasp
   * @param seed near which the stance is
   */
  record Berth(
      PickAndPlace.Grasp grasp,
      PickAndPlace.Spot spot,
      double heading,
      double[] seed,
      Supplier<Stance> stance) {
    SnappedPose placed(Held load) {
      double yaw = Math.IEEEremainder(heading - load.turn(), Math.TAU);
      return new SnappedPose(load.kind(), spot.pose(yaw), load.excess() + ContactRules.GRASP_ERROR);
    }

    boolean suits(Held load) {
      return spot.yaw().holdsAngle(heading - load.turn());
    }
  }

  /** The stage that follows a release. */
  interface Onward {
    Optional<Connection<Doorway>> from(Passage passage, Doorway retreat);
  }

  /** A berth that is proved, with the way on from it. */
  record Ending(Berth berth, Handover handover, Connection<Doorway> onward)
      implements Router.Target {
    @Override
    public Doorway doorway() {
      return handover.laden();
    }
  }

  /** The arm with the object in its hand. */
  final Passage carry;

  private final Prover prover;
  private final List<Berth> berths;
  private final Onward onward;
  private final Obstructions.Blame blame;
  private final @Nullable Ending[] endings;
  private final BitSet unusable = new BitSet();
  private final Obstacles others;

  /** The berths are at one site, and for the grasp by which the state holds the object. */
  Place(
      Prover prover,
      WorkcellState laden,
      PickAndPlace.Site site,
      List<Berth> berths,
      Onward onward) {
    this.prover = prover;
    this.berths = berths;
    this.onward = onward;
    carry = prover.passage(laden);
    others = prover.bystanders(site, laden);
    endings = new Ending[berths.size()];
    PickAndPlace.Grasp grasp = Objects.requireNonNull(laden.held()).grasp();
    blame = prover.obstructions.blame(grasp, Obstructions.Stage.SPOT);
  }

  /** The release at an ending. */
  Draft release(Ending ending, Held load) {
    return ending.handover().grip("release", load, state -> after(state, ending.berth(), load));
  }

  private WorkcellState after(WorkcellState state, Berth berth, Held load) {
    return state.withHand(prover.rules.job.opened(), null).with(load.object(), berth.placed(load));
  }

  /** Whether every berth for a load is known to be unusable. */
  boolean isHopeless(Held load) {
    for (int i = unusable.nextClearBit(0); i < endings.length; i = unusable.nextClearBit(i + 1)) {
      if (berths.get(i).suits(load)) {
        return false;
      }
    }
    if (unusable.isEmpty()) {
      blame.add("the limits of the arm");
    }
    return true;
  }

  /** The load is the state's, or a round one at another turn, which has the same shape. */
  Optional<Ending> nearest(Held load, double[] q) {
    while (true) {
      int best = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < endings.length; i++) {
        double distance = JointSpace.distance(berths.get(i).seed(), q);
        boolean isOpen = endings[i] != null || (prover.mayTryRelease() && !unusable.get(i));
        if (distance < least && isOpen && berths.get(i).suits(load)) {
          least = distance;
          best = i;
        }
      }
      if (best < 0) {
        return Optional.empty();
      }
      if (endings[best] == null) {
        endings[best] = prove(berths.get(best), load).orElse(null);
      }
      if (endings[best] != null) {
        return Optional.of(endings[best]);
      }
      unusable.set(best);
    }
  }

  private Optional<Ending> prove(Berth berth, Held load) {
    Stance stance = berth.stance().get();
    Optional<String> inTheWay = Handover.screen(prover, stance, carry, others);
    if (inTheWay.isPresent()) {
      blame.add(inTheWay.get());
      return Optional.empty();
    }
    prover.countRelease();
    Passage empty = prover.passage(after(carry.state(), berth, load));
    Contacts near = prover.rules.at(stance.site, Poses.upright(berth.placed(load).xyzYaw()));
    return new Handover.Attempt(prover, berth.spot().name(), stance, near, blame)
        .prove(empty, carry)
        .flatMap(
            handover ->
                onward
                    .from(empty, handover.emptyHanded())
                    .map(way -> new Ending(berth, handover, way)));
  }
}
