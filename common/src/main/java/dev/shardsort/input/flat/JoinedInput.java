package dev.shardsort.input.flat;

import static java.util.Objects.requireNonNull;

import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.Scan;
import dev.shardsort.input.Source;
import dev.shardsort.input.Spooler;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.S3Objects;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.Extent;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * All inputs of a job as one sequence of whole records. Regular files are read in place. Pipes and
 * archives are spooled to tapes.
 */
final class JoinedInput implements ByteSource {
  private final RecordFormat format;
  private final JoinedBytes records = new JoinedBytes(List.of());
  private final NavigableMap<Long, Segment> segments = new TreeMap<>();
  private final Map<Long, LineNumbers> lineNumbers = new ConcurrentHashMap<>();

  private final List<Source> unterminated = new ArrayList<>();
  private final List<Long> sourceBoundaries = new ArrayList<>(List.of(0L));
  private final JobResources resources;
  private @Nullable InputWorkers workers;
  private volatile ByteSource soFar = ByteSource.of(new byte[0]);
  private long skippedBytes;
  private boolean hasDistantBytes;

  /**
   * {@code length} of the {@code bytes} after the first {@code skip}, at {@code start} in the
   * input.
   */
  private record Segment(String name, long start, ByteSource bytes, long skip, long length) {
    long end() {
      return start + length;
    }

    long inside(long position) {
      return position - start + skip;
    }
  }

  /**
   * Where the records of a source end, what the last of them lacks, and how much of a half-written
   * one follows.
   */
  private record Ending(long position, byte[] missing, long tornBytes) {}

  /** Takes records of the first source while that is still being spooled. */
  interface EarlyReader {
    /** Takes nothing. */
    EarlyReader NONE = start -> {};

    /** Is shown the input's start each time it has grown. The last record may be cut off. */
    void arrived(ByteSource start);

    /** Where the records that it has taken end. They may have been discarded. */
    default long end() {
      return 0;
    }
  }

  /** An input with no records yet. */
  JoinedInput(RecordFormat format, JobResources resources) {
    this.resources = resources;
    this.format = format;
  }

  /**
   * Adds the sources, reading every pipe to its end. A file that grows ends with its last whole
   * record.
   */
  void addAll(List<Source> sources, Spooler spooler, ParallelLoop threads, EarlyReader early) {
    ByteSource[] contents = new ByteSource[sources.size()];
    threads.forEach(
        contents.length,
        i ->
            contents[i] =
                spooler.bytesOf(
                    sources.get(i),
                    arrived -> {
                      if (i == 0) {
                        soFar = startOf(sources.get(0), arrived);
                        early.arrived(soFar);
                      }
                    }));
    hasDistantBytes |= Arrays.stream(contents).anyMatch(ByteSource::startsInDistantPlace);
    Ending[] endings = new Ending[contents.length];
    (hasDistantBytes ? S3Objects.REQUESTS : ParallelLoop.SEQUENTIAL)
        .forEach(
            contents.length,
            i -> endings[i] = endingOf(sources.get(i), contents[i], i == 0 ? early.end() : 0));
    List<Scan.Closed> checks = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      long taken = i == 0 ? early.end() : 0;
      long start = length();
      add(sources.get(i), contents[i], endings[i]);
      sourceBoundaries.add(length());
      if (i < sources.size() - 1 && format.spansLines()) {
        checks.add(new Scan.Closed(start + taken, length()));
      }
    }
    soFar = this;
    if (!checks.isEmpty()) {
      scanner().checkAll(checks);
    }
  }

  /** Has the scans of this input done by other processes. */
  void scanWith(InputWorkers others) {
    workers = others;
  }

  boolean hasDistantBytes() {
    return hasDistantBytes;
  }

  /** What cuts this input into shards. */
  InputScanner scanner() {
    if (workers != null) {
      return new InputScanner(workers::scan, workers.callers());
    }
    return hasDistantBytes
        ? new InputScanner(
            scan -> scan.run(format, this, resources.prefetcher()), S3Objects.REQUESTS)
        : InputScanner.of(format, this, resources.cores());
  }

  /** For other threads: this input, or its start while sources are still being added. */
  ByteSource soFar() {
    return soFar;
  }

  /** Source i is from {@code result[i]} to {@code result[i + 1]}. */
  long[] sourceBoundaries() {
    return sourceBoundaries.stream().mapToLong(Long::longValue).toArray();
  }

  @Override
  public long length() {
    return records.length();
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    records.read(position, target, offset, count);
  }

  /**
   * The bytes of half-written last lines that were left out, less the line ends that were added.
   */
  long skippedBytes() {
    return skippedBytes;
  }

  @Override
  public void discard(long from, long to) {
    long first = Objects.requireNonNullElse(segments.floorKey(from), from);
    for (Segment segment : segments.subMap(first, to).values()) {
      discard(segment, Math.max(from, segment.start), Math.min(to, segment.end()));
    }
  }

  @Override
  public Extent extentAt(long position) {
    return records.extentAt(position);
  }

  /** Names a position that has not been discarded, in the user's terms. */
  String describe(long position) {
    Segment segment = requireNonNull(segments.floorEntry(position)).getValue();
    return segment.name
        + (format.hasLineNumbers()
            ? ", line " + lineOf(segment, position)
            : ", byte " + segment.inside(position));
  }

  /** A file whose last record had no end, and proves to have been still in the writing. */
  Optional<Source> withTornRecord() {
    return unterminated.stream().filter(Source::hasGrown).findFirst();
  }

  /** The first {@code taken} bytes of its records may have been discarded. */
  private Ending endingOf(Source source, ByteSource bytes, long taken) {
    int skip = source.preambleBytes();
    long footerStart = bytes.length() - source.postambleBytes();
    long end =
        Math.min(
            footerStart,
            source.hasGrown() ? format.endOfWholeRecords(bytes, skip + taken) : Long.MAX_VALUE);
    byte[] tail = bytes.toArray(Math.max(skip, end - RecordFormat.PADDING), end);
    return new Ending(
        end, format.missingEnding(source.name(), end - skip, tail), footerStart - end);
  }

  private void add(Source source, ByteSource bytes, Ending ending) {
    append(source.name(), bytes, source.preambleBytes(), ending.position);
    append(source.name(), ByteSource.of(ending.missing), 0, ending.missing.length);
    skippedBytes += ending.tornBytes - ending.missing.length;
    if (ending.missing.length > 0) {
      unterminated.add(source);
    }
  }

  private long lineOf(Segment segment, long position) {
    return (workers == null && !hasDistantBytes) || segment.bytes instanceof Tape
        ? lineNumbers(segment).lineOf(segment.inside(position))
        : lineNumbers(segment).lineOf(segment.skip) + scanner().countLines(segment.start, position);
  }

  private void discard(Segment segment, long from, long to) {
    if (format.hasLineNumbers()) {
      lineNumbers(segment).keep(segment.inside(from), segment.inside(to));
    }
    segment.bytes.discard(segment.inside(from), segment.inside(to));
  }

  /**
   * What has come of the first source, less a page: its last bytes will be needed to see how it
   * ends.
   */
  private ByteSource startOf(Source source, ByteSource arrived) {
    int skip = source.preambleBytes();
    Segment segment =
        new Segment(
            source.name(),
            0,
            arrived,
            skip,
            Math.max(0, arrived.length() - PageStore.PAGE_BYTES - skip));
    return new ByteSource() {
      @Override
      public long length() {
        return segment.length;
      }

      @Override
      public void read(long position, byte[] target, int offset, int count) {
        arrived.read(segment.inside(position), target, offset, count);
      }

      @Override
      public void discard(long from, long to) {
        JoinedInput.this.discard(segment, from, to);
      }
    };
  }

  private LineNumbers lineNumbers(Segment segment) {
    return lineNumbers.computeIfAbsent(
        segment.start, start -> new LineNumbers(segment.bytes, format));
  }

  private void append(String name, ByteSource bytes, long from, long to) {
    if (to > from) {
      segments.put(length(), new Segment(name, length(), bytes, from, to - from));
      records.add(bytes.slice(from, to));
    }
  }
}
