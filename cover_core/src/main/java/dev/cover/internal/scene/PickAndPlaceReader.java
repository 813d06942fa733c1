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
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Reads one task's {@code pick} and {@code place}, and refuses what no arm could do. */
final class PickAndPlaceReader {
  /** A limit on input: closed fingers may miss the object's surface by this, in metres. */
  private static final double MAX_GRIP_ERROR = 0.002;

  /** Tuning: fingers that close are followed for so many metres, in steps no shorter than this. */
  private static final double MAX_STROKE = 0.5;

  private static final double MIN_STEP = 2e-5;

  /** Limits on input, which keep the build and the bound on a lookup's work small. */
  private static final int MAX_GRASPS = 32;

  private static final int MAX_SPOTS = 64;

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

  /** {@code opening} reads and checks a position of the fingers. */
  PickAndPlace read(Value task, ToDoubleFunction<Value> opening, Consumer<String> warnings) {
    Value pick =
        task.get("pick").allowOnly("object", "support", "grasps", "approach", "lift", "snug");
    Value place = task.get("place").allowOnly("support", "spots", "lower", "retreat", "snug");
    List<String> names = movable.stream().map(Movable::name).toList();
    int index = names.indexOf(pick.get("object").oneOf(names, "movable obstacle"));
    Movable object = movable.get(index);
    PickAndPlace.Site from = site(pick, "approach", "lift", object);
    PickAndPlace.Site to = site(place, "retreat", "lower", object);
    checkRegion(pick.get("support"), object, support(from));
    List<PickAndPlace.Grasp> grasps = new ArrayList<>();
    named(pick, "grasps", MAX_GRASPS)
        .forEach((name, grasp) -> grasps.add(grasp(name, grasp, opening, object, from)));
    List<PickAndPlace.Spot> spots = new ArrayList<>();
    named(place, "spots", MAX_SPOTS)
        .forEach((name, spot) -> spots.add(spot(name, spot, object, support(to))));
    Play lifting = new Play(object, from, "pick", fixed, clearance);
    List<double[]> probes = object.region().probes();
    Stream.concat(lifting.shortage(probes).stream(), lifting.risks(probes, movable).stream())
        .forEach(problem -> warnings.accept(pick.place() + ": " + problem));
    checkPlay(place, spots, new Play(object, to, "place", fixed, clearance), warnings);
    return new PickAndPlace(index, opened, List.copyOf(grasps), from, List.copyOf(spots), to);
  }

  /** A spot that is too tight is never used, so it is an error only if there is no other. */
  private void checkPlay(
      Value place, List<PickAndPlace.Spot> spots, Play play, Consumer<String> warnings) {
    int tight = 0;
    for (PickAndPlace.Spot spot : spots) {
      Value entry = place.get("spots").get(spot.name());
      String shortage = play.shortage(poses(spot)).orElse(null);
      if (shortage != null && ++tight == spots.size()) {
        throw entry.error(shortage);
      } else if (shortage != null) {
        warnings.accept(entry.place() + ": " + shortage);
      }
    }
    play.risks(spots.stream().flatMap(spot -> poses(spot).stream()).toList(), movable)
        .forEach(risk -> warnings.accept(place.place() + ": " + risk));
  }

  private static List<double[]> poses(PickAndPlace.Spot spot) {
    return Arrays.stream(spot.yaw().angles(PickAndPlace.TURN_STEP)).mapToObj(spot::pose).toList();
  }

  private static Map<String, Value> named(Value parent, String key, int most) {
    Map<String, Value> entries = parent.get(key).entries();
    if (entries.isEmpty() || entries.size() > most) {
      throw parent
          .get(key)
          .error("needs from 1 to " + most + " of them, but has " + entries.size());
    }
    entries.forEach(SceneReader::checkName);
    return entries;
  }

  /** A link of the URDF is one support, however many bodies it is made of. */
  private record Support(String name, List<Convex> cores) {}

  private Support support(PickAndPlace.Site site) {
    return new Support(
        site.support(),
        fixed.stream()
            .filter(body -> body.name().equals(site.support()))
            .flatMap(body -> body.cores().stream())
            .toList());
  }

  private PickAndPlace.Site site(Value entry, String alongTool, String vertical, Movable object) {
    List<String> others =
        Stream.concat(fixed.stream().map(FixedBody::name), movable.stream().map(Movable::name))
            .filter(name -> !name.equals(object.name()))
            .distinct()
            .toList();
    return new PickAndPlace.Site(
        entry
            .get("support")
            .oneOf(fixed.stream().map(FixedBody::name).distinct().toList(), "fixed body"),
        stretch(entry.get(alongTool), 0, "a shorter line cannot be proved straight"),
        stretch(
            entry.get(vertical),
            clearance + object.tolerance(),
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

  private static void checkRegion(Value where, Movable object, Support support) {
    List<Convex> cores = support.cores();
    if (object.region().probes().stream().allMatch(pose -> sinks(object, pose, cores))) {
      throw where.error(
          Text.quote(object.name())
              + " lies in "
              + Text.quote(support.name())
              + " at the z of its region, "
              + Numbers.show(object.region().z().high())
              + "; z is the height of the object's frame, not of its underside");
    }
  }

  private static boolean sinks(Movable object, double[] xyzYaw, List<Convex> support) {
    return gapWhenRaised(object, xyzYaw, PickAndPlace.MAX_RESTING_ERROR, support) == 0;
  }

  private static double gapWhenRaised(
      Movable object, double[] xyzYaw, double by, List<Convex> support) {
    double[] raised = {xyzYaw[0], xyzYaw[1], xyzYaw[2] + by, xyzYaw[3]};
    return Solids.gap(List.of(object.solidAt(raised)), support);
  }

  private static PickAndPlace.Spot spot(String name, Value entry, Movable object, Support support) {
    Value xyz = entry.allowOnly("xyz", "yaw").get("xyz");
    double[] at = Measures.pose(entry, Measures.CELL).apply(Vector3D.ZERO).toArray();
    PickAndPlace.Spot spot = new PickAndPlace.Spot(name, at, Measures.angles(entry, "yaw"));
    List<Convex> cores = support.cores();
    List<double[]> poses = poses(spot);
    String subject = Text.quote(object.name()) + " would ";
    if (poses.stream().allMatch(pose -> sinks(object, pose, cores))) {
      throw xyz.error(
          subject
              + "lie in "
              + Text.quote(support.name())
              + "; raise z from "
              + Numbers.show(at[2])
              + " until it rests on it. It is the height of the object's frame");
    }
    if (poses.stream()
        .allMatch(
            pose -> gapWhenRaised(object, pose, -PickAndPlace.MAX_RESTING_ERROR, cores) > 0)) {
      throw xyz.error(
          subject
              + "float "
              + Play.millimetres(gapWhenRaised(object, poses.getFirst(), 0, cores))
              + " from "
              + Text.quote(support.name())
              + "; move the spot until it rests on it, or name another support");
    }
    return spot;
  }

  private PickAndPlace.Grasp grasp(
      String name,
      Value entry,
      ToDoubleFunction<Value> opening,
      Movable object,
      PickAndPlace.Site pick) {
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
    Fit fit = new Fit(object, closed, closing, pick);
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
    private final Arm open = model.arm(opened, Optional.empty(), selfClearance);
    private final double closed;
    private final Arm closing;

    Fit(Movable object, double closed, Arm closing, PickAndPlace.Site pick) {
      this.object = object;
      this.closed = closed;
      this.closing = closing;
      this.pick = pick;
      solid = List.of(Convex.of(object.shape(), Poses.IDENTITY));
      support = support(pick).cores();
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
          object.region().probes().stream()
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
