package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;

/** Native memory by address. C owns most of it, so an arena could not track its lifetime. */
@SuppressWarnings("restricted")
final class Memory {
  static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);
  static final int POINTER = Long.BYTES;

  private static final CFunction CALLOC = NativeLibrary.C.function("calloc");
  private static final CFunction FREE = NativeLibrary.C.function("free");

  private Memory() {}

  /** Zeroed bytes, which is also how rcl wants a handle before its init function. */
  static long allocate(long bytes) {
    long address = CALLOC.call(1, bytes);
    if (address == 0) {
      throw new OutOfMemoryError("no native memory for " + bytes + " bytes");
    }
    return address;
  }

  static void free(long address) {
    FREE.call(address);
  }

  static long getLong(long address) {
    return ALL.get(JAVA_LONG, address);
  }

  static void setLong(long address, long value) {
    ALL.set(JAVA_LONG, address, value);
  }

  static int getInt(long address) {
    return ALL.get(JAVA_INT, address);
  }

  static byte getByte(long address) {
    return ALL.get(JAVA_BYTE, address);
  }

  /** The text that the {@code char *} stored at an address points to. */
  static String textBehind(long address) {
    return ALL.getString(getLong(address));
  }
}
