package dev.cover.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class LateKernelsTest {
  private static final int SCALAR = 1;
  private static final int VECTOR = 2;

  @Test
  void theVectorTwinRunsOnlyOnceItHasProvedTheQuicker() {
    LateKernels late = new LateKernels(twin(SCALAR, 1), twin(VECTOR, 0));
    assertThat(running(late)).isEqualTo(SCALAR);
    assertThat(late.rehearse(Duration.ofMinutes(1))).isTrue();
    assertThat(running(late)).isEqualTo(VECTOR);
  }

  @Test
  void aVectorTwinThatIsNeverCompiledNeverRuns() {
    LateKernels late = new LateKernels(twin(SCALAR, 0), twin(VECTOR, 1));
    assertThat(late.rehearse(Duration.ofSeconds(1))).isFalse();
    assertThat(running(late)).isEqualTo(SCALAR);
  }

  private static int running(Kernels kernels) {
    int twin = kernels.furthest(new float[0], 0, 0, 0, 0);
    assertThat(kernels.reached(new float[0], 0, 0, 0, 0, 0)).isEqualTo(twin);
    return twin;
  }

  /** Answers everything with its name, after a pause. */
  private static Kernels twin(int name, long pauseNanos) {
    return (Kernels)
        Proxy.newProxyInstance(
            Kernels.class.getClassLoader(),
            new Class<?>[] {Kernels.class},
            (_, _, _) -> {
              LockSupport.parkNanos(pauseNanos);
              return name;
            });
  }
}
