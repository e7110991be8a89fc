package dev.shardsort.input;

import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.support.progress.Progress;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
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
      } else if (source instanceof ObjectSource stored) {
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
    return new FilterInputStream(
        source instanceof OfPath named ? file(named).open() : source.open()) {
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

  /** Whether it is objects or regular files, which another process could open too. */
  public boolean isStored() {
    return source instanceof PartsSource
        || source instanceof ObjectSource
        || (source instanceof OfPath && source.isRepeatable());
  }

  /** If it is a folder of parts: see {@link PartsSource#verify}. */
  public void verifyParts(Supplier<ParallelLoop> threads, ToIntFunction<StoredFile> checksums) {
    if (source instanceof PartsSource parts) {
      parts.verify(threads.get(), checksums);
    }
  }

  /** For a file that the output replaces: there, what was appended would be lost. */
  public synchronized void checkUnchanged() {
    StoredFile stored = source instanceof ObjectSource named ? named.object() : file;
    if (stored != null && !stored.isUnchanged()) {
      throw stored.changed();
    }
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
