package dev.shardsort.input;

import dev.shardsort.support.bytes.ByteSource;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.LongConsumer;

/** A source that tells a counter the size of each read from its stream. */
record CountingSource(Source source, LongConsumer counter) implements Source {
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
