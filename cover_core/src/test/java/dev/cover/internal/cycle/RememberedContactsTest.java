package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RememberedContactsTest {
  @Test
  void whateverWasAskedBeforeTheAnswerIsThatOfFreshContacts() {
    Scene scene = Fetching.read(Fetching.SCENE);
    ContactRules rules = TaskRules.of(scene, scene.tasks().getFirst()).moves().getFirst();
    Supplier<Contacts> fresh =
        () -> rules.at(rules.job.pick(), Poses.upright(new double[] {0.5, 0.1, 0.03, 0}));
    Contacts used = fresh.get();
    SplittableRandom random = new SplittableRandom(1);
    // One buffer, as a caller may have.
    double[] xyzYaw = {0.5, 0.1, 0.03, 0};
    for (int i = 0; i < 300; i++) {
      xyzYaw[random.nextInt(4)] += 0.01 * random.nextInt(-1, 2);
      int number = random.nextInt(2);
      SnappedPose pose =
          new SnappedPose(scene.movable().get(number), xyzYaw, 0.001 * random.nextInt(2));
      double heldExcess = 0.001 * random.nextInt(2);

      assertThat(describe(used.object(number, pose, heldExcess)))
          .isEqualTo(describe(fresh.get().object(number, pose, heldExcess)));
      assertThat(describe(used.fixed(heldExcess)))
          .isEqualTo(describe(fresh.get().fixed(heldExcess)));
    }
  }

  private static List<List<Object>> describe(Obstacles obstacles) {
    return obstacles.pieces().stream()
        .map(
            piece ->
                List.<Object>of(
                    piece.name(), piece.clearance(), Arrays.toString(piece.bound().boxCorners())))
        .toList();
  }
}
