package dev.cover.internal.description;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The space that a hand's fingers pass through between two openings. */
public final class FingerSweep {
  /** A finger that swings is taken at this many steps; what it sags between them is added. */
  private static final int SWING_STEPS = 16;

  private FingerSweep() {}

  /** The empty arm, with each part that moves replaced by a solid that holds all its poses. */
  public static Arm between(RobotModel model, double opened, double closed, double selfClearance) {
    List<Arm> arms =
        IntStream.rangeClosed(0, SWING_STEPS)
            .mapToObj(
                i ->
                    model.arm(
                        opened + (closed - opened) * i / SWING_STEPS,
                        Optional.empty(),
                        selfClearance))
            .toList();
    List<Arm.Part> parts = new ArrayList<>();
    for (Arm.Part part : arms.getFirst().parts()) {
      double bend = model.hand().bend(part.link());
      List<Arm.Part> poses =
          (bend == 0 ? List.of(arms.getFirst(), arms.getLast()) : arms)
              .stream().map(arm -> arm.parts().get(parts.size())).toList();
      double step = (closed - opened) / SWING_STEPS;
      boolean isStill = poses.stream().allMatch(pose -> pose.X_FS().equals(part.X_FS()));
      parts.add(isStill ? part : hull(poses, bend * step * step / 8));
    }
    return arms.getFirst().withParts(parts);
  }

  /** A solid that holds some poses of a part, and is swollen by so many metres more. */
  public static Arm.Part hull(List<Arm.Part> poses, double sag) {
    Arm.Part part = poses.getFirst();
    double[] points =
        poses.stream()
            .flatMapToDouble(pose -> Arrays.stream(pose.solid().enclosingPoints()))
            .toArray();
    return new Arm.Part(
        part.link(),
        part.frame(),
        Poses.IDENTITY,
        new Shape.Mesh(points, new int[0], true),
        part.solid().rounding() + sag);
  }
}
