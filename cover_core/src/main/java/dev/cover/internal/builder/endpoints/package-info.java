/** Finds the configurations at which a task's paths start and end. */
@NullMarked
package dev.cover.internal.builder.endpoints;

import org.jspecify.annotations.NullMarked;
