package dev.cover.internal.builder.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.roadmap.Coverage;
import java.util.List;
import org.junit.jupiter.api.Test;

class CertifierTest {
  private static Coverage.Proved proved(double lower, double attainable) {
    return new Coverage.Proved(
        lower, attainable, attainable, new Coverage.Estimate(lower, 0, 1, 1));
  }

  @Test
  void theTargetIsClaimedOnlyIfTheProofFromEveryStartComesNearIt() {
    assertThat(Certifier.meetsTarget(List.of(proved(0.4925, 0.5), proved(0, 0)), 0.99)).isTrue();
    assertThat(Certifier.meetsTarget(List.of(proved(0.5, 0.5), proved(0.48, 0.5)), 0.99)).isFalse();
  }
}
