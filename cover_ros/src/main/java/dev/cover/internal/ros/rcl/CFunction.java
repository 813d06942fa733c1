package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * A C function of up to six integers or pointers. On x86-64 and AArch64 those travel in registers,
 * and the callee ignores any surplus, so one stub serves them all and start-up links only that one.
 */
@SuppressWarnings("restricted")
record CFunction(String name, MemorySegment address) {
  private static final MethodHandle STUB =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.of(
                  JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

  /** The bool in a returned register, of which only the low byte is defined. */
  static boolean isTrue(long returned) {
    return (byte) returned != 0;
  }

  long call(long a) {
    return call(a, 0, 0, 0, 0, 0);
  }

  long call(long a, long b) {
    return call(a, b, 0, 0, 0, 0);
  }

  long call(long a, long b, long c) {
    return call(a, b, c, 0, 0, 0);
  }

  long call(long a, long b, long c, long d) {
    return call(a, b, c, d, 0, 0);
  }

  long call(long a, long b, long c, long d, long e, long f) {
    try {
      return (long) STUB.invokeExact(address, a, b, c, d, e, f);
    } catch (Throwable fault) {
      throw new RclException("cannot call " + name, fault);
    }
  }

  /** Links any other signature: one with a struct passed by value, or a variadic one. */
  Linked link(FunctionDescriptor signature, Linker.Option... options) {
    return new Linked(name, Linker.nativeLinker().downcallHandle(address, signature, options));
  }

  /** A function with a stub of its own. Calls box their arguments, so keep it off hot paths. */
  record Linked(String name, MethodHandle handle) {
    Object call(Object... arguments) {
      try {
        return handle.invokeWithArguments(arguments);
      } catch (Throwable fault) {
        throw new RclException("cannot call " + name, fault);
      }
    }
  }
}
