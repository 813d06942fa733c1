package dev.cover.internal.store;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import dev.cover.BadInputException;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.roadmap.MissingPairs;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.store.proto.Stored;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Reads and writes roadmap files: one {@code Envelope} of {@code roadmap.proto}. Equal roadmaps
 * give equal bytes. Every fault is a {@link BadInputException} that names the file.
 */
public final class RoadmapFile {
  /** The format that is written, and the newest that can be read. */
  public static final int FORMAT = 3;

  /** The largest file. */
  public static final int MAX_BYTES = 1 << 30;

  /** The first field's tag, then its value. */
  private static final byte[] MAGIC = "\tCOVERMAP".getBytes(StandardCharsets.US_ASCII);

  // The file header's fields are of fixed width, so they are checked before anything is parsed.
  static final int FORMAT_AT = 10;
  private static final int LENGTH_AT = 15;
  private static final int HEADER = 23;
  private static final int TRAILER = 5;
  private static final byte CHECKSUM_TAG = 0x2d;
  private static final String REMEDY = "; copy it again, or build it again with `cover build`";

  private RoadmapFile() {}

  /** Whether a regular file begins as a roadmap does. */
  public static boolean isRoadmap(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException e) {
      return false;
    }
  }

  /** The format of a file that has been read or written. */
  public static int formatOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return littleEndian(in.readNBytes(HEADER)).getInt(FORMAT_AT);
    }
  }

  /** Reads a whole roadmap, and checks its checksum and structure. */
  public static StoredRoadmap read(Path file) {
    return decode(file.toString(), bytesOf(file));
  }

  /** Reads one task, or the first for the empty name, without the time that the others take. */
  public static Lookup readTask(Path file, String task) {
    Stored.Roadmap stored = open(file.toString(), bytesOf(file));
    try {
      Scene scene = scene(stored);
      int index = StoredRoadmap.taskIndex(scene, task);
      return Lookup.of(scene, task(file.toString(), scene, stored, index));
    } catch (ProtoFields.ImpossibleException e) {
      throw impossible(file.toString(), e);
    }
  }

  /** Writes a roadmap, atomically. */
  public static void write(StoredRoadmap roadmap, Path file) {
    OutputFile.write(file, seal(encode(roadmap)));
  }

  /** Whether two scenes agree in all that a file holds of them, the robot and meshes included. */
  public static boolean isSameScene(Scene one, Scene other) {
    return SceneEncoder.encode(one).equals(SceneEncoder.encode(other));
  }

  static Stored.Roadmap encode(StoredRoadmap roadmap) {
    Stored.Roadmap.Builder stored =
        Stored.Roadmap.newBuilder()
            .setScene(SceneEncoder.encode(roadmap.scene()))
            .setSeed(roadmap.seed());
    roadmap.tasks().forEach(task -> stored.addTasks(TaskCodec.encode(task)));
    return stored.build();
  }

  /** Puts a roadmap in its envelope. */
  static byte[] seal(Stored.Roadmap roadmap) {
    // The length and checksum are stand-ins, not zero, so that their fields are written.
    Stored.Envelope envelope =
        Stored.Envelope.newBuilder()
            .setMagic(littleEndian(MAGIC).getLong(1))
            .setFormat(FORMAT)
            .setFileLength(1)
            .setRoadmap(roadmap)
            .setCrc32C(1)
            .build();
    if (Integer.toUnsignedLong(envelope.getSerializedSize()) > MAX_BYTES) {
      throw new BadInputException("the roadmap is larger than 1 GiB; build it to a lower --target");
    }
    return stamp(envelope.toByteArray());
  }

  /** Fills in the length and the checksum. */
  static byte[] stamp(byte[] bytes) {
    littleEndian(bytes).putLong(LENGTH_AT, bytes.length);
    littleEndian(bytes).putInt(bytes.length - Integer.BYTES, checksum(bytes));
    return bytes;
  }

  static StoredRoadmap decode(String name, byte[] bytes) {
    Stored.Roadmap stored = open(name, bytes);
    try {
      Scene scene = scene(stored);
      List<TaskRoadmap> tasks = new ArrayList<>();
      for (int index = 0; index < scene.tasks().size(); index++) {
        tasks.add(task(name, scene, stored, index));
      }
      return new StoredRoadmap(scene, stored.getSeed(), List.copyOf(tasks));
    } catch (ProtoFields.ImpossibleException e) {
      throw impossible(name, e);
    }
  }

  private static TaskRoadmap task(String name, Scene scene, Stored.Roadmap stored, int index) {
    TaskRoadmap task = TaskCodec.decode(scene, scene.tasks().get(index), stored.getTasks(index));
    return task instanceof PathRoadmap paths ? MissingPairs.restore(name, scene, paths) : task;
  }

  private static Stored.Roadmap open(String name, byte[] bytes) {
    checkEnvelope(name, bytes);
    CodedInputStream input = UnsafeByteOperations.unsafeWrap(bytes).newCodedInput();
    input.enableAliasing(true);
    try {
      return Stored.Envelope.parseFrom(input).getRoadmap();
    } catch (IOException e) {
      throw impossible(name, e);
    }
  }

  private static Scene scene(Stored.Roadmap stored) {
    Scene scene = SceneDecoder.decode(stored.getScene());
    ProtoFields.require(stored.getTasksCount() == scene.tasks().size(), "a task has no roadmap");
    return scene;
  }

  private static BadInputException impossible(String name, Exception cause) {
    return new BadInputException(
        name + " has an impossible structure: " + cause.getMessage() + REMEDY, cause);
  }

  private static void checkEnvelope(String name, byte[] bytes) {
    int known = Math.min(bytes.length, MAGIC.length);
    if (!Arrays.equals(bytes, 0, known, MAGIC, 0, known)) {
      throw new BadInputException(
          name + " is not a roadmap file, or its start is damaged; make one with `cover build`");
    }
    if (bytes.length < HEADER + TRAILER) {
      throw new BadInputException(
          name + " is truncated: it has " + bytes.length + " bytes" + REMEDY);
    }
    ByteBuffer fields = littleEndian(bytes);
    if (bytes[bytes.length - TRAILER] != CHECKSUM_TAG
        || fields.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      long length = fields.getLong(LENGTH_AT);
      throw new BadInputException(
          length > bytes.length && length <= MAX_BYTES
              ? name + " is truncated: it has " + bytes.length + " of " + length + " bytes" + REMEDY
              : name + " is damaged: its checksum does not match" + REMEDY);
    }
    long format = Integer.toUnsignedLong(fields.getInt(FORMAT_AT));
    if (format > FORMAT) {
      throw new BadInputException(
          name
              + " is of format "
              + format
              + ", which is newer than this version of COVER reads ("
              + FORMAT
              + "); update COVER, or build the roadmap again");
    }
    if (format == 0) {
      throw new BadInputException(name + " is damaged: there is no format 0" + REMEDY);
    }
  }

  private static byte[] bytesOf(Path file) {
    try {
      if (!Files.isRegularFile(file) && Files.exists(file)) {
        throw new BadInputException(file + " is a folder or device, not a roadmap file");
      }
      if (Files.size(file) > MAX_BYTES) {
        throw new BadInputException(file + " is larger than 1 GiB, the limit for a roadmap file");
      }
      return Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      throw new BadInputException("cannot read " + file + ": there is no such file", e);
    } catch (IOException e) {
      throw new BadInputException("cannot read " + file + ": " + OutputFile.reason(e), e);
    }
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - TRAILER);
    return (int) crc.getValue();
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
