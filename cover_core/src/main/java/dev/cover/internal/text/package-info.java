/**
 * Reads users' files as people save them: in any Unicode encoding, as YAML, JSON or XML.
 *
 * <p>A {@link Value} or an {@link Element} remembers its file and line, so the code that finds it
 * wrong can say where. {@link InputLimits} bounds what a file may cost before it is refused, and
 * {@link Text} makes users' words fit to print. Nothing here knows of robots, and no constant is
 * part of the proof.
 */
@NullMarked
package dev.cover.internal.text;

import org.jspecify.annotations.NullMarked;
