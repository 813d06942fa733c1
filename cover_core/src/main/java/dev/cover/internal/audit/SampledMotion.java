package dev.cover.internal.audit;

import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * An arm at each of a run of configurations. A sample is skipped only if the part cannot have
 * travelled far enough to use up its slack. Immutable.
 *
 * <p>A slack is a gap less the clearance that it needs, in metres. It is positive if the clearance
 * holds at every sample, negative if it is broken at one, and zero if that could not be told. Its
 * size may be understated.
 */
public final class SampledMotion {
  private final Arm arm;
  private final List<ReferenceSolid> parts;

  /** By sample, then frame. */
  private final Frame[][] X_WF;

  /** By part, then sample: no point of the part has moved further than this since the first. */
  private final double[][] travel;

  public SampledMotion(Arm arm, List<double[]> configurations) {
    this.arm = arm;
    parts =
        arm.parts().stream()
            .map(part -> ReferenceSolid.of(part.shape(), Frame.of(part.X_FS())))
            .toList();
    List<Axis> chain = arm.robot().chain();
    List<Frame> X_PF = chain.stream().map(axis -> Frame.of(axis.X_PF())).toList();
    X_WF = configurations.stream().map(q -> frames(chain, X_PF, q)).toArray(Frame[][]::new);
    travel = IntStream.range(0, parts.size()).mapToObj(this::travelOf).toArray(double[][]::new);
  }

  private SampledMotion(SampledMotion whole, int from, int to) {
    arm = whole.arm;
    parts = whole.parts;
    X_WF = Arrays.copyOfRange(whole.X_WF, from, to);
    travel =
        Arrays.stream(whole.travel)
            .map(all -> Arrays.copyOfRange(all, from, to))
            .toArray(double[][]::new);
  }

  int samples() {
    return X_WF.length;
  }

  /** The samples from one up to, and without, another. */
  SampledMotion between(int from, int to) {
    return new SampledMotion(this, from, to);
  }

  Frame tool(int sample) {
    return X_WF[sample][arm.robot().chain().size()].times(Frame.of(arm.robot().X_FT()));
  }

  /**
   * The most that the held object's z axis leans from the base's, in radians; 0 if there is none.
   */
  double tilt() {
    return arm.held().isEmpty()
        ? 0
        : IntStream.range(0, samples())
            .mapToObj(sample -> at(parts.size() - 1, sample).X_FS().z())
            .mapToDouble(axis -> Math.atan2(Math.hypot(axis.x(), axis.y()), axis.z()))
            .max()
            .orElse(0);
  }

  /** The least slack to an obstacle at x, y, z and yaw, which needs its tolerance too. */
  public double slack(Movable obstacle, double[] pose, double clearance) {
    return slack(
        ReferenceSolid.of(obstacle.shape(), Frame.upright(pose)),
        clearance + obstacle.tolerance(),
        _ -> true);
  }

  /** The least slack to a fixed body. A concave mesh counts as its surface. */
  public double slack(FixedBody body, double clearance) {
    Predicate<Arm.Part> keptApart = part -> !body.touches().contains(part.link());
    return ReferenceSolid.piecesOf(body).stream()
        .mapToDouble(piece -> slack(piece, clearance, keptApart))
        .min()
        .orElseThrow();
  }

  /** The least slack between the arm's own parts. */
  public double selfSlack() {
    double least = Double.POSITIVE_INFINITY;
    for (Arm.Pair pair : arm.pairs()) {
      double[] both = new double[X_WF.length];
      Arrays.setAll(both, i -> travel[pair.first()][i] + travel[pair.second()][i]);
      double needed = pair.clearance() + arm.parts().get(pair.second()).swelling();
      least = Math.min(least, scan(pair.first(), i -> at(pair.second(), i), both, needed));
    }
    return least;
  }

  double slack(ReferenceSolid other, double needed, Predicate<Arm.Part> which) {
    double least = Double.POSITIVE_INFINITY;
    for (int part = parts.size() - 1; part >= 0 && least >= 0; part--) {
      if (!arm.parts().get(part).isScenery() && which.test(arm.parts().get(part))) {
        least = Math.min(least, scan(part, _ -> other, travel[part], needed));
      }
    }
    return least;
  }

  private double scan(
      int part, IntFunction<ReferenceSolid> other, double[] travelled, double needed) {
    ReferenceDistance reference = new ReferenceDistance();
    double least = Double.POSITIVE_INFINITY;
    double swollen = needed + arm.parts().get(part).swelling();
    int sample = 0;
    while (sample < travelled.length && least >= 0) {
      double slack = reference.slack(at(part, sample), other.apply(sample), swollen);
      least = Math.min(least, slack);
      int found =
          Arrays.binarySearch(travelled, sample + 1, travelled.length, travelled[sample] + slack);
      sample = found < 0 ? ~found : found;
    }
    return least;
  }

  private ReferenceSolid at(int part, int sample) {
    return parts.get(part).carriedBy(X_WF[sample][arm.parts().get(part).frame()]);
  }

  private double[] travelOf(int part) {
    int frame = arm.parts().get(part).frame();
    Vec centre = parts.get(part).centre();
    double[] travelled = new double[X_WF.length];
    for (int i = 1; i < travelled.length; i++) {
      Frame from = X_WF[i - 1][frame];
      Frame to = X_WF[i][frame];
      travelled[i] =
          travelled[i - 1]
              + to.apply(centre).minus(from.apply(centre)).length()
              + from.turnTo(to) * parts.get(part).radius();
    }
    return travelled;
  }

  static Frame[] frames(List<Axis> chain, List<Frame> X_PF, double[] q) {
    Frame[] frames = new Frame[chain.size() + 1];
    frames[0] = Frame.BASE;
    for (int k = 0; k < chain.size(); k++) {
      Axis axis = chain.get(k);
      double moved = axis.offset() + axis.multiplier() * q[axis.joint()];
      Frame joint =
          axis.prismatic()
              ? Frame.upright(new Vec(0, 0, moved), 0)
              : Frame.upright(Vec.ZERO, moved);
      frames[k + 1] = frames[k].times(X_PF.get(k)).times(joint);
    }
    return frames;
  }
}
