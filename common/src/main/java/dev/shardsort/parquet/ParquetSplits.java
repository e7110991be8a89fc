package dev.shardsort.parquet;

import dev.shardsort.SortException;
import dev.shardsort.input.InputSize;
import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.SplitConsumer;
import dev.shardsort.input.SplitSource;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.read.ParquetSplit;
import dev.shardsort.parquet.read.RowRange;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.bytes.Bisection;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The row groups of all files as splits. Small ones share a split, and large ones are cut. */
final class ParquetSplits implements SplitSource {
  /** A range of about this size fits one batch, yet is large beside its pages. */
  private static final long RANGE_BYTES = 16 << 20;

  private final List<JobSource> sources;
  private final List<Column> columns;

  private final JobResources resources;
  private final JoinedBytes joined = new JoinedBytes(List.of());
  private final List<Entry> groups = new ArrayList<>();
  private long rows;
  private long expectedBytes;

  /**
   * @param fileRows the rows of its file before it
   */
  private record Entry(RowRange.Group group, ParquetFile file, long fileRows, long expectedBytes) {
    @Nullable String owner() {
      return file.bytes().ownerAt(0);
    }

    long bytesOf(RowRange range) {
      return (long)
          ((double) expectedBytes * (double) (range.to() - range.from()) / (double) group.rows());
    }
  }

  ParquetSplits(
      List<JobSource> sources,
      List<FileSummary> files,
      Function<FileSummary, RowRange.ColumnMap> maps,
      List<Column> columns,
      JobResources resources) {
    this.sources = sources;
    this.columns = columns;

    this.resources = resources;
    for (FileSummary file : files) {
      joined.add(file.file().bytes());
      RowRange.ColumnMap map = maps.apply(file);
      long first = rows;
      for (FileSummary.Group group : file.groups()) {
        groups.add(
            new Entry(
                new RowRange.Group(
                    rows,
                    group.rows(),
                    file.file().start(),
                    file.dataEnd(),
                    group.pages(),
                    group.metadata(),
                    map),
                file.file(),
                rows - first,
                group.expectedBytes()));
        rows += group.rows();
        expectedBytes =
            Math.min(FileSummary.MAX_ROWS << Byte.SIZE, expectedBytes + group.expectedBytes());
      }
      if (rows > FileSummary.MAX_ROWS) {
        throw SortException.input(
            "the inputs claim more rows than the limit of " + FileSummary.MAX_ROWS);
      }
    }
  }

  @Override
  public void split(Optional<InputWorkers> workers, SplitConsumer splits) {
    JobSource.verifyParts(sources, workers, resources);
    int count =
        splits.splitCount(
            new InputSize(
                expectedBytes,
                Math.max(1, expectedBytes / Math.max(1, rows)),
                InputSize.isDistant(joined)));
    if (splits.isExact() || rows == 0) {
      for (int k = 0; k < count; k++) {
        splits.accept(between(Proportion.of(rows, k, count), Proportion.of(rows, k + 1L, count)));
      }
      return;
    }
    long splitBytes = expectedBytes / count;
    List<RowRange> ranges = new ArrayList<>();
    long bytes = 0;
    for (int g = 0; g < groups.size(); g++) {
      Entry entry = groups.get(g);
      boolean endsRun =
          g == groups.size() - 1 || !Objects.equals(entry.owner(), groups.get(g + 1).owner());
      for (RowRange range : rangesOf(entry, splitBytes)) {
        ranges.add(range);
        bytes += entry.bytesOf(range);
        if (bytes >= splitBytes - splitBytes / 8 || (endsRun && range.to() == entry.group.rows())) {
          splits.accept(new ParquetSplit(ranges, bytes, entry.owner()));
          ranges = new ArrayList<>();
          bytes = 0;
        }
      }
    }
  }

  @Override
  public List<InputSplit> eachInput(Optional<InputWorkers> workers) {
    JobSource.verifyParts(sources, workers, resources);
    long[] ends = new long[sources.size()];
    groups.forEach(entry -> ends[entry.file.source()] += entry.group.rows());
    Arrays.parallelPrefix(ends, Long::sum);
    return IntStream.range(0, ends.length)
        .mapToObj(i -> between(i == 0 ? 0 : ends[i - 1], ends[i]))
        .toList();
  }

  @Override
  public OptionalLong recordBytes() {
    return OptionalLong.of(expectedBytes);
  }

  @Override
  public ByteSource forRange(long from, long to) {
    return resources.prefetcher().open(joined, from, to).expect(to - from);
  }

  @Override
  public Optional<ByteSource> sharedBytes() {
    return Optional.of(joined);
  }

  @Override
  public String describe(long place) {
    return groups.get(groupAt(place)).file.name() + ", row " + rowOf(place);
  }

  /** The number, from 1, that a row has in its file. */
  long rowOf(long place) {
    Entry entry = groups.get(groupAt(place));
    return entry.fileRows + place - entry.group.firstPlace() + 1;
  }

  @Override
  public Optional<String> tornInput() {
    return Optional.empty();
  }

  @Override
  public void checkAccountedFor(ReadStatistics read) {
    if (read.records().records() != rows) {
      throw new SortException(
          SortException.Kind.INTERNAL,
          "internal error: the inputs have "
              + rows
              + " rows, but "
              + read.records().records()
              + " were read");
    }
    // Bytes that are appended to a Parquet file make it another.
    sources.stream().filter(JobSource::hasGrown).forEach(JobSource::checkUnchanged);
  }

  /** Searching a distant row group would take a request for each page. */
  private List<RowRange> rangesOf(Entry entry, long splitBytes) {
    long rangeBytes = Math.max(splitBytes, RANGE_BYTES);
    long wanted = Math.min(entry.group.rows(), (entry.expectedBytes + rangeBytes / 2) / rangeBytes);
    try {
      if (wanted > 1 && !InputSize.isDistant(entry.file.bytes())) {
        return RowGroupCutter.cut(entry.group, wanted, columns, joined);
      }
    } catch (ParquetException damaged) {
      // Its reader will find the damage too, and can name the column.
    }
    return List.of(RowRange.all(entry.group));
  }

  private InputSplit between(long from, long to) {
    List<RowRange> ranges = new ArrayList<>();
    long bytes = 0;
    for (long place = from; place < to; ) {
      Entry entry = groups.get(groupAt(place));
      long first = entry.group.firstPlace();
      RowRange range =
          new RowRange(
              entry.group, place - first, Math.min(entry.group.rows(), to - first), List.of());
      ranges.add(range);
      bytes += entry.bytesOf(range);
      place = first + range.to();
    }
    return new ParquetSplit(
        ranges, bytes, from < to ? groups.get(groupAt((from + to) / 2)).owner() : null);
  }

  private int groupAt(long place) {
    return Bisection.countLeading(groups.size(), i -> groups.get(i).group.firstPlace() <= place)
        - 1;
  }
}
