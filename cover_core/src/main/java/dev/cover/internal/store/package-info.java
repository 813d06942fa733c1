/** Reads and writes roadmap files. */
@NullMarked
package dev.cover.internal.store;

import org.jspecify.annotations.NullMarked;
