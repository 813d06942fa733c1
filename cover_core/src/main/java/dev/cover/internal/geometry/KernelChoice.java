package dev.cover.internal.geometry;

import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Decides once which twin of the kernels runs, and logs why. */
public final class KernelChoice {
  private static final Logger LOG = LogManager.getLogger(KernelChoice.class);

  private KernelChoice() {}

  public static Kernels scalar() {
    return new ScalarKernels();
  }

  static Kernels choose() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      LOG.info("Scalar kernels: start Java with --add-modules jdk.incubator.vector for speed");
      return scalar();
    }
    if (!VectorKernels.suitProcessor()) {
      LOG.info("Scalar kernels: this processor's vectors are not 128 to 512 bits wide");
      return scalar();
    }
    Kernels kernels = new VectorKernels();
    LOG.info("Vector kernels, {} bits wide", VectorKernels.bits());
    return kernels;
  }
}
