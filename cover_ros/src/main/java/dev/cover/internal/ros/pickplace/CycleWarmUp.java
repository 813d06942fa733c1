package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.ros.execution.BrakeWarmUp;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.scene.Movable;
import java.util.List;
import java.util.SplittableRandom;

/** Looks up cycles that nobody asked for, so that the first request finds its code compiled. */
public final class CycleWarmUp {
  /** Tuning: the JVM compiles a method after some hundred calls, and a lookup makes many. */
  private static final int LOOKUPS = 100;

  private static final int BRAKE_PERIOD = 10;

  private CycleWarmUp() {}

  /** Uses nothing of the lookup that changes, so any thread may call it. */
  public static void run(Lookup lookup) {
    CycleQuery query = new CycleQuery(lookup.newQuery());
    List<Movable> obstacles = lookup.scene().movable();
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < LOOKUPS; round++) {
      for (int i = 0; i < obstacles.size(); i++) {
        Pose pose = BrakeWarmUp.poseAt(obstacles.get(i), random::nextDouble);
        query
            .question()
            .obstacle(i)
            .set(pose.x(), pose.y(), pose.z(), pose.qx(), pose.qy(), pose.qz(), pose.qw());
      }
      Cycle cycle = query.solve().cycle();
      if (cycle != null && round % BRAKE_PERIOD == 0) {
        Step carry = cycle.step(Step.Kind.CARRY);
        ArmModel model = new ArmModel("", carry.arm(), lookup.scene().clearance());
        double place = random.nextDouble(carry.trajectory().duration());
        Brake.from(model.plant(), carry.trajectory(), place, Brake.DELIVERY_TIME);
      }
    }
  }
}
