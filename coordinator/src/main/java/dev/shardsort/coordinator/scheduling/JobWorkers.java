package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.WorkerInfo;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The workers that one job has, and which of them may do what. */
final class JobWorkers {
  private final SortOptions options;
  private final JobFolders folders;
  private final Map<String, WorkerInfo> present = new HashMap<>();
  private final Set<String> dropped = new HashSet<>();

  /** The worker that has each folder, also if the job goes on without its help. */
  private final Map<String, String> nameByFolder = new HashMap<>();

  private final Map<String, Integer> ticksAway = new TreeMap<>();

  /** The largest budget that has proved too small for some of the input. */
  private long tooSmallBytes = -1;

  JobWorkers(SortOptions options, JobFolders folders) {
    this.options = options;
    this.folders = folders;
  }

  /** False for one that has been dropped, which gets no task. */
  boolean add(WorkerInfo worker) {
    if (worker.folder() != null) {
      nameByFolder.put(worker.folder(), worker.name());
      ticksAway.remove(worker.folder());
    }
    if (!dropped.contains(worker.name())) {
      present.put(worker.name(), worker);
    }
    return present.containsKey(worker.name());
  }

  /**
   * The job goes on without its help. Unless it is also {@link #lost}, others can read its folder.
   */
  void drop(String worker) {
    present.remove(worker);
    dropped.add(worker);
  }

  void lost(String worker) {
    nameByFolder.values().remove(worker);
  }

  /** How many tasks it may have at once. */
  int slots(String worker) {
    return info(worker).budgetFor(options).threads() * info(worker).tasksPerThread();
  }

  int droppedCount() {
    return dropped.size();
  }

  /**
   * To be called each second. Returns a folder of the job that has been away for longer than this.
   */
  Optional<String> tick(int waitTicks) {
    for (String folder : folders.ids()) {
      if (!nameByFolder.containsKey(folder)
          && ticksAway.merge(folder, 1, Integer::sum) > waitTicks) {
        return Optional.of(folder);
      }
    }
    return Optional.empty();
  }

  /** Whether no work is left undone for want of a worker, except for those that may yet return. */
  boolean canFinish() {
    return present.keySet().stream().anyMatch(this::keepsOutput)
        || !nameByFolder.keySet().containsAll(folders.ids());
  }

  /** Whether a worker with a larger budget could do the task. */
  boolean hasLargerThan(String worker, Task task) {
    return present.keySet().stream()
        .anyMatch(
            other ->
                budgetBytes(other) > budgetBytes(worker)
                    && (!(task instanceof Task.MergeBucket) || keepsOutput(other)));
  }

  /** From now on, workers with no more memory than this one get only what no other can do. */
  void provedTooSmall(String worker) {
    tooSmallBytes = Math.max(tooSmallBytes, budgetBytes(worker));
  }

  /** An error that advises a larger budget, with the worker's name if that is what limits it. */
  String naming(String worker, String message) {
    long bytes = budgetBytes(worker);
    return bytes < options.memoryBytes()
        ? MemoryBudget.onNode(
            "worker " + label(worker) + " (" + HumanUnits.mebibytes(bytes) + ")", message)
        : message;
  }

  /** What its operator knows it by: its identity, if it has one. */
  String label(String worker) {
    return requireNonNullElse(info(worker).folder(), worker);
  }

  /**
   * Whether it may read input. One whose budget has proved too small does so only if no other can.
   */
  boolean reads(String worker) {
    return isLargeEnough(worker) || present.keySet().stream().noneMatch(this::isLargeEnough);
  }

  boolean merges(String worker) {
    return keepsOutput(worker)
        && (isLargeEnough(worker)
            || present.keySet().stream()
                .noneMatch(other -> keepsOutput(other) && isLargeEnough(other)));
  }

  /** Whether no other worker is nearer to some input. {@code holder} is a worker or a folder. */
  boolean isNearest(String worker, @Nullable String holder) {
    if (holder == null) {
      return true;
    }
    String name = nameByFolder.getOrDefault(holder, holder);
    return name.equals(worker)
        || dropped.contains(name)
        || (present.containsKey(name) && !reads(name));
  }

  /** Whether the input should wait for its holder, even while other workers have nothing to do. */
  boolean isFolder(@Nullable String holder) {
    return holder != null && folders.ids().contains(holder);
  }

  private boolean keepsOutput(String worker) {
    return !folders.keepOutput() || isFolder(info(worker).folder());
  }

  private boolean isLargeEnough(String worker) {
    return tooSmallBytes < 0 || budgetBytes(worker) > tooSmallBytes;
  }

  private long budgetBytes(String worker) {
    return Math.min(info(worker).memoryBytes(), options.memoryBytes());
  }

  private WorkerInfo info(String worker) {
    return requireNonNull(present.get(worker));
  }
}
