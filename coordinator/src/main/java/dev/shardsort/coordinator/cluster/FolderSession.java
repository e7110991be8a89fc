package dev.shardsort.coordinator.cluster;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.folders.FolderCall;
import dev.shardsort.folders.FolderLink;
import dev.shardsort.folders.Listing;
import dev.shardsort.folders.OpenOutputs;
import dev.shardsort.folders.WorkerFiles;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.SharedFile;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.worker.data.FolderAccess;
import dev.shardsort.worker.data.JobLinks;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The workers' own folders, as one job or one request uses them. Which take part is fixed at its
 * start.
 */
public final class FolderSession implements WorkerFiles, FolderLink, FolderAccess.Locator {
  private static final Duration POLL = Duration.ofMillis(100);

  /** How long a job that is over waits for its hidden files to be removed. */
  private static final Duration DROP_TIME = Duration.ofSeconds(5);

  /**
   * A job asks about each file in turn, so a worker's answer lasts this long, beyond a few times
   * what it took.
   */
  private static final long GROWTH_NANOS = 50_000_000;

  private final CoordinatorNode node;
  private final KnownFolders known;
  private final FolderAccess access;
  private final Cancellation cancellation;
  private final Map<WorkerPath, Listing> listings = new HashMap<>();
  private final Map<String, Growth> growth = new HashMap<>();
  private volatile List<String> folders = List.of();
  private volatile boolean waits;

  private record Growth(Set<String> paths, long validUntilNanos) {}

  FolderSession(CoordinatorNode node, JobLinks links, Cancellation cancellation) {
    this.node = node;
    this.known = node.knownFolders();
    this.access = new FolderAccess(links, this);
    this.cancellation = cancellation;
  }

  /**
   * Waits for every worker that is known or that a manifest names, and lists the inputs.
   *
   * @param demanded how many must take part
   */
  public FolderSession begin(
      List<WorkerPath> inputs, Optional<WorkerPath> output, Optional<Integer> demanded) {
    for (Set<String> named = Set.of(); folders.isEmpty() || !folders.containsAll(named); ) {
      named.forEach(folder -> await(folder, true, cancellation));
      folders = awaitAll(demanded);
      node.openOutputs()
          .recover(this, Stream.concat(inputs.stream(), output.stream()).toList(), cancellation);
      Map<WorkerPath, List<Listing>> found = new LinkedHashMap<>();
      inputs.forEach(
          path ->
              found.put(
                  path,
                  askAll(folder -> new FolderCall.ListFiles(path), Listing.class, cancellation)));
      named =
          found.values().stream()
              .flatMap(List::stream)
              .flatMap(Listing::namedWorkers)
              .collect(Collectors.toCollection(TreeSet::new));
      if (folders.containsAll(named)) {
        found.forEach((path, ofWorkers) -> listings.put(path, Listing.join(path, ofWorkers)));
      }
    }
    return this;
  }

  /** The workers that it waits for, or will have to. */
  public List<String> away() {
    return (waits && folders.isEmpty() ? known.all().stream() : folders.stream())
        .filter(folder -> known.nodeOf(folder) == null)
        .toList();
  }

  @Override
  public Listing list(WorkerPath path) {
    return requireNonNull(listings.get(path));
  }

  @Override
  public void read(SharedFile file, long from, long to, ByteSink sink) {
    access.read(file, from, to, sink, cancellation);
  }

  @Override
  public synchronized boolean hasGrown(SharedFile file) {
    String folder = requireNonNull(file.folder());
    Growth last = growth.get(folder);
    long start = System.nanoTime();
    if (last == null || start - last.validUntilNanos > 0) {
      List<SharedFile> files =
          listings.values().stream()
              .flatMap(listing -> listing.entries().stream())
              .filter(entry -> entry.manifest() == null)
              .map(entry -> entry.files().get(0))
              .filter(each -> folder.equals(each.folder()))
              .toList();
      String[] grown = (String[]) ask(folder, new FolderCall.FindGrown(files), cancellation);
      long end = System.nanoTime();
      last = new Growth(Set.copyOf(Arrays.asList(grown)), end + 4 * (end - start) + GROWTH_NANOS);
      growth.put(folder, last);
    }
    return last.paths.contains(file.path());
  }

  @Override
  public List<String> folders() {
    return folders;
  }

  @Override
  public Object ask(String folder, FolderCall call, Cancellation stop) {
    return access.ask(folder, call, stop);
  }

  @Override
  public void tellAll(FolderCall call) {
    long start = System.nanoTime();
    ParallelLoop.onNewThreads(folders.size())
        .forEach(
            folders.size(),
            i -> {
              String folder = folders.get(i);
              try {
                ask(
                    folder,
                    call,
                    new Cancellation(
                        () ->
                            known.nodeOf(folder) == null
                                || System.nanoTime() - start > DROP_TIME.toNanos()));
              } catch (SortException leftToNextJob) {
                // See OpenOutputs.
              }
            });
  }

  @Override
  public OpenOutputs outputs() {
    return node.openOutputs();
  }

  @Override
  public String await(String folder, boolean afresh, Cancellation stop) {
    return poll(() -> Optional.ofNullable(known.nodeOf(folder)), stop)
        .orElseThrow(
            () ->
                known.all().contains(folder)
                    ? node.recovery().away(folder)
                    : SortException.cluster(
                        "the job needs the files of worker "
                            + folder
                            + ", which has been retired or has not joined; start that worker again"));
  }

  @Override
  public boolean hasLeft(String name) {
    return !known.isPresent(name);
  }

  /** A worker that is retired meanwhile is no longer waited for. */
  private List<String> awaitAll(Optional<Integer> demanded) {
    waits = true;
    Supplier<Optional<List<String>>> ready =
        () -> {
          List<String> all = List.copyOf(known.all());
          return all.size() >= demanded.orElse(1)
                  && all.stream().allMatch(folder -> known.nodeOf(folder) != null)
              ? Optional.of(all)
              : Optional.empty();
        };
    List<String> all = poll(ready, cancellation).orElseGet(() -> List.copyOf(known.all()));
    for (String folder : all) {
      if (known.nodeOf(folder) == null) {
        throw node.recovery().away(folder);
      }
    }
    if (all.isEmpty()) {
      throw SortException.cluster(
          "no worker has a folder of its own; start them with 'shardsort worker --local-dir DIR'");
    }
    if (demanded.orElse(all.size()) != all.size()) {
      throw SortException.cluster(
          "--workers is "
              + demanded.orElseThrow()
              + ", but the workers that have a --local-dir are "
              + all.size()
              + ": "
              + String.join(", ", all));
    }
    return all;
  }

  /** Empty if there is no result within the coordinator's {@code --worker-wait}. */
  private <T> Optional<T> poll(Supplier<Optional<T>> result, Cancellation stop) {
    long start = node.clock().nanos();
    Optional<T> found = result.get();
    for (;
        found.isEmpty() && node.clock().since(start).toSeconds() < node.recovery().waitTicks();
        found = result.get()) {
      stop.sleep(POLL);
    }
    return found;
  }
}
