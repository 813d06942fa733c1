/**
 * Serves requests and runs one motion at a time: sends it, watches it and brakes it. Nothing here
 * knows of rcl, and time comes from a clock that a test can set.
 */
@NullMarked
package dev.cover.ros.execution;

import org.jspecify.annotations.NullMarked;
