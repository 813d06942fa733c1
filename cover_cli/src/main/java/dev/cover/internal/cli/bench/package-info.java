/** What the subcommands of {@code cover bench} share, and the two that are shipped. */
@NullMarked
package dev.cover.internal.cli.bench;

import org.jspecify.annotations.NullMarked;
