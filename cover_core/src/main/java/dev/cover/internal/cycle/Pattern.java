package dev.cover.internal.cycle;

import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * In what orders the spots of a job can be filled, as far as the hand alone tells. A spot can be
 * filled last only if its object could be taken from the finished pattern. Taking one away never
 * hinders taking another, so an order is found by taking the pattern apart, with no search.
 *
 * <p>The spots of all moves are numbered in one row, as <em>slots</em>. It is advice, and proves
 * nothing free. Immutable.
 */
public final class Pattern {
  /** A spot of a move, both by their numbers. */
  record Slot(int move, int spot) {}

  /**
   * How the empty slots can be filled.
   *
   * @param order of those that can be
   * @param lost the others, which hinder one another or are hindered by what is filled
   */
  record Filling(List<Integer> order, BitSet lost) {}

  private final List<ContactRules> moves;
  private final List<Slot> slots = new ArrayList<>();

  /** By slot, and then by each way in which the hand can be there: the slots that must be empty. */
  private final List<List<BitSet>> ways = new ArrayList<>();

  /** All but the chutes. */
  private final BitSet fillable = new BitSet();

  /**
   * The slots, highest and then latest first. Filling layer by layer leaves the arm the most room.
   */
  private final int[] topDown;

  Pattern(List<ContactRules> moves) {
    this.moves = moves;
    for (int move = 0; move < moves.size(); move++) {
      for (int spot = 0; spot < moves.get(move).job.spots().size(); spot++) {
        slots.add(new Slot(move, spot));
        fillable.set(slots.size() - 1, !spotOf(slots.size() - 1).isChute());
      }
    }
    for (int slot = 0; slot < slots.size(); slot++) {
      ways.add(fillable.get(slot) ? new HandWays(moves, slots, slots.get(slot)).find() : List.of());
    }
    topDown =
        IntStream.range(0, slots.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(slot -> spotOf(slot).xyz()[2])
                    .thenComparingInt(slot -> slot)
                    .reversed())
            .mapToInt(slot -> slot)
            .toArray();
  }

  /**
   * The names of the spots that hinder one another, so that no order fills them all. The spots of a
   * move with fewer objects than spots are a choice, and play no part.
   */
  public List<String> deadlocked() {
    BitSet standing = new BitSet();
    fillable.stream()
        .filter(slot -> jobOf(slot).numbers().length >= jobOf(slot).spots().size())
        .forEach(standing::set);
    takeApart(standing, (BitSet) standing.clone(), new ArrayList<>());
    return standing.stream().mapToObj(slot -> spotOf(slot).name()).toList();
  }

  List<Slot> slots() {
    return slots;
  }

  Filling filling(BitSet filled) {
    BitSet standing = (BitSet) fillable.clone();
    BitSet rest = (BitSet) fillable.clone();
    rest.andNot(filled);
    List<Integer> taken = new ArrayList<>();
    BitSet lost = new BitSet();
    for (takeApart(standing, rest, taken); !rest.isEmpty(); takeApart(standing, rest, taken)) {
      int slot =
          rest.stream().filter(one -> !canTake(one, filled)).findFirst().orElse(rest.length() - 1);
      lost.set(slot);
      rest.clear(slot);
      standing.clear(slot);
    }
    return new Filling(taken.reversed(), lost);
  }

  /** Takes those of {@code rest} out of both sets that can be taken. */
  private void takeApart(BitSet standing, BitSet rest, List<Integer> taken) {
    for (int before = -1; before < taken.size(); ) {
      before = taken.size();
      for (int slot : topDown) {
        if (rest.get(slot) && canTake(slot, standing)) {
          standing.clear(slot);
          rest.clear(slot);
          taken.add(slot);
        }
      }
    }
  }

  private boolean canTake(int slot, BitSet standing) {
    for (BitSet way : ways.get(slot)) {
      if (!way.intersects(standing)) {
        return true;
      }
    }
    return false;
  }

  private PickAndPlace jobOf(int slot) {
    return moves.get(slots.get(slot).move()).job;
  }

  private PickAndPlace.Spot spotOf(int slot) {
    return jobOf(slot).spots().get(slots.get(slot).spot());
  }
}
