package dev.cover.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.RandomRoadmaps;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.proto.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RoadmapFileTest {
  private static final Scene SCENE = RandomRoadmaps.scene(RandomRoadmaps.OBSTACLES);
  private static final StoredRoadmap ROADMAP = RandomRoadmaps.of(SCENE, 70, 60);
  private static final Stored.Roadmap STORED = RoadmapFile.encode(ROADMAP);
  private static final byte[] BYTES = RoadmapFile.seal(STORED);

  @TempDir Path folder;

  @Test
  void everythingSurvivesAndWritesTheSameBytesAgain() throws IOException {
    Path file = folder.resolve("my cell.cover");
    RoadmapFile.write(ROADMAP, file);
    StoredRoadmap read = RoadmapFile.read(file);
    assertThat(read).usingRecursiveComparison().ignoringFields("tasks.trees").isEqualTo(ROADMAP);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 5000; i++) {
      PoseTree tree = ROADMAP.pathTasks().getFirst().trees().get(i % 5);
      double[] unit = RandomRoadmaps.unit(tree.space(), random);
      assertThat(read.pathTasks().getFirst().trees().get(i % 5).signatureAt(unit))
          .isEqualTo(tree.signatureAt(unit));
    }
    RoadmapFile.write(read, file);
    assertThat(Files.readAllBytes(file)).isEqualTo(BYTES);
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void theBytesDoNotDependOnTheScenesFolder() throws IOException {
    Scene moved =
        SceneReader.read(Files.writeString(folder.resolve("cell.yaml"), SCENE.source()), _ -> {});
    assertThat(RoadmapFile.seal(RoadmapFile.encode(RandomRoadmaps.of(moved, 70, 60))))
        .isEqualTo(BYTES);
  }

  @Test
  void theWholeFileIsOneMessageOfTheSchema() throws IOException {
    Stored.Envelope envelope = Stored.Envelope.parseFrom(BYTES);
    assertThat(envelope.getFormat()).isEqualTo(3);
    assertThat(envelope.getFileLength()).isEqualTo(BYTES.length);
    assertThat(envelope.getRoadmap()).isEqualTo(STORED);
  }

  @Test
  void aTruncatedFileIsRefused() {
    places().forEach(length -> assertRefused(Arrays.copyOf(BYTES, length), "is truncated"));
  }

  @Test
  void aFlippedBitIsRefused() {
    for (int at : places().toArray()) {
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] damaged = BYTES.clone();
        damaged[at] ^= (byte) (1 << bit);
        assertRefused(damaged, "cover build");
      }
    }
    assertRefused(Arrays.copyOf(BYTES, BYTES.length + 1), "is damaged");
  }

  @Test
  void aNewerFormatIsRefused() {
    byte[] newer = BYTES.clone();
    newer[RoadmapFile.FORMAT_AT] = 4;
    assertRefused(RoadmapFile.stamp(newer), "format 4, which is newer");
  }

  static Stream<Named<Consumer<Stored.Roadmap.Builder>>> impossibilities() {
    byte[] rest = new byte[2 * 7 * Double.BYTES];
    return Stream.of(
        Named.of("no task", r -> r.clearTasks().getSceneBuilder().clearTasks()),
        Named.of("a task without a roadmap", Stored.Roadmap.Builder::clearTasks),
        Named.of("a negative clearance", r -> r.getSceneBuilder().setClearance(-1)),
        Named.of(
            "a reversed region", r -> r.getSceneBuilder().getMovableBuilder(2).setRegion(0, 9)),
        Named.of("an unknown shape", r -> r.getSceneBuilder().getMovableBuilder(0).setShape(999)),
        Named.of("a sheared frame", r -> r.getSceneBuilder().getRobotBuilder().setToolPose(1, 3)),
        Named.of("a missing tree", r -> r.getTasksBuilder(0).removeTrees(0)),
        Named.of("coverage above 1", r -> r.getTasksBuilder(0).getCoverageBuilder().setUpper(2)),
        Named.of("an unknown goal", r -> path(r).setGoal(2)),
        Named.of("another start's motion", r -> path(r).setStart(1)),
        Named.of("an unknown edge", r -> path(r).addEdges(-1)),
        Named.of("a motion past the limits", r -> path(r).setTimes(1, 0.2)),
        Named.of("time that stands still", r -> path(r).setTimes(1, 0)),
        Named.of("a time that is NaN", r -> path(r).setTimes(1, Double.NaN)),
        Named.of("a point too many", r -> path(r).addTimes(9)),
        Named.of("positions of zero", r -> path(r).setPositions(ByteString.copyFrom(rest))),
        Named.of("an unknown signature", r -> tree(r).setLeafSignatures(0, 60)),
        Named.of("an unknown dimension", r -> tree(r).setSplitDimensions(0, 2)),
        Named.of(
            "nodes below the schedule", r -> tree(r).clearSplitDimensions().addSplitDimensions(0)),
        Named.of("no leaf", r -> tree(r).setNodes(filled(tree(r).getNodes(), 0))),
        Named.of("no inner node", r -> tree(r).setNodes(filled(tree(r).getNodes(), 1))),
        Named.of("cuts that are NaN", r -> tree(r).setCuts(filled(tree(r).getCuts(), -1))));
  }

  @ParameterizedTest
  @MethodSource("impossibilities")
  void anImpossibleStructureIsRefusedDespiteItsChecksum(Consumer<Stored.Roadmap.Builder> change) {
    Stored.Roadmap.Builder changed = STORED.toBuilder();
    change.accept(changed);
    assertRefused(RoadmapFile.seal(changed.build()), "impossible structure");
  }

  /** Between them they have every kind of tree and task. */
  static Stream<Named<byte[]>> files() throws IOException {
    Path stored = Path.of("src/test/resources");
    return Stream.of(
        Named.of("random trees", BYTES),
        Named.of("format 1", Files.readAllBytes(stored.resolve("format-1/cell.cover"))),
        Named.of("format 2", Files.readAllBytes(stored.resolve("format-2/packed.cover"))));
  }

  @ParameterizedTest
  @MethodSource("files")
  void anyChangeUnderAValidChecksumIsRefusedOrCanBeQueried(byte[] file) {
    SplittableRandom random = new SplittableRandom(2);
    int refused = 0;
    for (int i = 0; i < 600; i++) {
      byte[] changed = file.clone();
      changed[random.nextInt(23, changed.length - 5)] = (byte) random.nextInt();
      refused += isRefusedOrElseQueried(changed) ? 1 : 0;
    }
    assertThat(refused).isBetween(20, 580);
  }

  /** Gives the bytes a valid checksum first. */
  static boolean isRefusedOrElseQueried(byte[] changed) {
    try {
      StoredRoadmap read = RoadmapFile.decode("cell.cover", RoadmapFile.stamp(changed));
      for (TaskRoadmap task : read.tasks()) {
        Query query = Lookup.of(read.scene(), task).newQuery();
        for (int o = 0; o < read.scene().movable().size(); o++) {
          Region region = read.scene().movable().get(o).region();
          query
              .question()
              .obstacle(o)
              .set(region.x().high(), region.y().low(), region.z().high(), region.yaw().low());
        }
        assertThat(query.ask().status()).isNotEqualTo(Status.INVALID);
      }
      return false;
    } catch (BadInputException e) {
      return true;
    }
  }

  @Test
  void whatIsNoRoadmapIsRefusedByName() throws IOException {
    Path scene = Files.writeString(folder.resolve("cell.yaml"), SCENE.source());
    assertThat(RoadmapFile.isRoadmap(scene)).isFalse();
    assertThatThrownBy(() -> RoadmapFile.read(scene))
        .hasMessageContaining("cell.yaml is not a roadmap");
    assertThatThrownBy(() -> RoadmapFile.read(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> RoadmapFile.read(folder.resolve("x")))
        .hasMessageContaining("no such file");
  }

  @Test
  void writingReplacesTheFileWithoutTouchingItsOldContents() throws IOException {
    Path file = Files.writeString(folder.resolve("cell.cover"), "old");
    Path sameInode = Files.createLink(folder.resolve("twin"), file);
    Path link = Files.createSymbolicLink(folder.resolve("current"), file);
    RoadmapFile.write(ROADMAP, link);
    assertThat(sameInode).hasContent("old");
    assertThat(link).isSymbolicLink();
    assertThat(file).hasBinaryContent(BYTES);
  }

  @Test
  void anOutputThatCannotBeWrittenIsFoundBeforehand() {
    assertThatThrownBy(() -> OutputFile.checkWritable(folder.resolve("no/cell.cover")))
        .hasMessageContaining("there is no folder");
    assertThatThrownBy(() -> OutputFile.checkWritable(folder)).hasMessageContaining("is a folder");
    OutputFile.checkWritable(folder.resolve("cell.cover"));
    assertThat(folder).isEmptyDirectory();
  }

  /** Every byte at either end, and a spread between. */
  private static IntStream places() {
    return IntStream.range(0, BYTES.length)
        .filter(i -> i < 40 || i > BYTES.length - 20 || i % 499 == 0);
  }

  private static Stored.Route.Builder path(Stored.Roadmap.Builder roadmap) {
    return roadmap.getTasksBuilder(0).getRoutesBuilder(0);
  }

  private static Stored.Tree.Builder tree(Stored.Roadmap.Builder roadmap) {
    return roadmap.getTasksBuilder(0).getTreesBuilder(2);
  }

  private static ByteString filled(ByteString like, int value) {
    byte[] bytes = new byte[like.size()];
    Arrays.fill(bytes, (byte) value);
    return ByteString.copyFrom(bytes);
  }

  private static void assertRefused(byte[] bytes, String cause) {
    assertThatThrownBy(() -> RoadmapFile.decode("cell.cover", bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("cell.cover ")
        .hasMessageContaining(cause);
  }
}
