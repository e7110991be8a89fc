package dev.shardsort.intake;

import dev.shardsort.io.Source;
import dev.shardsort.storage.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A source with a preamble, which is not looked at until it is needed: there may be thousands. */
final class Body implements Source {
  /** The peeked source, and the size of its preamble. */
  record Parts(Source source, int preambleBytes) {}

  private final String name;
  private final Supplier<Parts> opener;
  private @Nullable Parts parts;

  Body(String name, Supplier<Parts> opener) {
    this.name = name;
    this.opener = opener;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public InputStream open() throws IOException {
    Parts used = parts();
    // A source is read once, so the head that it holds can go with its stream.
    parts = new Parts(new Source.OfStream(name, InputStream.nullInputStream()), used.preambleBytes);
    return used.source.open();
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return parts().source.inPlace();
  }

  @Override
  public int preambleBytes() {
    return parts().preambleBytes;
  }

  private Parts parts() {
    if (parts == null) {
      parts = opener.get();
    }
    return parts;
  }
}
