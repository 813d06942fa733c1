package dev.cover.internal.cycle;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One object's transfer, up to its release. It is proved that a goal can be reached from there.
 *
 * @param start the name of the doorway at which it begins
 * @param spot the number of the spot; -1 if the object is put back
 * @param retreat by which the hand leaves the object
 * @param back times the move to the goal, which only the last step of a job needs
 */
record Step(
    String start,
    List<Segment> segments,
    int spot,
    Doorway retreat,
    String goal,
    Supplier<Optional<? extends Segment>> back) {

  WorkcellState after() {
    return segments.getLast().after();
  }

  /** One that does an earlier step first. */
  Step following(Step earlier) {
    List<Segment> both = Stream.concat(earlier.segments.stream(), segments.stream()).toList();
    return new Step(earlier.start, both, spot, retreat, goal, back);
  }

  /** Empty if the move to the goal cannot be timed. */
  Optional<Plan> plan() {
    return back.get()
        .map(
            last ->
                new Plan(
                    start,
                    goal,
                    -1,
                    Stream.concat(segments.stream(), Stream.<Segment>of(last)).toList()));
  }
}
