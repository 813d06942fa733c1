package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.geometry.Body;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Six joints, no masses, fingers that swing shut as their joint's position grows, and a bench of
 * two boards in the URDF.
 */
class OtherArmTest {
  private static final String SCENE =
      """
      robot: {urdf: arm.urdf, tool: tip}
      clearance: 0.005
      movable:
        peg: {cylinder: {radius: 0.02, height: 0.1}, region: {x: [0.4, 0.5], y: [0, 0.1], z: 0.05}, tolerance: 0.001}
        mast: {cylinder: {radius: 0.02, height: 0.3}, region: {x: [0.3, 0.6], y: [-0.3, -0.15], z: 0.15}}
      poses:
        rest: {joints: [0, 0.1, 1.4, 1.64, 0, 0]}
      tasks:
        fetch:
          from: rest
          to: rest
          fingers: 0
          max_tilt: 0.2
          pick: {object: peg, support: bench, approach: 0.05, lift: 0.03,
                 grasps: {top: {xyz: [0, 0, 0.03], rpy: [3.14159265, 0, 0], turn: [-1, 1], closed: 0.32}}}
          place: {support: bench, lower: 0.03, retreat: 0.05, spots: {there: {xyz: [0.1, -0.5, 0.05]}}}
      """;

  private static String link(String name, String shape, double z) {
    return "<link name='%s'><collision><origin xyz='0 0 %s'/><geometry>%s</geometry></collision></link>"
        .formatted(name, z, shape);
  }

  private static String joint(String parent, String child, String xyz, String axis, String more) {
    return ("<joint name='to_%s' type='%s'><parent link='%s'/><child link='%s'/><origin xyz='%s'/>"
            + "<axis xyz='%s'/><limit lower='-6.2' upper='6.2' velocity='3' effort='100'/>%s</joint>")
        .formatted(
            child, child.equals("l6") ? "continuous" : "revolute", parent, child, xyz, axis, more);
  }

  private static Scene scene(Path folder) throws IOException {
    double[] lengths = {0.08, 0.12, 0.42, 0.39, 0.1, 0.1, 0.06};
    String[] axes = {"0 0 1", "0 1 0", "0 1 0", "0 1 0", "1 0 0", "0 0 1"};
    StringBuilder urdf = new StringBuilder("<robot name='six'><link name='tip'/>");
    for (int i = 0; i < lengths.length; i++) {
      urdf.append(
          link("l" + i, "<cylinder radius='0.03' length='" + lengths[i] + "'/>", lengths[i] / 2));
      if (i > 0) {
        urdf.append(joint("l" + (i - 1), "l" + i, "0 0 " + lengths[i - 1], axes[i - 1], ""));
      }
    }
    urdf.append("<link name='bench'>");
    for (double y : new double[] {0.7, -1.3}) {
      urdf.append(
          "<collision><origin xyz='0 %s -0.05'/><geometry><box size='2 2 0.1'/></geometry></collision>"
              .formatted(y));
    }
    urdf.append(
        "</link><joint name='b' type='fixed'><parent link='bench'/><child link='l0'/></joint>");
    for (String finger : List.of("left", "right")) {
      urdf.append(link(finger, "<box size='0.02 0.01 0.08'/>", 0.04));
    }
    urdf.append(joint("l6", "left", "0 0.05 0.06", "1 0 0", ""));
    urdf.append(
        joint("l6", "right", "0 -0.05 0.06", "1 0 0", "<mimic joint='to_left' multiplier='-1'/>"));
    urdf.append(
        "<joint name='t' type='fixed'><parent link='l6'/><child link='tip'/><origin xyz='0 0 0.12'/></joint></robot>");
    Files.writeString(folder.resolve("arm.urdf"), urdf);
    return SceneReader.read(Files.writeString(folder.resolve("six.yaml"), SCENE), _ -> {});
  }

  @Test
  void nearlyEveryArrangementIsAnswered(@TempDir Path folder) throws IOException {
    StoredRoadmap roadmap =
        RoadmapBuilder.build(
            scene(folder), BuildOptions.defaults().withTarget(0.98), BuildListener.SILENT);
    assertThat(roadmap.tasks().getFirst().coverage().sampled().value()).isGreaterThan(0.95);

    // The wrist is continuous, so a cycle is the same after any number of its turns.
    CycleQuery query =
        new CycleLookup(roadmap.scene(), (CycleRoadmap) roadmap.tasks().getFirst()).newQuery();
    query.askAmong(Arrays.asList(new double[] {0.45, 0.05, 0.05, 0}, null));
    Plan stored = query.answer().plan();
    double[] reading = roadmap.tasks().getFirst().starts().getFirst().q().clone();
    reading[5] -= 3 * Turns.ONE;
    query.question().fromJoints(reading);
    query.solve();
    Plan turned = query.answer().plan();
    for (int i = 0; i < 3; i++) {
      assertThat(turned.moves().get(i).trajectory().positions()[0][5])
          .isCloseTo(
              stored.moves().get(i).trajectory().positions()[0][5] - 3 * Turns.ONE, within(1e-9));
    }
  }

  @Test
  void theSweepOfASwingingFingerHoldsItAtEveryOpening(@TempDir Path folder) throws IOException {
    Arm closing = scene(folder).tasks().getFirst().moves().getFirst().grasps().getFirst().closing();
    Arm.Part left =
        closing.parts().stream()
            .filter(part -> part.link().equals("left"))
            .findFirst()
            .orElseThrow();
    Body sweep = new Body();
    sweep.set(left.solid());
    for (double angle = 0; angle < 0.32; angle += 0.003) {
      // Along the direction from the finger's joint to one of its far corners, that corner leads.
      double towards = angle + Math.atan2(0.005, 0.08);
      double y = -Math.sin(towards);
      double z = Math.cos(towards);
      double corner = 0.05 * y + 0.06 * z + Math.hypot(0.005, 0.08);
      assertThat(sweep.support(0, y, z) + left.swelling()).isBetween(corner, corner + 1e-4);
    }
  }
}
