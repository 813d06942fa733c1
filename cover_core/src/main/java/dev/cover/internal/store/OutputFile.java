package dev.cover.internal.store;

import dev.cover.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Writes a file so that a kill or a full disk leaves the old one whole. */
public final class OutputFile {
  private OutputFile() {}

  /** Throws {@link BadInputException} now if {@link #write} is bound to fail later. */
  public static void checkWritable(Path file) {
    try {
      if (!isDevice(file)) {
        Files.delete(Files.createFile(draftBeside(target(file))));
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Replaces the file, or the one it links to, in one step. */
  public static void write(Path file, byte[] bytes) {
    try {
      if (isDevice(file)) {
        Files.write(file, bytes);
      } else {
        replace(target(file), bytes);
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** The system's words for a fault, without Java's class names. */
  public static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException fault ? fault.getReason() : e.getMessage();
    return reason == null ? "the system gave no reason" : reason;
  }

  private static void replace(Path target, byte[] bytes) throws IOException {
    Path draft = draftBeside(target);
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
          channel.write(rest);
        }
        channel.force(true);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Such as /dev/null or a pipe, which a rename would destroy. */
  private static boolean isDevice(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
  }

  private static Path target(Path file) throws IOException {
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path folder = target.getParent();
    if (folder == null || Files.isDirectory(target)) {
      throw new IOException("it is a folder; name a file");
    }
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no folder " + folder + "; make it first");
    }
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new IOException("it is read-only");
    }
    return target;
  }

  private static Path draftBeside(Path target) {
    return target.resolveSibling(".cover-" + UUID.randomUUID() + ".part");
  }

  private static BadInputException failure(Path file, IOException e) {
    return new BadInputException("cannot write " + file + ": " + reason(e), e);
  }
}
