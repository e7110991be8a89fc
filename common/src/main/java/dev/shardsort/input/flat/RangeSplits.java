package dev.shardsort.input.flat;

import dev.shardsort.compress.Compression;
import dev.shardsort.input.InputSize;
import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.OwnerRuns;
import dev.shardsort.input.Scan;
import dev.shardsort.input.Source;
import dev.shardsort.input.SplitConsumer;
import dev.shardsort.input.SplitSource;
import dev.shardsort.input.Spooler;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.prefetch.RangeSequence;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Inputs that are joined, and cut into ranges that any node can read. A first input that takes time
 * to come, as a pipe, an archive or an upload does, is cut while it arrives.
 */
final class RangeSplits implements SplitSource {
  /** Enough to judge the records' size by. A smaller input is not worth a thread. */
  private static final long FIRST_LOOK_BYTES = 1 << 20;

  /** A look for repeats reads no more than this. */
  private static final long PREVIEW_BYTES = 8 << 20;

  private final FlatInput input;
  private final SortSpec spec;
  private final JobResources resources;
  private final JoinedInput joined;

  /** The lines of the splits so far, if positions are lines. */
  private long lines;

  private boolean isLoaded;

  /** For distant bytes: each split's reader, by where it starts. */
  private final Map<Long, Supplier<ByteSource>> fetchedAhead = new ConcurrentHashMap<>();

  RangeSplits(FlatInput input, SortSpec spec, JobResources resources) {
    this.input = input;
    this.spec = spec;
    this.resources = resources;
    this.joined = new JoinedInput(spec.format(), resources);
  }

  @Override
  public void split(Optional<InputWorkers> workers, SplitConsumer splits) {
    EarlyCuts early = new EarlyCuts(splits);
    load(workers, early);
    if (early.start == null && joined.length() >= PREVIEW_BYTES && !joined.hasDistantBytes()) {
      splits.preview(() -> readerOfStart(joined));
    }
    int count =
        splits.splitCount(InputSize.of(spec.format(), joined.slice(early.end, joined.length())));
    OwnerRuns owners = new OwnerRuns(joined);
    long[] boundaries =
        splits.isExact()
            ? joined.scanner().cut(early.end, joined.length(), count)
            : joined
                .scanner()
                .cut(
                    early.end,
                    joined.length(),
                    count,
                    owners.bordersWithin(early.end, joined.length()));
    if (workers.isEmpty() && joined.hasDistantBytes()) {
      fetchAhead(boundaries);
    }
    between(boundaries, owners, workers).forEach(splits::accept);
  }

  @Override
  public List<InputSplit> eachInput(Optional<InputWorkers> workers) {
    load(workers, JoinedInput.EarlyReader.NONE);
    return between(joined.sourceBoundaries(), new OwnerRuns(joined), workers);
  }

  @Override
  public Optional<List<List<InputSplit>>> cutRuns(
      InputWorkers workers, boolean byGroups, LongUnaryOperator buckets) {
    return spec.ordering().layout().carriesPosition()
        ? Optional.empty()
        : new RunCutter(joined, spec.ordering(), workers).cut(byGroups, buckets);
  }

  @Override
  public OptionalLong recordBytes() {
    return OptionalLong.of(joined.length());
  }

  @Override
  public ByteSource forRange(long from, long to) {
    Supplier<ByteSource> ahead = from < to ? fetchedAhead.remove(from) : null;
    return ahead != null ? ahead.get() : joined.soFar();
  }

  @Override
  public Optional<ByteSource> sharedBytes() {
    return Optional.of(joined.soFar());
  }

  @Override
  public String describe(long place) {
    return joined.describe(place);
  }

  @Override
  public Optional<String> tornInput() {
    return joined.withTornRecord().map(Source::name);
  }

  @Override
  public void checkAccountedFor(ReadStatistics read) {
    input.detected().checkAccountedFor(read, joined.skippedBytes());
  }

  private SplitReader readerOfStart(ByteSource bytes) {
    // A reader frees what it has read, but a slice passes on no such call.
    ByteSource kept = bytes.slice(0, Math.min(PREVIEW_BYTES, bytes.length()));
    return new RangeSplit(0, spec.format().endOfWholeRecords(kept, 0), List.of(), null)
        .open(spec, (from, to) -> kept);
  }

  private void load(Optional<InputWorkers> workers, JoinedInput.EarlyReader early) {
    workers.ifPresent(joined::scanWith);
    if (!isLoaded) {
      isLoaded = true;
      input.verifyParts(workers);
      workers.ifPresent(input.detected()::unpackWith);
      joined.addAll(
          input.detected().sources(), new Spooler(spec, resources), loadingThreads(workers), early);
    }
  }

  /** Archives are decompressed side by side, if workers do that or it takes little memory. */
  private ParallelLoop loadingThreads(Optional<InputWorkers> workers) {
    if (workers.isPresent() && input.isStored()) {
      return workers.get().callers();
    }
    boolean small =
        input.detected().sources().stream()
            .allMatch(
                source ->
                    Compression.ofName(source.name())
                        .filter(Compression::hasSmallWindow)
                        .isPresent());
    return small ? resources.cores() : ParallelLoop.SEQUENTIAL;
  }

  private List<InputSplit> between(
      long[] boundaries, OwnerRuns owners, Optional<InputWorkers> workers) {
    NavigableSet<Long> breaks = new TreeSet<>();
    for (long start : joined.sourceBoundaries()) {
      if (start > boundaries[0] && spec.format().continuesRecord(joined, start)) {
        breaks.add(start);
      }
    }
    long[] counts = countLines(boundaries);
    List<InputSplit> splits = new ArrayList<>();
    for (int k = 1; k < boundaries.length; k++) {
      long from = boundaries[k - 1];
      long to = boundaries[k];
      String owner = from < to ? owners.ownerAt((from + to) / 2) : null;
      splits.add(
          new RangeSplit(
              from,
              to,
              new ArrayList<>(breaks.subSet(from, false, to, false)),
              owner == null && workers.isPresent() && from < to
                  ? workers.get().holderOf((from + to) / 2)
                  : owner,
              lines));
      lines += counts[k - 1];
    }
    return splits;
  }

  private long[] countLines(long[] boundaries) {
    long[] counts = new long[boundaries.length - 1];
    if (spec.ordering().layout().countsLines()) {
      InputScanner scanner = joined.scanner();
      (scanner.threads().threads() > 1 ? scanner.threads() : resources.cores())
          .forEach(
              counts.length - 1,
              k -> counts[k] = scanner.countLines(boundaries[k], boundaries[k + 1]));
    }
    return counts;
  }

  /** Opening one split starts fetching those after it. */
  private void fetchAhead(long[] boundaries) {
    Prefetcher prefetcher = resources.prefetcher();
    RangeSequence ranges =
        new RangeSequence(
            prefetcher,
            boundaries.length - 1,
            k -> prefetcher.open(joined, boundaries[k], boundaries[k + 1]).expect(Long.MAX_VALUE));
    IntStream.range(0, boundaries.length - 1)
        .forEach(k -> fetchedAhead.put(boundaries[k], () -> ranges.take(k)));
  }

  private final class EarlyCuts implements JoinedInput.EarlyReader {
    private final SplitConsumer splits;
    private @Nullable InputSize start;
    private long nextCut = FIRST_LOOK_BYTES;
    private long end;

    EarlyCuts(SplitConsumer splits) {
      this.splits = splits;
    }

    @Override
    public void arrived(ByteSource bytes) {
      if (start == null && bytes.length() >= nextCut) {
        start = InputSize.of(spec.format(), bytes);
        splits.preview(() -> readerOfStart(bytes));
        nextCut = splits.nextSplitBytes(start, 0).orElse(Long.MAX_VALUE);
      }
      while (start != null && bytes.length() >= nextCut) {
        long to = spec.format().endOfWholeRecords(bytes.slice(0, nextCut), end);
        if (to > end) {
          InputSplit split = new RangeSplit(end, to, List.of(), null, lines);
          if (spec.ordering().layout().countsLines()) {
            lines += new Scan.LineCount(end, to).run(spec.format(), bytes)[0];
          }
          splits.accept(split);
          end = to;
        }
        // A record that does not end is searched again only when it has doubled.
        nextCut += Math.max(splits.nextSplitBytes(start, end).orElseThrow(), nextCut - end);
      }
    }

    @Override
    public long end() {
      return end;
    }
  }
}
