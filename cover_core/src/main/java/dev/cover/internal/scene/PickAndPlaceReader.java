package dev.cover.internal.scene;

import dev.cover.internal.description.FingerSweep;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Reads one task's {@code pick} and {@code place}, and refuses what no arm could do. */
final class PickAndPlaceReader {
  /** A limit on input: closed fingers may miss the object's surface by this, in metres. */
  private static final double MAX_GRIP_ERROR = 0.002;

  /** Tuning: fingers that close are followed for so many metres, in steps no shorter than this. */
  private static final double MAX_STROKE = 0.5;

  private static final double MIN_STEP = 2e-5;

  /** A limit on input, which keeps the build and the bound on a lookup's work small. */
  private static final int MAX_GRASPS = 32;

  private final RobotModel model;
  private final Optional<PdController> controller;
  private final List<Movable> movable;
  private final List<FixedBody> fixed;
  private final double clearance;
  private final double selfClearance;
  private final double opened;

  /** For a task among some fixed bodies, whose empty hand is {@code opened}. */
  PickAndPlaceReader(
      RobotModel model,
      Optional<PdController> controller,
      List<Movable> movable,
      List<FixedBody> fixed,
      double clearance,
      double selfClearance,
      double opened) {
    this.model = model;
    this.controller = controller;
    this.movable = movable;
    this.fixed = fixed;
    this.clearance = clearance;
    this.selfClearance = selfClearance;
    this.opened = opened;
  }

  /**
   * Reads a task's own pick and place, or one of its moves.
   *
   * @param opening reads and checks a position of the fingers
   */
  PickAndPlace read(
      Value entry, double maxTilt, ToDoubleFunction<Value> opening, Consumer<String> warnings) {
    Value pick =
        entry
            .get("pick")
            .allowOnly("object", "support", "spots", "grasps", "approach", "lift", "snug");
    Value place = entry.get("place").allowOnly("support", "spots", "lower", "retreat", "snug");
    List<String> names = movable.stream().map(Movable::className).toList();
    int index =
        names.indexOf(
            pick.get("object").oneOf(names.stream().distinct().toList(), "movable obstacle"));
    Movable first = movable.get(index);
    // Messages are about the class.
    Movable object = first.instances(first.parts(), 0).getFirst();
    PickAndPlace.Site from = site(pick, "approach", "lift", first);
    PickAndPlace.Site to = site(place, "retreat", "lower", first);
    List<PickAndPlace.Spot> stands =
        pick.find("spots").isPresent() ? spots(pick, "pick", object, from, warnings) : List.of();
    // On a movable support, an object that has no spots may be anywhere.
    List<double[]> probes =
        !stands.isEmpty()
            ? stands.stream().map(spot -> spot.pose(spot.yaw().middle())).toList()
            : from.moves() ? List.of() : object.region().probes();
    boolean isInRegion = stands.isEmpty() && !from.moves();
    if (isInRegion) {
      checkRegion(pick.get("support"), object, from);
    }
    Map<String, Value> entries = pick.get("grasps").entries();
    if (entries.isEmpty() || entries.size() > MAX_GRASPS) {
      throw pick.get("grasps")
          .error("needs from 1 to " + MAX_GRASPS + " of them, but has " + entries.size());
    }
    entries.forEach(SceneReader::checkName);
    List<PickAndPlace.Grasp> grasps = new ArrayList<>();
    entries.forEach((name, grasp) -> grasps.add(grasp(name, grasp, opening, object, from, probes)));
    if (isInRegion) {
      Play lifting = play(object, from, "pick");
      Stream.concat(
              lifting.shortage(probes).stream(), lifting.risks(probes, movable, List.of()).stream())
          .forEach(problem -> warnings.accept(pick.place() + ": " + problem));
    }
    List<PickAndPlace.Spot> spots = spots(place, "place", object, to, warnings);
    return new PickAndPlace(
        index, first.count(), opened, List.copyOf(grasps), from, stands, spots, to, maxTilt);
  }

  private List<PickAndPlace.Spot> spots(
      Value entry, String key, Movable object, PickAndPlace.Site site, Consumer<String> warnings) {
    SpotReader reader =
        new SpotReader(
            entry.get("spots"), object, site.support(), cores(site), key.equals("place"));
    List<PickAndPlace.Spot> spots = reader.spots();
    Play play = play(object, site, key);
    reader.checkPlay(play, warnings);
    play.risks(
            spots.stream().flatMap(spot -> spot.poses().stream()).toList(),
            movable,
            spots.stream().map(spot -> spot.pose(spot.yaw().middle())).toList())
        .forEach(risk -> warnings.accept(entry.place() + ": " + risk));
    return spots;
  }

  private Play play(Movable object, PickAndPlace.Site site, String key) {
    return new Play(object, site, key, bodiesAt(site), clearance, toleranceOf(site.carrier()));
  }

  /** The bodies whose place is known in the frame of a site's spots. */
  private List<FixedBody> bodiesAt(PickAndPlace.Site site) {
    return site.moves() ? movable.get(site.carrier()).asFixed() : fixed;
  }

  /** A link of the URDF is one support, however many bodies it is made of. */
  private List<Convex> cores(PickAndPlace.Site site) {
    return bodiesAt(site).stream()
        .filter(body -> body.name().equals(site.support()))
        .flatMap(body -> body.cores().stream())
        .toList();
  }

  private double toleranceOf(int carrier) {
    return carrier < 0 ? 0 : movable.get(carrier).tolerance();
  }

  private PickAndPlace.Site site(Value entry, String alongTool, String vertical, Movable object) {
    List<String> still = fixed.stream().map(FixedBody::name).distinct().toList();
    List<String> loose = movable.stream().map(Movable::className).toList();
    List<String> bodies = Stream.concat(still.stream(), loose.stream()).distinct().toList();
    String support = entry.get("support").oneOf(bodies, "body");
    int carrier = still.contains(support) ? -1 : loose.indexOf(support);
    if (carrier >= 0 && (movable.get(carrier).isCounted() || support.equals(object.className()))) {
      throw entry
          .get("support")
          .error(
              Text.quote(support)
                  + " has a count, or is the object itself; name a fixed body, or a movable one with no count");
    }
    List<String> others =
        bodies.stream().filter(name -> object.isCounted() || !name.equals(object.name())).toList();
    return new PickAndPlace.Site(
        support,
        carrier,
        stretch(entry.get(alongTool), 0, "a shorter line cannot be proved straight"),
        stretch(
            entry.get(vertical),
            clearance + object.tolerance() + toleranceOf(carrier),
            "past it, the object must keep the clearance and its tolerance from its support"),
        entry.items("snug").stream().map(name -> name.oneOf(others, "body")).distinct().toList());
  }

  private static double stretch(Value value, double gap, String why) {
    double metres = Measures.size(value, value.number(), PickAndPlace.MAX_STRETCH);
    double least = Math.rint((gap + PickAndPlace.MIN_STRETCH) * 1e6) / 1e6;
    if (metres < least) {
      throw value.error(
          Numbers.show(metres)
              + " is too short: "
              + why
              + "; give "
              + Numbers.show(least)
              + " or more");
    }
    return metres;
  }

  private void checkRegion(Value where, Movable object, PickAndPlace.Site site) {
    List<Convex> cores = cores(site);
    if (object.region().probes().stream().allMatch(pose -> SpotReader.sinks(object, pose, cores))) {
      throw where.error(
          Text.quote(object.name())
              + " lies in "
              + Text.quote(site.support())
              + " at the z of its region, "
              + Numbers.show(object.region().z().high())
              + "; z is the height of the object's frame, not of its underside");
    }
  }

  /** The probes are poses of the object on its support, in the frame of that one's spots. */
  private PickAndPlace.Grasp grasp(
      String name,
      Value entry,
      ToDoubleFunction<Value> opening,
      Movable object,
      PickAndPlace.Site pick,
      List<double[]> probes) {
    entry.allowOnly("xyz", "rpy", "closed", "turn");
    AffineTransformMatrix3D X_OT = Measures.pose(entry, Measures.OBJECT);
    double closed = opening.applyAsDouble(entry.get("closed"));
    RobotModel.Held held = new RobotModel.Held(object.shape(), X_OT.inverse(), object.mass());
    Arm holding =
        model
            .arm(closed, Optional.of(held), selfClearance, controller)
            .withHeldAt(held.X_TS(), object.tolerance());
    double squeezed = model.robot().linkage().squeezed(opened, closed);
    Arm closing = FingerSweep.between(model, opened, squeezed, selfClearance);
    Fit fit = new Fit(object, closed, closing, pick, probes);
    double[] all = Measures.angles(entry, "turn").angles(PickAndPlace.TURN_STEP);
    DoubleFunction<Optional<String>> misfit =
        turn -> fit.misfit(Poses.fromXyzRpy(0, 0, 0, 0, 0, turn).multiply(X_OT));
    double[] turns = Arrays.stream(all).filter(turn -> misfit.apply(turn).isEmpty()).toArray();
    if (turns.length == 0) {
      throw entry.error("cannot fit: " + misfit.apply(all[all.length / 2]).orElseThrow());
    }
    return new PickAndPlace.Grasp(name, X_OT, turns, closed, holding, closing);
  }

  /** Tries a hand on the object, without the rest of the arm. */
  private final class Fit {
    private final Movable object;
    private final PickAndPlace.Site pick;
    private final List<Convex> solid;
    private final List<Convex> support;
    private final List<double[]> probes;
    private final Arm open = model.arm(opened, Optional.empty(), selfClearance);
    private final double closed;
    private final Arm closing;

    Fit(Movable object, double closed, Arm closing, PickAndPlace.Site pick, List<double[]> probes) {
      this.probes = probes;
      this.object = object;
      this.closed = closed;
      this.closing = closing;
      this.pick = pick;
      solid = List.of(Convex.of(object.shape(), Poses.IDENTITY));
      support = cores(pick);
    }

    /** What is wrong with the tool at a pose in the object's frame, and what to do about it. */
    Optional<String> misfit(AffineTransformMatrix3D X_OT) {
      String name = Text.quote(object.name());
      for (double back = 0; back < pick.alongTool(); back += MAX_GRIP_ERROR) {
        if (gap(open, backedOff(X_OT, back)) <= object.tolerance()) {
          return Optional.of(
              "the open hand touches "
                  + name
                  + ", swollen by its tolerance, "
                  + (back == 0 ? "at the grasp" : "during the approach")
                  + "; move or turn the grasp, or open 'fingers' wider");
        }
      }
      if (gap(open, backedOff(X_OT, pick.alongTool() - PickAndPlace.MIN_STRETCH))
          <= clearance + object.tolerance()) {
        return Optional.of(
            "where the approach begins, the hand is within the clearance of "
                + name
                + "; lengthen 'approach'");
      }
      return misgrip(X_OT)
          .or(() -> onSupport(open, X_OT, "the hand touches %s"))
          .or(() -> onSupport(closing, X_OT, "the fingers touch %s as they close"));
    }

    private Optional<String> misgrip(AffineTransformMatrix3D X_OT) {
      if (model.fingers().isEmpty()) {
        return Optional.empty();
      }
      String name = Text.quote(object.name());
      List<Convex> held = List.of(Convex.of(object.shape(), X_OT.inverse()));
      double met = meeting(held);
      double beyond =
          (met - closed) * Math.signum(closed - opened) * model.robot().linkage().lever();
      String remedy =
          Double.isNaN(met)
              ? "correct 'closed', or move the grasp"
              : String.format(Locale.ROOT, "they meet it at %.4f, so give that as 'closed'", met);
      if (beyond < -MAX_GRIP_ERROR) {
        return Optional.of("the fingers meet " + name + " before they reach 'closed'; " + remedy);
      }
      // Where nothing closes, as on a suction cup, it is the hand itself that must be at the
      // object.
      double gap =
          closed == opened ? gap(open, X_OT) : Solids.gap(model.hand().solids(closed), held);
      boolean isNear = closed == opened ? gap <= MAX_GRIP_ERROR : beyond <= MAX_GRIP_ERROR;
      return isNear
          ? Optional.empty()
          : Optional.of(
              "the closed fingers stay " + Play.millimetres(gap) + " from " + name + "; " + remedy);
    }

    /** The opening at which closing fingers first touch solids in the tool's frame, or NaN. */
    private double meeting(List<Convex> held) {
      Linkage linkage = model.robot().linkage();
      double sense = Math.signum(closed - opened);
      double end = linkage.clamp(opened + sense * MAX_STROKE / linkage.lever());
      double at = opened;
      while (true) {
        double gap = Solids.gap(model.hand().solids(at), held);
        if (gap == 0 || at == end) {
          return gap == 0 ? at : Double.NaN;
        }
        // No finger can cross the gap in a shorter step.
        double step = Math.max(gap, MIN_STEP) / linkage.lever();
        at = step < Math.abs(end - at) ? at + sense * step : end;
      }
    }

    private Optional<String> onSupport(Arm arm, AffineTransformMatrix3D X_OT, String fault) {
      boolean touches =
          !probes.isEmpty()
              && probes.stream()
                  .allMatch(
                      pose ->
                          Solids.gap(Solids.hand(arm, Poses.upright(pose).multiply(X_OT)), support)
                              == 0);
      return touches
          ? Optional.of(
              fault.replace("%s", Text.quote(pick.support())) + "; raise or turn the grasp")
          : Optional.empty();
    }

    private double gap(Arm arm, AffineTransformMatrix3D X_OT) {
      return Solids.gap(Solids.hand(arm, X_OT), solid);
    }

    private static AffineTransformMatrix3D backedOff(AffineTransformMatrix3D X_OT, double by) {
      return X_OT.multiply(AffineTransformMatrix3D.createTranslation(0, 0, -by));
    }
  }
}
