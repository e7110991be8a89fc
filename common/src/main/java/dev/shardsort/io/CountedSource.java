package dev.shardsort.io;

import dev.shardsort.report.Meter;
import dev.shardsort.storage.ByteSource;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** A source that tells how many of its bytes have been read as a stream. */
public record CountedSource(Source source, LongConsumer counter) implements Source {
  /**
   * Begins the stage of reading some sources. Any that cannot be read is refused now, before
   * another has been consumed.
   */
  public static List<Source> all(List<Source> sources, Meter meter, String phase) {
    long totalBytes = 0;
    boolean known = true;
    for (Source source : sources) {
      Optional<InputFile> file =
          source instanceof Source.OfPath named
              ? Optional.of(InputFile.of(named))
              : Optional.empty();
      totalBytes += file.map(InputFile::length).orElse(0L);
      known &= file.isPresent() && file.get().isRegular();
    }
    LongConsumer counter = meter.count(phase, known ? totalBytes : 0);
    return sources.stream().<Source>map(source -> new CountedSource(source, counter)).toList();
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public InputStream open() throws IOException {
    return new FilterInputStream(source.open()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int read = in.read(target, offset, length);
        counter.accept(Math.max(0, read));
        return read;
      }
    };
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return source.inPlace();
  }

  @Override
  public int preambleBytes() {
    return source.preambleBytes();
  }
}
