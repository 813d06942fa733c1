/**
 * The command line. {@link Main} names the commands, and each is one class that reads its
 * arguments, calls the library and prints.
 *
 * <p>Results go to standard output, and everything else to standard error, so that output can be
 * piped. Bad input travels as a {@code BadInputException} and ends as a message and exit status 2,
 * with no stack trace. Flags and JSON keys are public: see {@code docs/commands.md}.
 */
@NullMarked
package dev.cover.internal.cli;

import org.jspecify.annotations.NullMarked;
