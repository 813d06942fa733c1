/**
 * Reads and writes roadmap files, whose layout is in {@code docs/file-format.md}.
 *
 * <p>A file stands alone, and equal roadmaps give equal bytes. {@link RoadmapFile} checks the file
 * header and checksum before anything is parsed. The codecs then check the structure, so that a
 * lookup can trust every index. The collision proofs are not repeated. {@link OutputFile} replaces
 * a file in one step, so a failed write leaves the old one whole.
 */
@NullMarked
package dev.cover.internal.store;

import org.jspecify.annotations.NullMarked;
