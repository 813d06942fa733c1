/** The benchmarks that a clone adds to {@code cover bench}. They are not shipped. */
@NullMarked
package dev.cover.internal.bench;

import org.jspecify.annotations.NullMarked;
