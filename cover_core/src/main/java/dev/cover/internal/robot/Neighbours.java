package dev.cover.internal.robot;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Rigid;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** What the shapes alone tell of the links on the two sides of a joint. */
public final class Neighbours {
  /**
   * Tuning: joint positions at which two links must stay together to count as parts of one joint.
   * More make it less likely that a pair is left unchecked wrongly.
   */
  private static final int SAMPLES = 512;

  /** A gap under this, in metres, is a touch. */
  private static final double MIN_GAP = 1e-5;

  private final Robot robot;
  private final List<Arm.Part> parts;
  private final BitSet solidFrames = new BitSet();

  /** The narrowest and the widest gap between two links over sampled positions, in metres. */
  public record Gaps(double narrowest, double widest) {
    /**
     * Whether the links are part of the joint, as a motor's cover is: they never get {@code
     * clearance} apart, and no motion makes or breaks a contact between them.
     */
    public boolean isBuiltIn(double clearance) {
      return widest < MIN_GAP || (widest < clearance + MIN_GAP && narrowest >= MIN_GAP);
    }
  }

  public Neighbours(Robot robot, List<Arm.Part> parts) {
    this.robot = robot;
    this.parts = parts;
    parts.forEach(part -> solidFrames.set(part.frame()));
  }

  /** Whether the second is on the next frame after the first that has any shape. */
  public boolean areAcrossAJoint(Arm.Part inner, Arm.Part outer) {
    return solidFrames.nextSetBit(inner.frame() + 1) == outer.frame();
  }

  /** The gaps between the whole links of which these are parts. */
  public Gaps gaps(Arm.Part inner, Arm.Part outer) {
    return gaps(coresOf(inner.link()), inner.frame(), outer, Double.POSITIVE_INFINITY);
  }

  /**
   * The gaps between some solids on a frame and the whole link of a part. The sampling ends at the
   * first that is wider than {@code enough}, which may be overstated.
   */
  public Gaps gaps(List<Convex> innerCores, int innerFrame, Arm.Part outer, double enough) {
    List<Convex> outerCores = coresOf(outer.link());
    Kinematics kinematics = new Kinematics(robot);
    double[] X_WF = new double[kinematics.bufferSize()];
    double[] X_IO = new double[Rigid.SIZE];
    SplittableRandom random = new SplittableRandom(1);
    Gjk gjk = new Gjk();
    double narrowest = Double.POSITIVE_INFINITY;
    double widest = 0;
    for (int sample = 0; sample < SAMPLES && widest < enough + MIN_GAP; sample++) {
      kinematics.frames(
          robot.joints().stream()
              .mapToDouble(j -> j.lower() + random.nextDouble() * (j.upper() - j.lower()))
              .toArray(),
          X_WF);
      double gap = Double.POSITIVE_INFINITY;
      Rigid.relative(X_WF, Rigid.SIZE * innerFrame, Rigid.SIZE * outer.frame(), X_IO);
      for (Convex b : outerCores) {
        Vector3D centre =
            Vector3D.of(b.centreAt(X_IO, 0, 0), b.centreAt(X_IO, 0, 1), b.centreAt(X_IO, 0, 2));
        gjk.b.set(b, X_IO, 0);
        for (Convex a : innerCores) {
          double rounding = a.rounding() + b.rounding();
          double horizon = Math.min(gap, enough + MIN_GAP) + rounding;
          double apart =
              Convex.norm(
                  a.centre(0) - centre.getX(),
                  a.centre(1) - centre.getY(),
                  a.centre(2) - centre.getZ());
          if (gap >= MIN_GAP && apart - a.radius() - b.radius() < horizon) {
            gjk.a.set(a);
            gap = Math.min(gap, gjk.distance(horizon) - rounding);
          }
        }
      }
      narrowest = Math.min(narrowest, Math.max(0, gap));
      widest = Math.max(widest, gap);
    }
    return new Gaps(narrowest, widest);
  }

  /**
   * The pairs to add at each joint across which nothing is kept apart. Shapes do not say which two
   * links it joins, so those that stay closest are taken for them.
   */
  public Stream<Arm.Pair> missing(List<Arm.Pair> pairs, double clearance) {
    return solidFrames.stream()
        .mapToObj(this::acrossJointAfter)
        .filter(across -> across.stream().noneMatch(pair -> isAmong(pair, pairs)))
        .flatMap(across -> thatCanPart(across, clearance));
  }

  private List<Arm.Pair> acrossJointAfter(int frame) {
    List<Arm.Pair> across = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      for (int j = 0; parts.get(i).frame() == frame && j < parts.size(); j++) {
        if (areAcrossAJoint(parts.get(i), parts.get(j))
            && !parts.get(j).link().equals(Arm.Part.HELD)) {
          across.add(new Arm.Pair(i, j, 0));
        }
      }
    }
    return across;
  }

  private static boolean isAmong(Arm.Pair pair, List<Arm.Pair> pairs) {
    return pairs.stream().anyMatch(p -> p.first() == pair.first() && p.second() == pair.second());
  }

  private Stream<Arm.Pair> thatCanPart(List<Arm.Pair> across, double clearance) {
    Map<List<String>, List<Arm.Pair>> byLinks = new LinkedHashMap<>();
    for (Arm.Pair pair : across) {
      List<String> links = List.of(parts.get(pair.first()).link(), parts.get(pair.second()).link());
      byLinks.computeIfAbsent(links, _ -> new ArrayList<>()).add(pair);
    }
    if (byLinks.size() < 2) {
      return Stream.empty();
    }
    return byLinks.values().stream()
        .map(pairs -> Map.entry(widestGap(pairs.getFirst()), pairs))
        .sorted(Map.Entry.comparingByKey())
        .skip(1)
        .filter(links -> links.getKey() >= clearance + MIN_GAP)
        .flatMap(links -> links.getValue().stream())
        .map(pair -> new Arm.Pair(pair.first(), pair.second(), clearance));
  }

  private double widestGap(Arm.Pair pair) {
    return gaps(parts.get(pair.first()), parts.get(pair.second())).widest();
  }

  private List<Convex> coresOf(String link) {
    return parts.stream()
        .filter(part -> part.link().equals(link))
        .map(part -> Convex.of(part.shape(), part.X_FS()))
        .toList();
  }
}
