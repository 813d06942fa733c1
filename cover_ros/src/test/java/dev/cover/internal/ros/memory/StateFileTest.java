package dev.cover.internal.ros.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.ros.memory.proto.Remembered;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFileTest {
  private static final Remembered.Workcell HOLDING =
      Remembered.Workcell.newBuilder()
          .setGrasped(Remembered.Grasped.newBuilder().setObject("can").setTurn(0.25))
          .build();

  @TempDir Path folder;

  @Test
  void whatIsKeptIsRecalledAndNothingLeavesNoFile() {
    Path file = folder.resolve("new/folder/state");
    assertThat(new StateFile(file).recall()).contains(Remembered.Workcell.getDefaultInstance());

    new StateFile(file).keep(HOLDING, true);
    assertThat(new StateFile(file).recall()).contains(HOLDING);

    new StateFile(file).keep(Remembered.Workcell.getDefaultInstance(), false);
    assertThat(file.getParent()).isEmptyDirectory();
  }

  @Test
  void noCutAndNoFlippedBitIsBelieved() throws IOException {
    Path file = folder.resolve("state");
    new StateFile(file).keep(HOLDING, false);
    byte[] whole = Files.readAllBytes(file);
    for (int i = 0; i < whole.length; i++) {
      Files.write(file, Arrays.copyOf(whole, i));
      assertThat(new StateFile(file).recall()).as("cut at %d", i).isEmpty();
      byte[] flipped = whole.clone();
      flipped[i] ^= (byte) (1 << (i % 8));
      Files.write(file, flipped);
      assertThat(new StateFile(file).recall()).as("flipped at %d", i).isEmpty();
    }
  }

  @Test
  void aFileThatCannotBeReplacedIsNotLeftToGoStale() throws IOException {
    Path file = folder.resolve("state");
    new StateFile(file).keep(HOLDING, false);
    Files.createDirectory(folder.resolve("state.new"));

    new StateFile(file).keep(HOLDING.toBuilder().setReportsFingers(true).build(), false);

    assertThat(file).doesNotExist();
  }

  @Test
  void eachNameInEachDomainHasItsOwnFolder() {
    assertThat(NodeHome.of("/cover", Map.of("HOME", "/home/a", "ROS_DOMAIN_ID", "0")::get))
        .isEqualTo(Path.of("/home/a/.ros/cover/cover"));
    assertThat(NodeHome.of("/left/cover", Map.of("ROS_HOME", "/r", "ROS_DOMAIN_ID", "../7")::get))
        .isEqualTo(Path.of("/r/cover/left.cover@..%2F7"));
  }
}
