package dev.shardsort.input.detect;

import static java.util.Objects.requireNonNull;

import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.compress.Compression;
import dev.shardsort.support.compress.WindowLimit;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A source, decompressed if need be, whose first bytes have been read and will be read again. */
final class PeekedSource implements Source {
  private final Source source;
  private final byte[] prefix;
  private final boolean whole;
  private final Optional<ByteSource> inPlace;
  private final @Nullable InputStream rest;

  /**
   * Without a limit nothing is decompressed. A pipe stays open until it is read; a file is opened
   * again.
   */
  PeekedSource(Source source, int prefixBytes, @Nullable WindowLimit windowLimit) {
    boolean decompresses = windowLimit != null;
    this.source = source;
    try {
      Optional<ByteSource> direct = source.inPlace();
      InputStream stream = source.open();
      byte[] magic = stream.readNBytes(Compression.MAGIC_BYTES);
      stream = new SequenceInputStream(new ByteArrayInputStream(magic), stream);
      Optional<Compression> codec = decompresses ? Compression.ofContent(magic) : Optional.empty();
      stream =
          codec.isPresent()
              ? codec.get().decompressing(stream, requireNonNull(windowLimit))
              : stream;
      prefix = stream.readNBytes(prefixBytes);
      whole = prefix.length < prefixBytes;
      inPlace = codec.isPresent() ? Optional.empty() : direct;
      if (whole || inPlace.isPresent()) {
        stream.close();
      }
      rest = whole || inPlace.isPresent() ? null : stream;
      // Too little is left to recognise, so the name must tell.
      if (decompresses
          && magic.length > 0
          && magic.length < Compression.MAGIC_BYTES
          && Compression.ofName(name()).isPresent()) {
        throw new EOFException("the archive is cut off");
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  byte[] prefix() {
    return prefix;
  }

  /** Whether the prefix is all that there is. */
  boolean isWhole() {
    return whole;
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return inPlace;
  }

  @Override
  public boolean hasGrown() {
    return source.hasGrown();
  }

  @Override
  public InputStream open() throws IOException {
    if (inPlace.isPresent()) {
      return source.open();
    }
    InputStream start = new ByteArrayInputStream(prefix);
    return rest == null ? start : new SequenceInputStream(start, rest);
  }

  /** The same bytes, without holding the prefix where they can be read again. */
  Source withoutPrefix() {
    return inPlace.isPresent() ? source : this;
  }
}
