package dev.cover.internal.partition;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent jobs on some threads. Results come in order, so the threads leave no trace. */
public final class Workers implements AutoCloseable {
  private final ExecutorService pool;

  public Workers(int threads) {
    pool =
        Executors.newFixedThreadPool(
            threads, Thread.ofPlatform().daemon().name("builder-", 1).factory());
  }

  /** The results of jobs 0 to {@code count - 1}. A job must not call this itself. */
  public <T> List<T> map(int count, IntFunction<T> job) {
    List<CompletableFuture<T>> futures =
        IntStream.range(0, count)
            .mapToObj(i -> CompletableFuture.supplyAsync(() -> job.apply(i), pool))
            .toList();
    try {
      return futures.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** The same for a list cut into batches of a fixed size. */
  public <E, T> List<T> mapBatches(List<E> items, int size, Function<List<E>, T> job) {
    return map(
        Math.ceilDiv(items.size(), size),
        i -> job.apply(items.subList(i * size, Math.min(items.size(), (i + 1) * size))));
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
