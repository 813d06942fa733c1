package dev.cover.internal.store;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Named;

/** The class's name keeps it out of the default run; docs/scenes.md has the command. */
class RoadmapFileFuzz {
  private final List<byte[]> files;

  RoadmapFileFuzz() throws IOException {
    files = RoadmapFileTest.files().map(Named::getPayload).toList();
  }

  /** The header and the checksum are left alone, so that the damage reaches the structure. */
  @FuzzTest(maxDuration = "60s")
  void damageUnderAValidChecksum(byte[] edits) {
    byte[] changed = files.get(edits.length % files.size()).clone();
    for (int i = 0; i + 3 < edits.length; i += 4) {
      int at = (edits[i] & 0xff) << 16 | (edits[i + 1] & 0xff) << 8 | (edits[i + 2] & 0xff);
      changed[23 + at % (changed.length - 28)] = edits[i + 3];
    }
    RoadmapFileTest.isRefusedOrElseQueried(changed);
  }
}
