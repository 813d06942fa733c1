package dev.cover.internal.builder.setup;

/** Hears how a build is going. It is called on the thread that started the build. */
public interface BuildListener {
  BuildListener SILENT = new BuildListener() {};

  /** The coverage is an estimate until the build ends. */
  default void progress(String task, String stage, double coverage, int paths) {}

  default void warn(String message) {}
}
