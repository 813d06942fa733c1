/** Other tools' files: paths from OMPL and ROS, and MoveIt's planning scenes and requests. */
@NullMarked
package dev.cover.internal.exchange;

import org.jspecify.annotations.NullMarked;
