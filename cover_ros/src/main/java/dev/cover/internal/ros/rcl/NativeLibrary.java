package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A shared library, found through {@code LD_LIBRARY_PATH} and kept for the life of the process. */
@SuppressWarnings("restricted")
record NativeLibrary(String file, SymbolLookup symbols) {
  static final NativeLibrary C =
      new NativeLibrary("the C library", Linker.nativeLinker().defaultLookup());

  private static final Map<String, NativeLibrary> LOADED = new ConcurrentHashMap<>();

  /** Loads {@code lib<name>.so}. */
  static NativeLibrary load(String name) {
    return LOADED.computeIfAbsent("lib" + name + ".so", NativeLibrary::open);
  }

  private static NativeLibrary open(String file) {
    try {
      return new NativeLibrary(file, SymbolLookup.libraryLookup(file, Arena.global()));
    } catch (IllegalArgumentException missing) {
      throw new RclException(
          "cannot load " + file + "; source ROS 2 and the workspace, or use ./cover node", missing);
    }
  }

  CFunction function(String name) {
    return new CFunction(
        name,
        symbols.find(name).orElseThrow(() -> new RclException(file + " has no function " + name)));
  }
}
