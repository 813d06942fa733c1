package dev.cover.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The bounds against the whole product of the signatures. */
class CoverageVolumeTest {
  private static final int BITS = 24;

  private final SplittableRandom random = new SplittableRandom(11);

  @Test
  void fewSignaturesAreMeasuredExactly() {
    List<SignatureHistogram> obstacles = obstacles(3, 40);
    for (List<int[]> groups :
        List.of(List.of(new int[] {3, 20, 7}), List.of(new int[] {0, 1}, new int[] {9, 2, 23}))) {
      double exact = bruteForce(obstacles, groups);
      assertThat(CoverageVolume.clearFraction(obstacles, groups, CoverageVolume.Bound.LOWER))
          .isStrictlyBetween(exact - 1e-8, exact - 1e-12);
      assertThat(CoverageVolume.clearFraction(obstacles, groups, CoverageVolume.Bound.UPPER))
          .isStrictlyBetween(exact + 1e-12, exact + 1e-8);
    }
  }

  @Test
  void tooManySignaturesStillGiveBounds() {
    List<SignatureHistogram> obstacles = obstacles(4, 3000);
    List<int[]> groups = List.of(IntStream.range(0, 16).toArray());
    double exact = bruteForce(obstacles, groups);
    double lower = CoverageVolume.clearFraction(obstacles, groups, CoverageVolume.Bound.LOWER);
    double upper = CoverageVolume.clearFraction(obstacles, groups, CoverageVolume.Bound.UPPER);

    assertThat(exact).isBetween(lower, upper);
    assertThat(upper - lower).as("it had to coarsen, and did so usefully").isBetween(1e-4, 0.7);
  }

  private List<SignatureHistogram> obstacles(int count, int signatures) {
    List<SignatureHistogram> obstacles =
        Stream.generate(() -> new SignatureHistogram(1)).limit(count).toList();
    for (SignatureHistogram histogram : obstacles) {
      double[] weights = random.doubles(signatures).toArray();
      double total = Arrays.stream(weights).sum();
      Arrays.stream(weights)
          .forEach(
              weight -> histogram.add(new long[] {random.nextLong(1 << BITS)}, weight / total));
    }
    return obstacles;
  }

  /** By inclusion and exclusion, over which bits each obstacle leaves clear. */
  private static double bruteForce(List<SignatureHistogram> obstacles, List<int[]> groups) {
    int[] bits = groups.stream().flatMapToInt(Arrays::stream).toArray();
    double[] chances = new double[1 << bits.length];
    Arrays.fill(chances, 1);
    for (SignatureHistogram histogram : obstacles) {
      double[] own = new double[chances.length];
      for (int i = 0; i < histogram.size(); i++) {
        long[] blocked = histogram.signature(i);
        own[
                IntStream.range(0, bits.length)
                    .map(k -> Bits.has(blocked, bits[k]) ? 0 : 1 << k)
                    .sum()] +=
            histogram.weight(i);
      }
      addSupersets(own, 1);
      Arrays.setAll(chances, clear -> chances[clear] * own[clear]);
    }
    addSupersets(chances, -1);
    int firstGroup = (1 << groups.getFirst().length) - 1;
    return IntStream.range(0, chances.length)
        .filter(clear -> (clear & firstGroup) != 0 && (groups.size() == 1 || clear > firstGroup))
        .mapToDouble(clear -> chances[clear])
        .sum();
  }

  private static void addSupersets(double[] chances, int sign) {
    for (int bit = 1; bit < chances.length; bit *= 2) {
      for (int set = 0; set < chances.length; set++) {
        chances[set] += (set & bit) == 0 ? sign * chances[set | bit] : 0;
      }
    }
  }
}
