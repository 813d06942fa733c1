package dev.cover.internal.builder.setup;

/** Hears how a build is going. It is called on the thread that started the build. */
public interface BuildListener {
  BuildListener SILENT = new BuildListener() {};

  /** Work that has no coverage to show yet, such as "solving the poses". */
  default void stage(String doing) {}

  /** The coverage is an estimate until the build ends. */
  default void progress(String task, String stage, double coverage, int paths) {}

  default void warn(String message) {}
}
