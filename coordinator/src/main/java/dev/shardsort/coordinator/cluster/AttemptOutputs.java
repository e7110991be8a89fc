package dev.shardsort.coordinator.cluster;

import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.ScatteredBytes;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What workers have sent the coordinator during one job. Each attempt's is kept apart, so nothing
 * that an abandoned attempt sends can reach the result.
 */
final class AttemptOutputs implements AutoCloseable {
  private final PageStore store;
  private final Cancellation cancellation;
  private final Map<Long, ScatteredBytes> attempts = new ConcurrentHashMap<>();

  AttemptOutputs(PageStore store, Cancellation cancellation) {
    this.store = store;
    this.cancellation = cancellation;
  }

  /** Frees what abandoned attempts have sent. */
  @Override
  public void close() {
    attempts.values().forEach(ScatteredBytes::close);
  }

  ScatteredBytes of(long attempt) {
    return attempts.computeIfAbsent(attempt, same -> new ScatteredBytes(store, cancellation));
  }
}
