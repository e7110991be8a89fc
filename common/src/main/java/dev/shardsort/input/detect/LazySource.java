package dev.shardsort.input.detect;

import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A source with a preamble, which is not looked at until it is needed: there may be thousands. */
final class LazySource implements Source {
  /** The peeked source, and the size of its preamble. */
  record Opened(Source source, int preambleBytes) {}

  private final Source original;
  private final Supplier<Opened> opener;
  private @Nullable Opened opened;
  private Optional<ByteSource> inPlace = Optional.empty();
  private long streamedBytes;
  private boolean streaming;

  LazySource(Source original, Supplier<Opened> opener) {
    this.original = original;
    this.opener = opener;
  }

  @Override
  public String name() {
    return original.name();
  }

  @Override
  public boolean hasGrown() {
    return original.hasGrown();
  }

  @Override
  public InputStream open() throws IOException {
    Opened used = opened();
    // A source is read once, so the prefix that it holds can go with its stream.
    opened =
        new Opened(new Source.OfStream(name(), InputStream.nullInputStream()), used.preambleBytes);
    inPlace = used.source.inPlace();
    streaming = true;
    return new FilterInputStream(used.source.open()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int read = in.read(target, offset, length);
        streamedBytes += Math.max(0, read);
        streaming = read >= 0;
        return read;
      }
    };
  }

  @Override
  public Optional<ByteSource> inPlace() {
    inPlace = opened().source.inPlace();
    return inPlace;
  }

  /** Whether its stream, if it was opened as one, has come to its end. */
  boolean wasReadWhole() {
    return !streaming;
  }

  /**
   * Once it has been read: the size of the file, or of all that came out of the pipe or archive.
   */
  long contentBytes() {
    return inPlace.isPresent() ? inPlace.get().length() : streamedBytes;
  }

  @Override
  public int preambleBytes() {
    return opened().preambleBytes;
  }

  private Opened opened() {
    if (opened == null) {
      opened = opener.get();
    }
    return opened;
  }
}
