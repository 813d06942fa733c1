/** Puts requests and reports in the terms of the core. Nothing here knows of rcl. */
@NullMarked
package dev.cover.internal.ros.planning;

import org.jspecify.annotations.NullMarked;
