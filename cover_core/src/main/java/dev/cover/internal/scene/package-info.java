/**
 * A workcell as its scene file describes it: the arm, the fixed bodies, the movable obstacles with
 * their regions, and the tasks.
 *
 * <p>{@link SceneReader} is where input is checked and every named file is read. The {@link Scene}
 * that it gives is complete, so later stages open no file. The limits in {@link Measures} are not
 * part of the proof: they catch millimetres given for metres, and degrees for radians. {@code
 * docs/scenes.md} has every key.
 */
@NullMarked
package dev.cover.internal.scene;

import org.jspecify.annotations.NullMarked;
