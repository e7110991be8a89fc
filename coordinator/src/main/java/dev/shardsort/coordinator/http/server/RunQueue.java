package dev.shardsort.coordinator.http.server;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/**
 * The order of jobs that use the same files. A job waits for the earlier ones that write what it
 * reads or writes, or that read what it writes. All others run side by side.
 */
final class RunQueue {
  private final List<Turn> turns = new ArrayList<>();

  /** A job's place. Closing it lets later jobs go. */
  final class Turn implements AutoCloseable {
    private final ServerJob job;
    private final SharedPaths paths;
    private final Set<Turn> ahead = new HashSet<>();

    private Turn(ServerJob job, SharedPaths paths) {
      this.job = job;
      this.paths = paths;
    }

    void await() {
      job.cancellation().awaitOn(RunQueue.this, ahead::isEmpty);
    }

    @Override
    public void close() {
      leave(this);
    }
  }

  synchronized Turn join(ServerJob job, SharedPaths paths) {
    Turn turn = new Turn(job, paths);
    turns.stream()
        .filter(earlier -> earlier.paths.writesInto(paths) || paths.writesInto(earlier.paths))
        .forEach(turn.ahead::add);
    job.queuedBehind(turn.ahead.size());
    turns.add(turn);
    // A job that hangs in its writing is shown as cancelled before its thread returns.
    CompletionStage<ServerJob.State> end = job.ended();
    end.thenRun(turn::close);
    return turn;
  }

  private synchronized void leave(Turn turn) {
    turns.remove(turn);
    for (Turn later : turns) {
      later.ahead.remove(turn);
      later.job.queuedBehind(later.ahead.size());
    }
    notifyAll();
  }
}
