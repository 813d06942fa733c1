package dev.cover.internal.ros.memory;

import dev.cover.internal.ros.memory.proto.Remembered;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** A {@link Memory} in one file, whose format {@code memory.proto} gives. */
public final class StateFile implements Memory {
  private static final Logger LOG = LogManager.getLogger();
  private static final int MAX_BYTES = 1 << 20;

  private final Path file;
  private boolean isFailing;

  public StateFile(Path file) {
    this.file = file;
  }

  @Override
  public Optional<Remembered.Workcell> recall() {
    if (!Files.exists(file)) {
      return Optional.of(Remembered.Workcell.getDefaultInstance());
    }
    String fault = "its checksum is wrong";
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      int length = bytes.length - Integer.BYTES;
      if (length > 0 && ByteBuffer.wrap(bytes).getInt(length) == checksum(bytes, length)) {
        return Optional.of(Remembered.Workcell.parseFrom(Arrays.copyOf(bytes, length)));
      }
    } catch (IOException unreadable) {
      fault = unreadable.toString();
    }
    LOG.warn("cannot use {}: {}. So the hand may hold something", file, fault);
    return Optional.empty();
  }

  @Override
  public void keep(Remembered.Workcell workcell, boolean mustOutlastPower) {
    byte[] bytes = workcell.toByteArray();
    Path next = file.resolveSibling(file.getFileName() + ".new");
    try {
      if (bytes.length == 0) {
        Files.deleteIfExists(file);
        return;
      }
      Path folder = Files.createDirectories(file.toAbsolutePath().getParent());
      ByteBuffer whole = ByteBuffer.allocate(bytes.length + Integer.BYTES);
      Files.write(next, whole.put(bytes).putInt(checksum(bytes, bytes.length)).array());
      force(next, mustOutlastPower);
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
      force(folder, mustOutlastPower);
      isFailing = false;
    } catch (IOException fault) {
      // No file is better than one that says that the hand is as it was.
      boolean isGone = file.toFile().delete() || !Files.exists(file);
      if (!isFailing) {
        LOG.error(
            "cannot write {}: {}. After a restart the node will not know what the hand holds; set"
                + " ROS_HOME to a folder that it may write{}",
            file,
            fault.toString(),
            isGone ? "" : ", and delete that file");
      }
      isFailing = true;
    }
  }

  private static void force(Path path, boolean isWanted) throws IOException {
    if (isWanted) {
      try (FileChannel channel = FileChannel.open(path)) {
        channel.force(true);
      }
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
