package dev.cover.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.store.proto.Stored;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes are worked out by hand from docs/file-format.md. */
class LeafCodecTest {
  private static final PoseSpace SQUARE =
      new PoseSpace(new int[] {0, 1}, new double[4], new double[] {1, 1, 0, 0}, 0, 0);

  /** The low half has bits 0 and 2. The high has bit 2, and bit 69 where 3 x - 2 y + 1 < 0. */
  private static final String LEAVES = "0304" + "02" + "060302" + "8c01";

  private static PoseTree decode(String leaves) {
    return TreeCodec.decode(stored(leaves), SQUARE, 2);
  }

  private static Stored.Tree stored(String leaves) {
    return Stored.Tree.newBuilder()
        .addSplitDimensions(0)
        .setNodes(ByteString.fromHex("000102"))
        .setLeaves(ByteString.fromHex(leaves))
        .build();
  }

  @Test
  void leavesMeanWhatTheFormatSaysAndAreWrittenBackAlike() {
    PoseTree tree = decode(LEAVES);
    assertThat(tree.signatureAt(new double[] {0.2, 0.9})).containsExactly(0b101, 0);
    assertThat(tree.signatureAt(new double[] {0.75, 0.74})).containsExactly(0b100, 0);
    assertThat(tree.signatureAt(new double[] {0.75, 0.76})).containsExactly(0b100, 1 << 5);
    assertThat(tree.signatureAt(new double[] {0.8, 0.76})).containsExactly(0b100, 0);
    assertThat(TreeCodec.encode(tree)).isEqualTo(stored(LEAVES));
  }

  @Test
  void aCutThatIsNotWholeKeepsItsFloats() {
    PoseTree tree = decode(LEAVES);
    tree.cuts()[0] += 0.25f;
    assertThat(TreeCodec.decode(TreeCodec.encode(tree), SQUARE, 2).cuts()).isEqualTo(tree.cuts());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"03", "0304020603028c", LEAVES + "00", "0304020603028c04", "01040206030200"})
  void leavesThatAreShortOrLongOrNameNoBitAreRefused(String leaves) {
    assertThatThrownBy(() -> decode(leaves)).isInstanceOf(ProtoFields.ImpossibleException.class);
  }
}
