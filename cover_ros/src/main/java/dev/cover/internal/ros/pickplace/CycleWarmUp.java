package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.ros.execution.PracticePoses;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.SplittableRandom;

/** Each run looks up one cycle that nobody asked for. It shares only the lookup. */
public final class CycleWarmUp implements Runnable {
  /** Tuning: every so many cycles are braked too. */
  private static final int BRAKE_PERIOD = 10;

  private final Lookup lookup;
  private final CycleQuery query;
  private final SplittableRandom random = new SplittableRandom(1);
  private int solved;

  public CycleWarmUp(Lookup lookup) {
    this.lookup = lookup;
    query = (CycleQuery) lookup.newQuery();
  }

  @Override
  public void run() {
    PracticePoses.placeAtRandom(lookup.scene().movable(), query, random);
    query.solve();
    Cycle cycle = query.cycle();
    if (cycle != null && solved++ % BRAKE_PERIOD == 0) {
      Step carry = cycle.step(Step.Kind.CARRY);
      ArmModel model = new ArmModel("", carry.arm(), lookup.scene().clearance());
      double place = random.nextDouble(carry.trajectory().duration());
      Brake.from(model.plant(), carry.trajectory(), place, Brake.DELIVERY_TIME);
    }
  }
}
