/** Changes when a trajectory is where, and never where it goes: speed, reversal and ramps. */
@NullMarked
package dev.cover.internal.retiming;

import org.jspecify.annotations.NullMarked;
