/**
 * Reads other tools' files: paths from OMPL and ROS, and MoveIt's packages, scenes and requests.
 *
 * <p>{@link PathsReader} tells a format from its content, and gives plain waypoints for the builder
 * to check. {@link MoveItImport} and {@link FirstScene} write a scene file rather than a roadmap,
 * so that the user can see and edit what was understood, and so that it passes the same checks as
 * any other scene.
 */
@NullMarked
package dev.cover.internal.exchange;

import org.jspecify.annotations.NullMarked;
