package dev.shardsort.input;

import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.progress.Progress;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A source as one job reads it. It counts what its stream yields, and reads a file as it stood when
 * the job first touched it.
 */
public final class JobSource extends DerivedSource {
  /** A table's pipes are kept up to this size together, so that they can be read again. */
  private static final long MAX_COPIED_BYTES = 4 << 20;

  private final AtomicLong roomForCopies;
  private final LongConsumer counter;
  private @Nullable InputFile file;
  private boolean growing;

  /** A pipe whose first bytes have been looked at, from its start. */
  private @Nullable InputStream begun;

  /** All that a pipe has given, while that is little. */
  private @Nullable ByteArrayOutputStream copy;

  private boolean copyIsWhole;

  private JobSource(Source source, LongConsumer counter, AtomicLong roomForCopies) {
    super(source);
    this.roomForCopies = roomForCopies;
    this.copy =
        roomForCopies.get() > 0 && !source.isRepeatable() ? new ByteArrayOutputStream() : null;
    this.counter = counter;
  }

  /**
   * Starts the stage of reading some sources. Any that cannot be read is refused now, before
   * another has been consumed. Those of a table may have to be read again, if detection guesses
   * wrongly.
   */
  public static List<JobSource> all(
      List<Source> sources, boolean isTable, Progress progress, String phase) {
    AtomicLong roomForCopies = new AtomicLong(isTable ? MAX_COPIED_BYTES : 0);
    long totalBytes = 0;
    boolean known = true;
    for (Source source : sources) {
      if (source instanceof OfPath named) {
        InputFile file = InputFile.of(named);
        totalBytes += file.length();
        known &= file.isRegular();
      } else if (source instanceof DistantSource stored) {
        totalBytes += stored.object().length();
      } else {
        known = false;
      }
    }
    LongConsumer counter = progress.startCounting(phase, known ? totalBytes : 0);
    return sources.stream().map(source -> new JobSource(source, counter, roomForCopies)).toList();
  }

  @Override
  public InputStream open() throws IOException {
    if (copy != null && copyIsWhole) {
      return new ByteArrayInputStream(copy.toByteArray());
    }
    return new FilterInputStream(openOwn()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int read = in.read(target, offset, length);
        counter.accept(Math.max(0, read));
        keep(target, offset, read);
        if (read < 0) {
          hasGrown();
        }
        return read;
      }
    };
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return source instanceof OfPath named
        ? Optional.<ByteSource>of(file(named)).filter(any -> file(named).hasTrueSize())
        : source.inPlace();
  }

  @Override
  public synchronized boolean hasGrown() {
    growing |= file != null ? file.hasGrown() : source.hasGrown();
    return growing;
  }

  @Override
  public boolean isFile(Optional<Path> path) {
    return source.isFile(path);
  }

  @Override
  public synchronized boolean isRepeatable() {
    return (copy != null && copyIsWhole) || source.isRepeatable();
  }

  @Override
  public long maxUnpackedBytes() {
    return source.maxUnpackedBytes();
  }

  @Override
  public boolean isObject(S3Name name) {
    return source.isObject(name);
  }

  /** Its first bytes, which stay to be read. It may wait for a pipe. */
  public synchronized byte[] start(int length) {
    try {
      if (source instanceof PartsSource || source instanceof DistantSource) {
        ByteSource first = parts().isEmpty() ? source.inPlace().orElseThrow() : parts().get(0);
        return first.toArray(0, Math.min(length, first.length()));
      }
      if (source.isRepeatable()) {
        try (InputStream in = source.open()) {
          return in.readNBytes(length);
        }
      }
      PushbackInputStream in = new PushbackInputStream(openOwn(), length);
      byte[] start = in.readNBytes(length);
      in.unread(start);
      // A terminal that has ended would wait for more if it were asked again.
      begun = start.length < length ? new ByteArrayInputStream(start) : in;
      if (start.length < length) {
        in.close();
      }
      return start;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Its files, if it is a folder of parts. */
  public List<StoredFile> parts() {
    return source instanceof PartsSource parts ? parts.files() : List.of();
  }

  /** Its files that lie in workers' own folders. */
  public List<SharedFile> workerFiles() {
    return (source instanceof DistantSource distant ? List.of(distant.object()) : parts())
        .stream()
            .filter(each -> each.owner() != null)
            .map(each -> each.share().orElseThrow())
            .toList();
  }

  @Override
  public String folder() {
    return source.folder();
  }

  /** Whether they are all objects or regular files, which another process could open too. */
  public static boolean areStored(List<JobSource> sources) {
    return sources.stream()
        .map(each -> each.source)
        .allMatch(
            own ->
                own instanceof PartsSource
                    || own instanceof DistantSource
                    || (own instanceof OfPath && own.isRepeatable()));
  }

  /** Checks the folders of parts among some sources against their manifests. */
  public static void verifyParts(
      List<JobSource> sources, Optional<InputWorkers> workers, JobResources resources) {
    for (JobSource each : sources) {
      if (each.source instanceof PartsSource parts) {
        parts.verify(workers, resources);
      }
    }
  }

  /** For a file that the output replaces: there, what was appended would be lost. */
  public synchronized void checkUnchanged() {
    StoredFile stored = source instanceof DistantSource named ? named.object() : file;
    if (stored != null && !stored.isUnchanged()) {
      throw stored.changed();
    }
  }

  private InputStream openOwn() throws IOException {
    InputStream looked = begun;
    begun = null;
    return looked != null
        ? looked
        : source instanceof OfPath named ? file(named).open() : source.open();
  }

  private synchronized void keep(byte[] bytes, int offset, int read) {
    copyIsWhole = read < 0;
    if (copy != null && read > 0) {
      copy.write(bytes, offset, read);
      copy = roomForCopies.addAndGet(-read) >= 0 ? copy : null;
    }
  }

  private synchronized InputFile file(OfPath named) {
    if (file == null) {
      file = InputFile.watched(named);
    }
    return file;
  }
}
