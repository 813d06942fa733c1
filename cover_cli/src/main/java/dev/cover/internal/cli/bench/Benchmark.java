package dev.cover.internal.cli.bench;

import java.util.concurrent.Callable;

/**
 * A subcommand of {@code cover bench}, whose result is its exit status. The module cover_bench
 * lists its own in {@code META-INF/services}, so the shipped jar need not know of them.
 */
public interface Benchmark extends Callable<Integer> {}
