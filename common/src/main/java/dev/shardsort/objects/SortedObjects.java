package dev.shardsort.objects;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The result of a sort as the source of a stream. It frees the sort at its end, after a failure,
 * when it is closed, and when it has been forgotten.
 *
 * <p>It tells no size, since {@code count()} would then not read it to its end.
 *
 * @param <T> the type of the objects
 */
final class SortedObjects<T> extends Spliterators.AbstractSpliterator<T> {
  private static final Cleaner CLEANER = Cleaner.create(DaemonThreads.daemons("cleaner"));

  private final ObjectMerge<T> merge;
  private final Cleaner.Cleanable freeing;
  private List<T> chunk = List.of();
  private int next;
  private volatile boolean isClosed;

  private SortedObjects(ObjectMerge<T> merge) {
    super(Long.MAX_VALUE, ORDERED);
    this.merge = merge;
    this.freeing = CLEANER.register(this, merge::close);
  }

  static <T> Stream<T> of(ObjectMerge<T> merge) {
    SortedObjects<T> objects = new SortedObjects<>(merge);
    return StreamSupport.stream(objects, /* parallel= */ false).onClose(objects::close);
  }

  @Override
  public boolean tryAdvance(Consumer<? super T> action) {
    boolean goesOn = false;
    try {
      while (next >= chunk.size() && !merge.hasEnded()) {
        chunk = merge.next();
        next = 0;
      }
      if (next >= chunk.size()) {
        return false;
      }
      if (isClosed) {
        throw new IllegalStateException("the stream has been closed");
      }
      if (Thread.currentThread().isInterrupted()) {
        throw SortException.from(new InterruptedException());
      }
      action.accept(chunk.get(next++));
      goesOn = next < chunk.size() || !merge.hasEnded();
      return true;
    } finally {
      if (!goesOn) {
        close();
      }
      Reference.reachabilityFence(this);
    }
  }

  private void close() {
    isClosed = true;
    freeing.clean();
  }
}
