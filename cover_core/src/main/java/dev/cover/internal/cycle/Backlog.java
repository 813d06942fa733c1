package dev.cover.internal.cycle;

import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is left of a job in one state, and in what order its objects and spots are best tried. */
final class Backlog {
  /**
   * Tuning: the spots that a first search is offered. Each costs it time, even if it is not used.
   */
  private static final int FIRST_SPOTS = 3;

  /** The spots, in the order in which they are offered. */
  enum Tier {
    /** A few that bar no other spot. */
    FIRST,
    /** The rest of those. */
    HARMLESS,
    /** Those that do, which may still be best if not all can be filled. */
    HARMFUL
  }

  private final List<PickAndPlace> moves;
  private final Pattern pattern;
  private final CycleQuestion question;
  private final WorkcellState state;
  private final List<Occupancy> occupancies;
  private final BitSet filled = new BitSet();
  private final Once<Pattern.Filling> filling;
  private final Once<List<List<Integer>>> waiting = new Once<>(this::sortWaiting);

  /** By slot: whether it was looked at, and whether it bars no other. */
  private final BitSet judged = new BitSet();

  private final BitSet harmless = new BitSet();

  Backlog(TaskRules rules, CycleQuestion question, WorkcellState state) {
    this.question = question;
    this.state = state;
    moves = rules.task().moves();
    pattern = rules.pattern();
    // What is barred is not known to stand as it seems to, so it fills no spot and bears nothing.
    List<@Nullable SnappedPose> sure = new ArrayList<>(state.objects());
    question.barred().keySet().forEach(number -> sure.set(number, null));
    occupancies = moves.stream().map(move -> Occupancy.ofPlace(move, sure)).toList();
    for (int slot = 0; slot < pattern.slots().size(); slot++) {
      Occupancy own = occupancies.get(pattern.slots().get(slot).move());
      filled.set(slot, !own.spots().isEmpty() && own.isFilled(pattern.slots().get(slot).spot()));
    }
    filling = new Once<>(() -> pattern.filling(filled));
  }

  Occupancy occupancy(int move) {
    return occupancies.get(move);
  }

  BitSet filled() {
    return filled;
  }

  /**
   * A move's objects that stand on none of its spots, those that are likeliest to be free first.
   */
  List<Integer> waiting(int move) {
    return waiting.get().get(move);
  }

  boolean isDone() {
    return state.held() == null
        && IntStream.range(0, moves.size())
            .allMatch(move -> waiting(move).isEmpty() || occupancy(move).isFull());
  }

  /** Why an object is not to be picked at all; empty if it may be. */
  String whyBarred(int move, int number) {
    PickAndPlace job = moves.get(move);
    return job.picksFromSpots() && Occupancy.ofPick(job, state.objects()).spotOf(number) < 0
        ? "it stands on none of the spots of its pick"
        : question.barred().getOrDefault(number, "");
  }

  /**
   * The numbers of those of a move's open spots that the question allows, and that are in a tier.
   */
  List<Integer> spots(int move, Tier tier) {
    Occupancy occupancy = occupancy(move);
    List<Integer> open =
        IntStream.range(0, occupancy.spots().size())
            .filter(spot -> occupancy.isOpen(spot) && question.allows(occupancy.spots().get(spot)))
            .boxed()
            .toList();
    if (pattern.slots().isEmpty() || open.isEmpty()) {
      return tier == Tier.FIRST ? open : List.of();
    }
    int first = pattern.slots().indexOf(new Pattern.Slot(move, 0));
    List<Integer> order = filling.get().order();
    int[] ranks = new int[pattern.slots().size()];
    Arrays.fill(ranks, order.size());
    IntStream.range(0, order.size()).forEach(rank -> ranks[order.get(rank)] = rank);
    List<Integer> ranked =
        open.stream().sorted(Comparator.comparingInt(spot -> ranks[first + spot])).toList();
    // A search takes the quickest, so an awkward spot would wait until the next layer had barred
    // it.
    double layer = occupancy.spots().get(ranked.getFirst()).xyz()[2];
    List<Integer> leading =
        ranked.stream()
            .takeWhile(spot -> occupancy.spots().get(spot).xyz()[2] <= layer)
            .limit(FIRST_SPOTS)
            .toList();
    return switch (tier) {
      case FIRST -> leading.stream().filter(spot -> isHarmless(first + spot)).toList();
      case HARMLESS ->
          ranked.stream().skip(leading.size()).filter(spot -> isHarmless(first + spot)).toList();
      case HARMFUL -> ranked.stream().filter(spot -> !isHarmless(first + spot)).toList();
    };
  }

  private boolean isHarmless(int slot) {
    if (!judged.get(slot)) {
      BitSet after = (BitSet) filled.clone();
      after.set(slot);
      judged.set(slot);
      harmless.set(
          slot, pattern.filling(after).lost().cardinality() <= filling.get().lost().cardinality());
    }
    return harmless.get(slot);
  }

  private List<List<Integer>> sortWaiting() {
    double[] room = new double[state.objects().size()];
    List<List<Integer>> all = new ArrayList<>();
    for (int move = 0; move < moves.size(); move++) {
      List<Integer> own = new ArrayList<>();
      for (int number : moves.get(move).numbers()) {
        if (state.object(number) != null && occupancy(move).spotOf(number) < 0) {
          own.add(number);
          room[number] = roomAround(number);
        }
      }
      own.sort(
          Comparator.<Integer>comparingDouble(
                  number -> -Objects.requireNonNull(state.object(number)).xyzYaw()[2])
              .thenComparingDouble(number -> -room[number]));
      all.add(own);
    }
    return all;
  }

  /** The square of the level distance to the nearest other object that is no lower. */
  private double roomAround(int number) {
    double[] at = Objects.requireNonNull(state.object(number)).xyzYaw();
    double least = Double.POSITIVE_INFINITY;
    for (int other = 0; other < state.objects().size(); other++) {
      SnappedPose pose = state.object(other);
      if (other != number && pose != null && pose.xyzYaw()[2] >= at[2]) {
        double x = pose.xyzYaw()[0] - at[0];
        double y = pose.xyzYaw()[1] - at[1];
        least = Math.min(least, x * x + y * y);
      }
    }
    return least;
  }
}
