/** How requests and motions end, in the terms of {@code cover_msgs}. */
@NullMarked
package dev.cover.internal.ros.outcome;

import org.jspecify.annotations.NullMarked;
