package dev.shardsort.support.progress;

import dev.shardsort.ProgressListener;
import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.SharedTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Tells a library's user how far some work is: at its start, now and then, and at its end. */
public final class ProgressWatch {
  private static final long INTERVAL_MILLIS = 100;

  private final Progress progress = new Progress();
  private final ProgressListener listener;
  private final Cancellation cancellation;
  private final CountDownLatch ended = new CountDownLatch(1);

  private ProgressWatch(ProgressListener listener, Cancellation cancellation) {
    this.listener = listener;
    this.cancellation = cancellation;
  }

  /** Does the work on the calling thread. If the listener throws, that cancels it and is thrown. */
  public static <T> T run(
      ProgressListener listener, Cancellation cancellation, Function<Progress, T> work) {
    ProgressWatch watch = new ProgressWatch(listener, cancellation);
    watch.report();
    SharedTask<Boolean> reports = new SharedTask<>(watch::reportUntilEnd);
    reports.offerTo(task -> DaemonThreads.start("progress", task));
    T result;
    try {
      result = work.apply(watch.progress);
    } finally {
      watch.ended.countDown();
      reports.join();
    }
    watch.report();
    return result;
  }

  private boolean reportUntilEnd() {
    try {
      while (ended.getCount() > 0 && !ended.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
        report();
      }
      return true;
    } catch (InterruptedException e) {
      throw SortException.from(e);
    } finally {
      // Either the work has ended, or the listener has failed.
      cancellation.cancel();
    }
  }

  private void report() {
    Progress.Snapshot now = progress.snapshot();
    listener.onProgress(now.phase(), now.doneBytes(), now.totalBytes());
  }
}
