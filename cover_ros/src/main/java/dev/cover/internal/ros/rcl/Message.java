package dev.cover.internal.ros.rcl;

import static dev.cover.internal.ros.rcl.Memory.ALL;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cover.internal.ros.rcl.Field.Kind;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/**
 * A view of a message in native memory, by field name. Names, kinds and indices are checked. A view
 * of a part is valid until the whole is closed or the sequence that holds the part is resized.
 */
public sealed class Message permits OwnedMessage {
  private static final long NANOS = 1_000_000_000;
  private static final CFunction ASSIGN =
      NativeLibrary.load("rosidl_runtime_c").function("rosidl_runtime_c__String__assignn");

  final MessageType type;
  final long address;

  Message(MessageType type, long address) {
    this.type = type;
    this.address = address;
  }

  /** A nested message. */
  public Message get(String name) {
    return at(name, 0);
  }

  /** One message of a sequence. */
  public Message at(String name, int index) {
    Field field = type.field(name);
    long element = field.element(address, Kind.MESSAGE, index);
    return new Message(Objects.requireNonNull(field.nested()), element);
  }

  /** The length of an array or sequence. */
  public int size(String name) {
    return type.field(name).size(address);
  }

  /** Gives a sequence a length. If that is a change, its elements return to their defaults. */
  public Message resize(String name, int length) {
    Field field = type.field(name);
    if (field.size(address) != length) {
      CFunction resize = field.resize();
      if (resize == null || !CFunction.isTrue(resize.call(address + field.offset(), length))) {
        throw new RclException("cannot give " + name + " a length of " + length);
      }
    }
    return this;
  }

  public boolean getBool(String name) {
    return getInt(name) != 0;
  }

  public Message setBool(String name, boolean value) {
    return setInt(name, value ? 1 : 0);
  }

  /** A field of 32 bits, or of 8 bits read as unsigned. */
  public int getInt(String name) {
    Field field = type.field(name);
    return field.kind() == Kind.BYTE
        ? Byte.toUnsignedInt(Memory.getByte(field.element(address, Kind.BYTE, 0)))
        : Memory.getInt(field.element(address, Kind.INT, 0));
  }

  /** Sets a field of 8 or 32 bits. */
  public Message setInt(String name, int value) {
    Field field = type.field(name);
    if (field.kind() == Kind.BYTE) {
      ALL.set(JAVA_BYTE, field.element(address, Kind.BYTE, 0), (byte) value);
    } else {
      ALL.set(JAVA_INT, field.element(address, Kind.INT, 0), value);
    }
    return this;
  }

  public long getLong(String name) {
    return Memory.getLong(type.field(name).element(address, Kind.LONG, 0));
  }

  public Message setLong(String name, long value) {
    ALL.set(JAVA_LONG, type.field(name).element(address, Kind.LONG, 0), value);
    return this;
  }

  public double getDouble(String name) {
    return getDouble(name, 0);
  }

  public double getDouble(String name, int index) {
    return ALL.get(JAVA_DOUBLE, type.field(name).element(address, Kind.DOUBLE, index));
  }

  /** Sets a float64 or float32. */
  public Message setDouble(String name, double value) {
    Field field = type.field(name);
    if (field.kind() == Kind.FLOAT) {
      ALL.set(JAVA_FLOAT, field.element(address, Kind.FLOAT, 0), (float) value);
    } else {
      ALL.set(JAVA_DOUBLE, field.element(address, Kind.DOUBLE, 0), value);
    }
    return this;
  }

  public Message setDoubles(String name, double[] values) {
    long first = resize(name, values.length).type.field(name).first(address, Kind.DOUBLE);
    MemorySegment.copy(values, 0, ALL, JAVA_DOUBLE, first, values.length);
    return this;
  }

  public byte[] getBytes(String name) {
    return bytes(type.field(name).first(address, Kind.BYTE), size(name));
  }

  public Message setBytes(String name, byte[] values) {
    long first = resize(name, values.length).type.field(name).first(address, Kind.BYTE);
    MemorySegment.copy(values, 0, ALL, JAVA_BYTE, first, values.length);
    return this;
  }

  public String getString(String name) {
    return getString(name, 0);
  }

  public String getString(String name, int index) {
    long string = type.field(name).element(address, Kind.STRING, index);
    int length = (int) Memory.getLong(string + Memory.POINTER);
    return length == 0
        ? ""
        : new String(bytes(Memory.getLong(string), length), StandardCharsets.UTF_8);
  }

  public Message setString(String name, String value) {
    assign(type.field(name).element(address, Kind.STRING, 0), value);
    return this;
  }

  public List<String> getStrings(String name) {
    String[] values = new String[size(name)];
    for (int i = 0; i < values.length; i++) {
      values[i] = getString(name, i);
    }
    return List.of(values);
  }

  public Message setStrings(String name, List<String> values) {
    resize(name, values.size());
    for (int i = 0; i < values.size(); i++) {
      assign(type.field(name).element(address, Kind.STRING, i), values.get(i));
    }
    return this;
  }

  /** A Time or Duration, in nanoseconds. */
  public long getNanos(String name) {
    Message time = get(name);
    return time.getInt("sec") * NANOS + Integer.toUnsignedLong(time.getInt("nanosec"));
  }

  public Message setNanos(String name, long nanos) {
    get(name)
        .setInt("sec", (int) Math.floorDiv(nanos, NANOS))
        .setInt("nanosec", (int) Math.floorMod(nanos, NANOS));
    return this;
  }

  private static byte[] bytes(long first, int length) {
    byte[] copy = new byte[length];
    MemorySegment.copy(ALL, JAVA_BYTE, first, copy, 0, length);
    return copy;
  }

  /** A string is a pointer, a length and a capacity. One that fits is written in place. */
  private static void assign(long string, String value) {
    byte[] text = value.getBytes(StandardCharsets.UTF_8);
    if (text.length < Memory.getLong(string + 2L * Memory.POINTER)) {
      MemorySegment.copy(text, 0, ALL, JAVA_BYTE, Memory.getLong(string), text.length);
      ALL.set(JAVA_BYTE, Memory.getLong(string) + text.length, (byte) 0);
      Memory.setLong(string + Memory.POINTER, text.length);
      return;
    }
    try (Arena arena = Arena.ofConfined()) {
      long copy = arena.allocateFrom(value).address();
      if (!CFunction.isTrue(ASSIGN.call(string, copy, text.length))) {
        throw new OutOfMemoryError("no native memory for a string");
      }
    }
  }
}
