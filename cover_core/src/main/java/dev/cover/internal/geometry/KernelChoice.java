package dev.cover.internal.geometry;

import java.time.Duration;
import java.util.Objects;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Decides once which twin of the kernels runs, and logs why. */
public final class KernelChoice {
  private static final Logger LOG = LogManager.getLogger(KernelChoice.class);

  private static final String VECTOR_MODULE = "jdk.incubator.vector";
  private static final String LOADER_PACKAGE = "jdk.internal.module";

  /** A JVM that has not compiled the vector twins by then has no compiler that can. */
  private static final Duration LONGEST_REHEARSAL = Duration.ofSeconds(30);

  private static volatile boolean isDeferred;

  private KernelChoice() {}

  /** Keeps to the scalar twins until {@link #rehearse}. Call it before any kernel has run. */
  public static void defer() {
    isDeferred = true;
  }

  /**
   * After {@link #defer}, gets the vector twins compiled and takes them. It needs about a second.
   */
  public static void rehearse() {
    if (Kernels.ACTIVE instanceof LateKernels late && late.rehearse(LONGEST_REHEARSAL)) {
      logVectorKernels();
    }
  }

  private static void logVectorKernels() {
    LOG.info("Vector kernels, {} bits wide", VectorKernels.bits());
  }

  public static Kernels scalar() {
    return new ScalarKernels();
  }

  static Kernels choose() {
    if (!hasVectorModule()) {
      LOG.debug("Scalar kernels: Java was started without {}", VECTOR_MODULE);
      return scalar();
    }
    if (!VectorKernels.suitProcessor()) {
      LOG.info("Scalar kernels: this processor's vectors are not 128 to 512 bits wide");
      return scalar();
    }
    if (isDeferred) {
      return new LateKernels(scalar(), new VectorKernels());
    }
    logVectorKernels();
    return new VectorKernels();
  }

  /**
   * Java warns of an incubator module that is named on its command line, and no flag turns that
   * off. So the {@code cover} script exports Java's own module loader to us instead, and we load
   * the module here. Without either flag, or if a later Java has no such loader, the scalar twins
   * run.
   */
  private static boolean hasVectorModule() {
    if (ModuleLayer.boot().findModule(VECTOR_MODULE).isPresent()) {
      return true;
    }
    if (!Object.class.getModule().isExported(LOADER_PACKAGE, KernelChoice.class.getModule())) {
      return false;
    }
    try {
      Class.forName(LOADER_PACKAGE + ".Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, VECTOR_MODULE);
      return true;
    } catch (ReflectiveOperationException e) {
      LOG.warn(
          "This Java cannot load {}, so collision checks are slower: {}",
          VECTOR_MODULE,
          Objects.requireNonNullElse(e.getCause(), e).toString());
      return false;
    }
  }
}
