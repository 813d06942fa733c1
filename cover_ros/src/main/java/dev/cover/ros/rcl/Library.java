package dev.cover.ros.rcl;

import java.lang.foreign.Arena;
import java.util.concurrent.ConcurrentHashMap;
import java.lang.foreign.Linker;
import java.util.Map;
import java.lang.foreign.SymbolLookup;
/** A shared library, found through {@code LD_LIBRARY_PATH} and kept for the life of the process. */
@SuppressWarnings("restricted")
record Library(String file, SymbolLookup symbols) {
  static final Library C = new Library("the C library", Linker.nativeLinker().defaultLookup());

  private static final int RTLD_LAZY_AND_GLOBAL = 0x101;
  private static final Map<String, Library> LOADED = new ConcurrentHashMap<>();

  /** Loads {@code lib<name>.so}. */
  static Library load(String name) {
    return LOADED.computeIfAbsent("lib" + name + ".so", Library::open);
  }

  /** Loads a file so that libraries loaded later can use its symbols. */
  static void preload(String file) {
    try (Arena arena = Arena.ofConfined()) {
      long name = arena.allocateFrom(file).address();
      if (C.function("dlopen").call(name, RTLD_LAZY_AND_GLOBAL) == 0) {
        throw new RclException("cannot load " + file + ", which COVER_PRELOAD names");
      }
    }
  }

  private static Library open(String file) {
    try {
      return new Library(file, SymbolLookup.libraryLookup(file, Arena.global()));
    } catch (IllegalArgumentException missing) {
      throw new RclException(
          "cannot load " + file + "; source ROS 2 and the workspace, or use ./cover node", missing);
    }
  }

  CFunction function(String name) {
    return new CFunction(
        name,
        symbols
            .find(name)
            .orElseThrow(() -> new RclException(file + " has no function " + name)));
  }
}
