/**
 * Finds a motion for given poses, and says whether one is still free. Nothing here knows of rcl.
 */
@NullMarked
package dev.cover.internal.ros.planning;

import org.jspecify.annotations.NullMarked;
