package dev.shardsort.input;

import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.prefetch.RangeSequence;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An object or a worker's file, of several that are read in order. Opening it starts fetching those
 * after it.
 */
public final class DistantSource implements Source {
  private final StoredFile object;
  private final String folder;
  private final int index;
  private final List<Pass> passes;
  private int opened;

  private DistantSource(StoredFile object, String folder, int index, List<Pass> passes) {
    this.folder = folder;
    this.object = object;
    this.index = index;
    this.passes = passes;
  }

  /** {@code folder} gives each one's {@link Source#folder}. */
  public static List<Source> of(
      List<StoredFile> objects, Function<StoredFile, String> folder, Prefetcher prefetcher) {
    // An object is opened for a look at its start, and perhaps again to be read.
    List<Pass> passes = List.of(new Pass(objects, prefetcher), new Pass(objects, prefetcher));
    return IntStream.range(0, objects.size())
        .<Source>mapToObj(
            i -> new DistantSource(objects.get(i), folder.apply(objects.get(i)), i, passes))
        .toList();
  }

  StoredFile object() {
    return object;
  }

  @Override
  public String name() {
    return object.name();
  }

  @Override
  public synchronized InputStream open() {
    return passes.get(Math.min(opened++, 1)).open(index);
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return Optional.of(object);
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }

  @Override
  public boolean isObject(S3Name name) {
    return object instanceof InputObject stored && stored.version().name().isWithin(name);
  }

  @Override
  public String folder() {
    return folder;
  }

  @Override
  public boolean hasGrown() {
    return object.hasGrown();
  }

  /** Of each object it fetches as much ahead as was read of one before. */
  private static final class Pass {
    private static final long MIN_BYTES = 1 << 16;
    private static final long MAX_BYTES = 4 << 20;

    private final RangeSequence ranges;
    private volatile long expectedBytes = MIN_BYTES;

    Pass(List<StoredFile> objects, Prefetcher prefetcher) {
      this.ranges =
          new RangeSequence(
              prefetcher,
              objects.size(),
              i -> prefetcher.open(objects.get(i)).expect(expectedBytes));
    }

    InputStream open(int index) {
      PrefetchedRange range = ranges.take(index);
      return new FilterInputStream(new ByteSourceStream(range)) {
        @Override
        public void close() {
          // Objects that are read whole differ in size, so there is a margin.
          long read = range.readBytes() == range.length() ? 2 * range.length() : range.readBytes();
          expectedBytes = Math.min(MAX_BYTES, Math.max(expectedBytes, read));
          range.close();
        }
      };
    }
  }
}
