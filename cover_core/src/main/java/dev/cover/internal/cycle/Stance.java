package dev.cover.internal.cycle;

import dev.cover.internal.scene.PickAndPlace;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * The arm with its tool at a grasp of an object that rests, and the two stretches that lead away.
 * They do not depend on what is in the way, so each is made once, when it is first needed.
 */
final class Stance {
  /** The approach or the retreat; and the lift or the lowering. */
  enum Line {
    ALONG_TOOL,
    VERTICAL
  }

  private record Key(Line line, StretchMaker.RunOut runOut) {}

  final PickAndPlace.Site site;
  final AffineTransformMatrix3D X_WT;
  private final StretchMaker maker;
  private final Map<Key, Optional<Stretch>> made = new HashMap<>();
  private final Supplier<Optional<double[]>> joints;

  Stance(StretchMaker maker, PickAndPlace.Site site, AffineTransformMatrix3D X_WT, double[] seed) {
    this.maker = maker;
    this.site = site;
    this.X_WT = X_WT;
    joints = new Once<>(() -> maker.solve(X_WT, seed));
  }

  /** Empty if inverse kinematics finds nothing near the seed. */
  Optional<double[]> joints() {
    return joints.get();
  }

  /** From the grasp to the far end of a stretch. */
  Vector3D shift(Line line) {
    return direction(line).multiply(length(line));
  }

  Optional<Stretch> stretch(Line line, StretchMaker.RunOut runOut) {
    return made.computeIfAbsent(
        new Key(line, runOut),
        _ -> joints().flatMap(q -> maker.make(q, X_WT, direction(line), length(line), runOut)));
  }

  private Vector3D direction(Line line) {
    return line == Line.VERTICAL ? Vector3D.Unit.PLUS_Z : StretchMaker.backwards(X_WT);
  }

  private double length(Line line) {
    return line == Line.VERTICAL ? site.vertical() : site.alongTool();
  }
}
