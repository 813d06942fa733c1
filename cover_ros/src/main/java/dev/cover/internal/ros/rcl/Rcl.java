package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;

/** What all calls into rcl share: return codes, the allocator and default options. */
final class Rcl {
  static final int OK = 0;
  static final int TIMEOUT = 2;

  /** Room for any of rcl's handles. */
  static final long HANDLE_BYTES = Layout.installed().handleBytes;

  static final MemoryLayout ALLOCATOR_LAYOUT =
      words(Layout.installed().allocatorBytes / Long.BYTES);

  private static final NativeLibrary RCL = NativeLibrary.load("rcl");
  private static final NativeLibrary UTILS = NativeLibrary.load("rcutils");
  private static final CFunction ERROR_STATE = UTILS.function("rcutils_get_error_state");
  private static final CFunction RESET_ERROR = UTILS.function("rcutils_reset_error");

  /** Large structs are returned through a pointer, so a buffer that is too big does no harm. */
  private static final FunctionDescriptor RETURNS_STRUCT =
      FunctionDescriptor.of(words(Layout.installed().optionsBytes / Long.BYTES));

  static final MemorySegment ALLOCATOR =
      returned(UTILS.function("rcutils_get_default_allocator"), Arena.global())
          .asSlice(0, ALLOCATOR_LAYOUT);

  private Rcl() {}

  static MemoryLayout words(int count) {
    return MemoryLayout.structLayout(MemoryLayout.sequenceLayout(count, JAVA_LONG));
  }

  static CFunction function(String name) {
    return RCL.function(name);
  }

  static boolean has(String function) {
    return RCL.symbols().find(function).isPresent();
  }

  /** The defaults for a node, publisher, subscription, service or client. */
  static MemorySegment defaultOptions(String kind, Arena arena) {
    return returned(function("rcl_" + kind + "_get_default_options"), arena);
  }

  private static MemorySegment returned(CFunction function, Arena arena) {
    return (MemorySegment) function.link(RETURNS_STRUCT).call(arena);
  }

  /** Throws, with rcl's own reason, unless a return code is success. */
  static void check(long returned, String attempt) {
    if ((int) returned != OK) {
      String reason = Memory.ALL.getString(ERROR_STATE.call(0));
      RESET_ERROR.call(0);
      throw new RclException("cannot " + attempt + ": " + reason + " (" + (int) returned + ")");
    }
  }

  /** Whether a call succeeded; false for the one code that is no fault. */
  static boolean succeeded(long returned, int harmless, String attempt) {
    if ((int) returned == harmless) {
      RESET_ERROR.call(0);
      return false;
    }
    check(returned, attempt);
    return true;
  }
}
