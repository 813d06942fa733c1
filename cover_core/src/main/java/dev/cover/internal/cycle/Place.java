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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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
   * @param spot in the base frame
   * @param number of that spot in its move; -1 for where the object stood
   * @param heading the object's yaw there, plus the turn of the grasp
   * @param seed near which the stance is
   */
  record Berth(
      PickAndPlace.Grasp grasp,
      PickAndPlace.Spot spot,
      int number,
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
  private final Set<String> earlierBlockers = new HashSet<>();

  /**
   * By the number of a spot. They serve the screen alone, which the object's yaw hardly changes.
   */
  private final Map<Integer, Obstacles> others = new HashMap<>();

  /** The berths are for the grasp by which the state holds the object. */
  Place(Prover prover, WorkcellState laden, List<Berth> berths, Onward onward) {
    this.prover = prover;
    this.berths = berths;
    this.onward = onward;
    carry = prover.passage(laden);
    endings = new Ending[berths.size()];
    Held load = Objects.requireNonNull(laden.held());
    blame = prover.obstructions.blame(load.grasp(), Obstructions.Stage.SPOT);
    for (int i = 0; i < berths.size(); i++) {
      String blocker = prover.setbacks.blockerOf(berths.get(i), load, laden);
      if (blocker != null) {
        unusable.set(i);
        earlierBlockers.add(blocker);
      }
    }
  }

  /** The release at an ending, where some objects bear the load. */
  Draft release(Ending ending, Held load, List<Integer> bearers) {
    Berth berth = ending.berth();
    SnappedPose placed = berth.placed(load);
    return ending
        .handover()
        .grip(
            "release",
            load,
            placed,
            bearers,
            state -> after(state, load, berth.spot().isChute() ? null : placed));
  }

  private WorkcellState after(WorkcellState state, Held load, @Nullable SnappedPose placed) {
    return state.withHand(prover.rules.job.opened(), null).with(load.object(), placed);
  }

  /** Whether every berth for a load is known to be unusable. */
  boolean isHopeless(Held load) {
    for (int i = unusable.nextClearBit(0); i < endings.length; i = unusable.nextClearBit(i + 1)) {
      if (berths.get(i).suits(load)) {
        return false;
      }
    }
    earlierBlockers.forEach(blame::add);
    if (!blame.hasAny()) {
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
        boolean isOpen = endings[i] != null || (prover.mayTryRelease() && !unusable.get(i));
        double distance = isOpen ? JointSpace.distance(berths.get(i).seed(), q) : least;
        if (distance < least && berths.get(i).suits(load)) {
          least = distance;
          best = i;
        }
      }
      if (best < 0) {
        earlierBlockers.forEach(blame::add);
        return Optional.empty();
      }
      if (endings[best] == null) {
        endings[best] = prove(best, load).orElse(null);
      }
      if (endings[best] != null) {
        return Optional.of(endings[best]);
      }
      unusable.set(best);
    }
  }

  private Optional<Ending> prove(int index, Held load) {
    Berth berth = berths.get(index);
    Stance stance = berth.stance().get();
    SnappedPose placed = berth.placed(load);
    Contacts near = prover.rules.at(stance.site, Poses.upright(placed.xyzYaw()));
    Obstacles around =
        others.computeIfAbsent(berth.number(), _ -> prover.bystanders(near, carry.state()));
    String inTheWay = Handover.screen(prover, stance, carry, around).orElse(null);
    if (inTheWay != null) {
      blame.add(inTheWay);
      dropHeading(index, load, inTheWay);
      return Optional.empty();
    }
    prover.countRelease();
    // What falls down a chute is still there as the fingers open and the hand leaves.
    Passage empty = prover.passage(after(carry.state(), load, placed));
    Handover handover =
        new Handover.Attempt(prover, berth.spot().name(), stance, near, blame)
            .prove(empty, carry)
            .orElse(null);
    if (handover == null) {
      if (!prover.hasRunOut()) {
        prover.setbacks.add(berth, load, blame.last(), carry.state());
      }
      return Optional.empty();
    }
    return onward.from(empty, handover.emptyHanded()).map(way -> new Ending(berth, handover, way));
  }

  /** The postures for one pose of the hand are listed together, and what bars the hand bars all. */
  private void dropHeading(int index, Held load, String blocker) {
    Berth barred = berths.get(index);
    for (int sense = -1; sense <= 1; sense += 2) {
      for (int i = index;
          i >= 0
              && i < berths.size()
              && berths.get(i).number() == barred.number()
              && berths.get(i).heading() == barred.heading();
          i += sense) {
        unusable.set(i);
        prover.setbacks.add(berths.get(i), load, blocker, carry.state());
      }
    }
  }
}
