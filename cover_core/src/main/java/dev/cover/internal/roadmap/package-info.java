/** A finished roadmap's contents: its paths, trees and figures. */
@NullMarked
package dev.cover.internal.roadmap;

import org.jspecify.annotations.NullMarked;
