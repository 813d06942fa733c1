/** Planning, smoothing and timing of single motions. */
@NullMarked
package dev.cover.internal.motion;

import org.jspecify.annotations.NullMarked;
