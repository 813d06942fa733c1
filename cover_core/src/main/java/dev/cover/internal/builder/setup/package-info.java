/** What every stage of a build is given: its options, its deadline and a sample of arrangements. */
@NullMarked
package dev.cover.internal.builder.setup;

import org.jspecify.annotations.NullMarked;
