package dev.shardsort.input.detect;

import dev.shardsort.input.DerivedSource;
import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A source with a preamble, which is not looked at until it is needed: there may be thousands. */
final class LazySource extends DerivedSource {
  /**
   * A source that has been looked at. Its content is asked for once, when it is about to be read.
   */
  record Opened(Supplier<Source> content, int preambleBytes) {}

  private @Nullable Supplier<Opened> opener;
  private Source content;
  private int preambleBytes;
  private Optional<ByteSource> inPlace = Optional.empty();
  private long streamedBytes;
  private boolean streaming;

  LazySource(Source original, Supplier<Opened> opener) {
    super(original);
    this.opener = opener;
    this.content = original;
  }

  @Override
  public InputStream open() throws IOException {
    Source used = content();
    // A source is read once, so the prefix that it holds can go with its stream.
    content = new Source.OfStream(name(), InputStream.nullInputStream());
    inPlace = used.inPlace();
    streaming = true;
    return new FilterInputStream(used.open()) {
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
    inPlace = content().inPlace();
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
    content();
    return preambleBytes;
  }

  private Source content() {
    if (opener != null) {
      Opened opened = opener.get();
      opener = null;
      content = opened.content.get();
      preambleBytes = opened.preambleBytes;
    }
    return content;
  }
}
