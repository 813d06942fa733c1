package dev.cover.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisjointProductsTest {
  private final SplittableRandom random = new SplittableRandom(3);

  @ParameterizedTest
  @CsvSource({"1, 500, 9, 0.2", "2, 600, 130, 0.1", "3, 90, 20, 0.4", "6, 9, 70, 0.5"})
  void theBoundIsJustUnderTheSumOverEveryCombination(int count, int size, int bits, double share) {
    List<SignatureHistogram> obstacles =
        Stream.generate(() -> histogram(size, bits, share)).limit(count).toList();
    double exact = clearFraction(obstacles, Bits.all(bits));
    assertThat(exact).isBetween(0.2, 0.95);
    assertThat(DisjointProducts.clearFraction(obstacles).bound())
        .isBetween(exact - 1e-3, exact + 1e-12);
  }

  private SignatureHistogram histogram(int size, int bits, double share) {
    SignatureHistogram histogram = new SignatureHistogram(Bits.none(bits).length);
    for (int i = 0; i < size; i++) {
      long[] clear = Bits.none(bits);
      for (int bit = 0; bit < bits; bit++) {
        if (random.nextDouble() < share) {
          Bits.add(clear, bit);
        }
      }
      histogram.add(clear, (2 * i + 1.0) / size / size);
    }
    return histogram;
  }

  private static double clearFraction(List<SignatureHistogram> obstacles, long[] clear) {
    if (obstacles.isEmpty()) {
      return Math.min(1, Bits.count(clear));
    }
    SignatureHistogram first = obstacles.getFirst();
    List<SignatureHistogram> rest = obstacles.subList(1, obstacles.size());
    double sum = 0;
    for (int i = 0; i < first.size(); i++) {
      sum += first.weight(i) * clearFraction(rest, Bits.common(clear, first.signature(i)));
    }
    return sum;
  }
}
