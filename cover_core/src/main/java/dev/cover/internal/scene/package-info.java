/** A robot cell as its scene file describes it, checked and with every file resolved. */
@NullMarked
package dev.cover.internal.scene;

import org.jspecify.annotations.NullMarked;
