package dev.cover.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.description.RobotFiles;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the figures that {@code record_dynamics.py} wrote down. */
class InverseDynamicsTest {
  private static final Path FOLDER = Path.of("src/test/resources/reference");

  @ParameterizedTest
  @ValueSource(strings = {"panda", "odd-arm"})
  void torquesAndEffortsArePinocchios(String name) {
    Arm arm = new RobotModel(files(name), warning -> {}).arm(0.03, Optional.empty(), 0);
    List<Value> cases = Yaml.read(InputFile.of(FOLDER.resolve(name + "-torques.json"))).items();
    assertThat(cases).hasSize(12);
    for (Value entry : cases) {
      ArmDynamics.Load load =
          new ArmDynamics.Load(entry.get("mass").number(), Vector3D.of(entry.get("at").numbers()));
      InverseDynamics model =
          new InverseDynamics(arm.robot(), arm.with(load).dynamics().orElseThrow());
      double[] a = entry.get("a").numbers();
      double[] torques = new double[a.length];
      model.place(entry.get("q").numbers());
      model.inertialTorques(entry.get("v").numbers(), a, torques);
      double[] efforts = torques.clone();
      model.addWeight(torques);
      model.addLoadWeight(efforts);

      assertThat(torques).containsExactly(entry.get("torques").numbers(), within(1e-6));
      assertThat(efforts).containsExactly(entry.get("efforts").numbers(), within(1e-6));

      double[] matrix = new double[a.length * a.length];
      model.massMatrix(matrix);
      model.inertialTorques(new double[a.length], a, torques);
      for (int i = 0; i < matrix.length; i++) {
        torques[i / a.length] -= matrix[i] * a[i % a.length];
      }
      assertThat(torques).containsExactly(new double[a.length], within(1e-9));
    }
  }

  private static RobotFiles files(String name) {
    return name.equals("panda")
        ? RobotFiles.preset(name, InputFile.of(FOLDER))
        : new RobotFiles(
            InputFile.of(FOLDER.resolve("odd-arm.urdf")),
            Optional.empty(),
            Optional.empty(),
            Optional.of("tip"),
            Map.of(),
            same -> same);
  }
}
