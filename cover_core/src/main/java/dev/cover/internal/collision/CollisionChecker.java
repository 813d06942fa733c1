package dev.cover.internal.collision;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Task;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Proves that the arm keeps its clearances in a world, at one configuration or at every instant of
 * a curve. "Free" is a proof; "not free" may also mean too near to tell. It holds scratch, so each
 * thread needs its own.
 */
public final class CollisionChecker {
  /**
   * Tuning: a curve is first cut into spans with less chord error than this, in metres. Less gives
   * smaller spheres that meet fewer bodies, for more kinematics.
   */
  private static final double FIRST_CHORD_ERROR = 0.04;

  /** Tuning: bounds that first cutting. Pairs that need more halve their own spans. */
  private static final int MAX_FIRST_SPANS = 64;

  private static final double[] NO_FALLBACKS = {};

  private final World world;
  private final ArmShape shape;
  private final Arm.Pair[] pairs;
  private final Spans spans;
  private final ContinuousPairCheck proof;
  private final @Nullable TiltLimit tilt;
  private final double[] rates;
  private final double[] changes;
  private final double[] bends;

  /** For each part: x, y, z and radius of a sphere around it during the present span. */
  private final double[] spheres;

  private final boolean[] nearPairs;
  private final int[] found;

  /** What the present proof adds to the clearance, and the less that it may fall back on. */
  private double widening;

  private double[] fallbacks = NO_FALLBACKS;

  /** What the last failed proof was about; {@link #proof} is still set to it. */
  private int failedPart;

  private String failedOther = "";
  private double failedClearance;

  public CollisionChecker(World world) {
    this(world, new ContinuousPairCheck(new Spans(world.robot())));
  }

  private CollisionChecker(World world, ContinuousPairCheck proof) {
    this.world = world;
    shape = world.shape;
    pairs = shape.arm().pairs().toArray(Arm.Pair[]::new);
    this.proof = proof;
    spans = proof.spans;
    Arm.Part held = world.maxTilt < Task.ANY_TILT ? shape.arm().held().orElse(null) : null;
    tilt = held == null ? null : new TiltLimit(spans, world.robot(), held, world.maxTilt);
    rates = new double[world.robot().joints().size()];
    changes = new double[rates.length];
    bends = new double[shape.parts()];
    spheres = new double[4 * shape.parts()];
    nearPairs = new boolean[pairs.length];
    int most = 0;
    for (Obstacles layer : world.layers) {
      most = Math.max(most, layer.pieces.size());
    }
    found = new int[most];
  }

  /** A checker for the same robot in another world. The two share scratch, and one allowance. */
  public CollisionChecker in(World other) {
    return new CollisionChecker(other, proof);
  }

  /** From now on, proves nothing more once it has placed the arm this many times. */
  public void allow(long placements) {
    spans.allowance = placements;
  }

  /** Whether the {@linkplain #allow allowance} is used up. */
  public boolean isSpent() {
    return spans.allowance < 2;
  }

  /** What stood in the way of the last curve that was not free; empty if nothing is known. */
  public String obstruction() {
    return failedOther;
  }

  /** Whether a held object must stay upright, so that long lines are seldom free. */
  public boolean limitsTilt() {
    return tilt != null;
  }

  /** Moves {@code q} to where the held object leans little, if it must. This proves nothing. */
  public void projectUpright(double[] q) {
    if (tilt != null) {
      tilt.project(q);
    }
  }

  public ArmShape shape() {
    return shape;
  }

  public Robot robot() {
    return world.robot();
  }

  public boolean isFree(double[] q) {
    return isFree(Curve.point(q)) && enclosure(q).isEmpty();
  }

  /**
   * Whether the whole curve is free. Concave meshes count as surfaces here, so one point of a path
   * must also pass {@link #isFree(double[])}.
   */
  public boolean isFree(Curve curve) {
    return isFree(curve, 0);
  }

  /** The same for an arm that may stray some metres further than the clearance. */
  public boolean isFree(Curve curve, double more) {
    widening = more;
    fallbacks = NO_FALLBACKS;
    return prove(curve);
  }

  /**
   * The first of some falling widenings with which a curve is free, and leaves its joints room to
   * yield; zero if there is none.
   */
  public double widest(Curve curve, double[] widenings) {
    widening = widenings[0];
    fallbacks = widenings;
    double room = roomAtStops(curve);
    while (widening > room) {
      if (!fallBack()) {
        return 0;
      }
    }
    return prove(curve) ? widening : 0;
  }

  /** How far the arm is displaced when a joint yields as far as its stop, in metres. */
  private double roomAtStops(Curve curve) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < robot().chain().size(); k++) {
      int j = robot().chain().get(k).joint();
      Joint joint = robot().joints().get(j);
      double lever = shape.lever(k);
      for (double[] q : curve.control()) {
        least = Math.min(least, lever * Math.min(q[j] - joint.lower(), joint.upper() - q[j]));
      }
    }
    return least;
  }

  /** What was proved with a wider gap holds with the next one too. */
  private boolean fallBack() {
    for (double next : fallbacks) {
      if (next < widening) {
        widening = next;
        return true;
      }
    }
    return false;
  }

  private boolean prove(Curve curve) {
    failedOther = "";
    if (isSpent()) {
      return false;
    }
    ArmShape.derivatives(curve, rates, changes);
    double maxBend = 0;
    for (int part = 0; part < bends.length; part++) {
      bends[part] = shape.bend(part, 0, rates, changes);
      maxBend = Math.max(maxBend, bends[part]);
    }
    double sum = maxBend;
    for (double position : curve.start()) {
      sum += position;
    }
    if (!Double.isFinite(sum)) {
      return false;
    }
    Spans.Span whole = spans.reset(curve);
    int count = 1;
    while (count < MAX_FIRST_SPANS
        && Margins.chordError(maxBend, 1.0 / count) > FIRST_CHORD_ERROR) {
      for (int i = 0; i < count; i++) {
        if (!spans.halve(spans.get(count - 1 + i))) {
          return false;
        }
      }
      count *= 2;
    }
    if (tilt != null && !tilt.holdsOver(whole, shape.directionBend(rates, changes))) {
      return fail(shape.parts() - 1, Contact.UPRIGHT, tilt.maxTilt);
    }
    Arrays.fill(nearPairs, false);
    // Spans are visited far apart first, so that a hit anywhere shows early.
    int shift = Integer.numberOfLeadingZeros(count) + 1;
    for (int i = 0; i < count; i++) {
      Spans.Span span = spans.get(2 * count - 2 - (count == 1 ? 0 : Integer.reverse(i) >>> shift));
      if (!clearsBodies(span, i == 0)) {
        return false;
      }
      markNearPairs();
    }
    return clearsItself(whole);
  }

  /** The first thing found too near at a finite configuration. */
  public Optional<Contact> contact(double[] q) {
    if (isFree(Curve.point(q))) {
      return enclosure(q);
    }
    double[] X_WF = spans.get(0).first;
    double gap =
        tilt != null && failedOther.equals(Contact.UPRIGHT) ? tilt.at(X_WF) : proof.gapAt(X_WF);
    return Optional.of(new Contact(link(failedPart), failedOther, gap, failedClearance));
  }

  /** The least distance from the arm to an obstacle's shape, in metres; zero if they overlap. */
  public double gap(double[] q, PlacedObstacle obstacle) {
    double[] X_WF = spans.reset(Curve.point(q)).first;
    Convex core = Convex.of(obstacle.shape(), obstacle.X_WS());
    double least = Double.POSITIVE_INFINITY;
    for (int part = shape.parts() - 1; part >= 0; part--) {
      if (!shape.avoidsBodies(part)) {
        continue;
      }
      proof.set(shape.core(part), shape.frame(part), core, 0, 0, least);
      if (least == Double.POSITIVE_INFINITY || !proof.holdsOver(spans.get(0))) {
        least = Math.min(least, proof.gapAt(X_WF));
      }
    }
    return least;
  }

  /**
   * A link that is proved too near an obstacle's true shape. Everything else here takes a concave
   * obstacle for its hull, which proves a way free but never blocked.
   */
  public Optional<Contact> contactWith(double[] q, PlacedObstacle obstacle) {
    double[] X_WF = spans.reset(Curve.point(q)).first;
    double[] X_SW = obstacle.X_WS().inverse().toArray();
    double[] X_SF = new double[Rigid.SIZE];
    Patch solid = Patch.of(obstacle.shape(), Poses.IDENTITY);
    Gjk gjk = new Gjk();
    for (int part = shape.parts() - 1; part >= 0; part--) {
      int at = Rigid.SIZE * shape.frame(part);
      Rigid.compose(X_SW, 0, Arrays.copyOfRange(X_WF, at, at + Rigid.SIZE), X_SF);
      Convex core = shape.core(part);
      gjk.b.set(core, X_SF, 0);
      double rounding = core.rounding() + solid.bound().rounding();
      double reach = Math.max(obstacle.clearance() + rounding, Margins.ROUNDING);
      double distance = solid.encloses(core.pointAt(X_SF, 0)) ? 0 : solid.distance(gjk, reach);
      if (distance < reach && shape.avoidsBodies(part)) {
        double gap = Math.max(0, distance - rounding);
        return Optional.of(new Contact(link(part), obstacle.name(), gap, obstacle.clearance()));
      }
    }
    return Optional.empty();
  }

  private boolean clearsBodies(Spans.Span span, boolean withBase) {
    for (int part = shape.parts() - 1; part >= 0; part--) {
      int at = enclose(part, span);
      if (shape.frame(part) == 0 && !(withBase && shape.avoidsBodies(part))) {
        continue;
      }
      for (Obstacles layer : world.layers) {
        double radius = spheres[at + 3] + (widening == 0 ? 0 : widening + layer.shortfall);
        int count = layer.near(spheres[at], spheres[at + 1], spheres[at + 2], radius, found);
        for (int i = 0; i < count; i++) {
          Obstacles.Piece obstacle = layer.pieces.get(found[i]);
          if (obstacle.touches().contains(link(part))) {
            continue;
          }
          while (!clears(part, obstacle, span)) {
            if (!fallBack()) {
              return fail(part, obstacle.name(), obstacle.clearance());
            }
          }
        }
      }
    }
    return true;
  }

  private boolean clears(int part, Obstacles.Piece obstacle, Spans.Span span) {
    proof.set(
        shape.core(part),
        shape.frame(part),
        obstacle.bound(),
        0,
        bends[part],
        obstacle.clearanceWith(widening));
    return proof.holdsOver(obstacle.patch(), span);
  }

  /**
   * Updates a part's sphere, and returns where it is stored. A sphere about the middle of the
   * centre's travel holds both end poses if its radius is the part's plus half that travel. It then
   * holds their hull, and the chord error covers the instants between.
   */
  private int enclose(int part, Spans.Span span) {
    Convex core = shape.core(part);
    int frameAt = Rigid.SIZE * shape.frame(part);
    double travel = 0;
    for (int c = 0; c < 3; c++) {
      double from = core.centreAt(span.first, frameAt, c);
      double half = (core.centreAt(span.last, frameAt, c) - from) / 2;
      spheres[4 * part + c] = from + half;
      travel += half * half;
    }
    double chordError = Margins.chordError(bends[part], span.width);
    spheres[4 * part + 3] =
        core.radius() + core.outerRounding() + Math.sqrt(travel) + chordError + Margins.ROUNDING;
    return 4 * part;
  }

  private void markNearPairs() {
    for (int i = 0; i < pairs.length; i++) {
      int a = 4 * pairs[i].first();
      int b = 4 * pairs[i].second();
      double x = spheres[a] - spheres[b];
      double y = spheres[a + 1] - spheres[b + 1];
      double z = spheres[a + 2] - spheres[b + 2];
      double reach = spheres[a + 3] + spheres[b + 3] + pairs[i].clearance() + widening;
      nearPairs[i] |= x * x + y * y + z * z <= reach * reach;
    }
  }

  private boolean clearsItself(Spans.Span whole) {
    for (int i = 0; i < pairs.length; i++) {
      while (nearPairs[i]) {
        Arm.Pair pair = pairs[i];
        boolean ordered = shape.frame(pair.first()) <= shape.frame(pair.second());
        int inner = ordered ? pair.first() : pair.second();
        int outer = ordered ? pair.second() : pair.first();
        double bend = shape.bend(outer, shape.frame(inner), rates, changes);
        proof.set(
            shape.core(outer),
            shape.frame(outer),
            shape.core(inner),
            shape.frame(inner),
            bend,
            pair.clearance()
                + (widening == 0 ? 0 : widening * shape.shareOfReach(outer, shape.frame(inner))));
        nearPairs[i] = !proof.holdsOver(whole);
        if (nearPairs[i] && !fallBack()) {
          return fail(outer, link(inner), pair.clearance());
        }
      }
    }
    return true;
  }

  private Optional<Contact> enclosure(double[] q) {
    for (Obstacles.Piece shell : world.shells) {
      double[] X_WF = spans.reset(Curve.point(q)).first;
      for (int part = 0; part < shape.parts(); part++) {
        if (shape.avoidsBodies(part)
            && !shell.touches().contains(link(part))
            && shell
                .patch()
                .encloses(shape.core(part).pointAt(X_WF, Rigid.SIZE * shape.frame(part)))) {
          return Optional.of(new Contact(link(part), shell.name(), 0, 0));
        }
      }
    }
    return Optional.empty();
  }

  private String link(int part) {
    return shape.arm().parts().get(part).link();
  }

  private boolean fail(int part, String other, double clearance) {
    failedPart = part;
    failedOther = other;
    failedClearance = clearance;
    return false;
  }
}
