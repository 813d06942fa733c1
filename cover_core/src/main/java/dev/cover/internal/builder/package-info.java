/**
 * Builds a roadmap for a scene. {@link RoadmapBuilder} runs the stages, each of which has a package
 * below this one.
 */
@NullMarked
package dev.cover.internal.builder;

import org.jspecify.annotations.NullMarked;
