/** The benchmarks behind {@code cover bench}. */
@NullMarked
package dev.cover.ros.bench;

import org.jspecify.annotations.NullMarked;
