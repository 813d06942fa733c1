package dev.cover.internal.ros.rcl;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One member of a message.
 *
 * @param length the number of elements stored in place: 1 for a plain field, 0 for a sequence
 * @param resize present for a sequence only
 */
record Field(
    String name,
    Kind kind,
    int offset,
    @Nullable MessageType nested,
    int length,
    @Nullable CFunction resize) {

  /** The kinds of element that the binding reads and writes. */
  enum Kind {
    FLOAT(4),
    DOUBLE(8),
    BYTE(1),
    INT(4),
    LONG(8),
    STRING(Layout.installed().stringBytes),
    MESSAGE(0),
    OTHER(0);

    private final int bytes;

    Kind(int bytes) {
      this.bytes = bytes;
    }

    /** From the numbers in {@code field_types.h}. */
    static Kind of(int id) {
      return switch (id) {
        case 1 -> FLOAT;
        case 2 -> DOUBLE;
        case 6, 7, 8, 9 -> BYTE;
        case 12, 13 -> INT;
        case 14, 15 -> LONG;
        case 16 -> STRING;
        case 18 -> MESSAGE;
        default -> OTHER;
      };
    }
  }

  int size(long message) {
    return resize == null ? length : (int) Memory.getLong(message + offset + Memory.POINTER);
  }

  /** The address of the first element, which must be of the given kind. */
  long first(long message, Kind expected) {
    if (kind != expected) {
      throw new RclException("the field " + name + " is " + kind + ", not " + expected);
    }
    return resize == null ? message + offset : Memory.getLong(message + offset);
  }

  long element(long message, Kind expected, int index) {
    Objects.checkIndex(index, size(message));
    return first(message, expected) + index * (nested == null ? kind.bytes : nested.size);
  }
}
