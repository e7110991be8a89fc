package dev.shardsort.folders;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The outputs that a coordinator is writing on its workers. Any other that has hidden folders there
 * was interrupted, and is finished or removed before the next job uses the workers' folders.
 */
public final class OpenOutputs {
  private final Map<String, WorkerPath> open = new ConcurrentHashMap<>();

  /** No output is opened while the workers are asked, so none can end unnoticed meanwhile. */
  private final Semaphore lock = new Semaphore(1);

  /** Returns the id of a new output. */
  String open(WorkerPath path, Cancellation cancellation) {
    cancellation.acquire(lock);
    try {
      if (open.values().stream().anyMatch(path::overlaps)) {
        throw new WorkerDestination(path, null).unwritable("another job is writing there");
      }
      String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
      open.put(id, path);
      return id;
    } finally {
      lock.release();
    }
  }

  void close(String id) {
    open.remove(id);
  }

  /**
   * Trouble with an interrupted output is an error only if it overlaps one of the {@code used}
   * paths.
   */
  public void recover(FolderLink link, List<WorkerPath> used, Cancellation cancellation) {
    cancellation.acquire(lock);
    try {
      Set<String> live = Set.copyOf(open.keySet());
      Map<String, List<FolderCall.Unfinished>> byOutput = new TreeMap<>();
      for (FolderCall.Unfinished[] ofWorker :
          link.askAll(
              folder -> new FolderCall.ListUnfinished(),
              FolderCall.Unfinished[].class,
              cancellation)) {
        Arrays.stream(ofWorker)
            .filter(each -> !live.contains(each.output()))
            .forEach(
                each ->
                    byOutput.computeIfAbsent(each.output(), same -> new ArrayList<>()).add(each));
      }
      for (List<FolderCall.Unfinished> states : byOutput.values()) {
        try {
          finishOrDrop(link, states, cancellation);
        } catch (SortException e) {
          if (used.stream().anyMatch(states.get(0).path()::overlaps)) {
            throw e;
          }
        }
      }
    } finally {
      lock.release();
    }
  }

  /**
   * While a worker of the commit is unknown, the others keep what it may need to know or to finish.
   */
  private static void finishOrDrop(
      FolderLink link, List<FolderCall.Unfinished> states, Cancellation cancellation) {
    String output = states.get(0).output();
    if (states.stream().anyMatch(FolderCall.Unfinished::isCommitted)) {
      link.askAll(folder -> new FolderCall.Publish(output), Object.class, cancellation);
    }
    boolean neverCommitted = states.stream().anyMatch(each -> each.workers().isEmpty());
    if (neverCommitted || link.folders().containsAll(states.get(0).workers())) {
      link.askAll(folder -> new FolderCall.Drop(output), Object.class, cancellation);
    }
  }
}
