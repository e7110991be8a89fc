package dev.shardsort.input.detect;

import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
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
    return used.source.open();
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return opened().source.inPlace();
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
