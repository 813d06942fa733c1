/** Proofs that configurations and curves keep their clearance. */
@NullMarked
package dev.cover.internal.collision;

import org.jspecify.annotations.NullMarked;
