package dev.shardsort.support.progress;

import dev.shardsort.support.text.JsonObject;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Shows how far some work has come. The work says what to watch, and any thread may read it. */
public final class Progress {
  /**
   * How far a stage of the work has come. A stage may have several phases.
   *
   * @param totalBytes zero if it is not known
   */
  public record Snapshot(String phase, long doneBytes, long totalBytes) {
    /** Bytes that are read twice count twice, so a count may pass its total. */
    public Snapshot {
      doneBytes = totalBytes > 0 ? Math.min(doneBytes, totalBytes) : doneBytes;
    }

    public static Snapshot fromJson(JsonObject json) {
      return new Snapshot(json.text("phase"), json.number("doneBytes"), json.number("totalBytes"));
    }
  }

  private volatile Supplier<Snapshot> stage = () -> new Snapshot("start", 0, 0);
  private volatile long stageStartNanos = System.nanoTime();

  /** How long the current stage has lasted. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - stageStartNanos);
  }

  public Snapshot snapshot() {
    return stage.get();
  }

  /** Begins a stage that can tell by itself how far it is. */
  public void startStage(Supplier<Snapshot> snapshots) {
    stageStartNanos = System.nanoTime();
    stage = snapshots;
  }

  /** Tells how far the current stage is, for work that finds that out now and then. */
  public void update(Snapshot snapshot) {
    stage = () -> snapshot;
  }

  /** Begins a stage of one phase, and returns what counts its bytes. */
  public LongConsumer startCounting(String phase, long totalBytes) {
    AtomicLong done = new AtomicLong();
    startStage(() -> new Snapshot(phase, done.get(), totalBytes));
    return done::addAndGet;
  }

  /** Shows another phase while some work waits, and then goes back to the current stage. */
  public <T> T during(String phase, Supplier<T> wait) {
    Supplier<Snapshot> before = stage;
    stage =
        () -> {
          Snapshot now = before.get();
          return new Snapshot(phase, now.doneBytes, now.totalBytes);
        };
    try {
      return wait.get();
    } finally {
      stage = before;
    }
  }
}
