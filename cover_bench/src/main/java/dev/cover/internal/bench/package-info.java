/**
 * The benchmarks that a clone adds to {@code cover bench}. They are not shipped.
 *
 * <p>Times differ between machines and between runs, so a benchmark measures its yardstick in the
 * same run where it has one. Work whose memory or compilation would disturb the next runs in a JVM
 * of its own ({@link Child}). {@code docs/performance.md} has the commands and results.
 */
@NullMarked
package dev.cover.internal.bench;

import org.jspecify.annotations.NullMarked;
