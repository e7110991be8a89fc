package dev.shardsort.input.detect;

import dev.shardsort.compress.Archive;
import dev.shardsort.compress.Compression;
import dev.shardsort.input.DerivedSource;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.support.bytes.ByteSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A source, decompressed if need be, whose first bytes have been read and will be read again. */
final class PeekedSource extends DerivedSource {
  private final byte[] prefix;
  private final boolean whole;
  private final Optional<ByteSource> inPlace;
  private final Optional<Archive> archive;
  private final @Nullable InputStream rest;
  private MemoryPool.@Nullable Reservation held;

  /** Returns the stream decompressed, or the very same stream. */
  @FunctionalInterface
  interface Decoder {
    InputStream decode(byte[] magic, InputStream stream) throws IOException;
  }

  /** Reads the bytes as they are. A pipe stays open until it is read; a file is opened again. */
  PeekedSource(Source source, int prefixBytes) {
    this(source, prefixBytes, (magic, stream) -> stream);
  }

  PeekedSource(Source source, int prefixBytes, Decoder decoder) {
    super(source);
    try {
      Optional<ByteSource> direct = source.inPlace();
      InputStream opened = source.open();
      byte[] magic = opened.readNBytes(Compression.MAGIC_BYTES);
      InputStream raw = new SequenceInputStream(new ByteArrayInputStream(magic), opened);
      InputStream stream = decoder.decode(magic, raw);
      prefix = stream.readNBytes(prefixBytes);
      whole = prefix.length < prefixBytes;
      inPlace = stream == raw ? direct : Optional.empty();
      archive =
          stream != raw
              ? direct.map(
                  packed -> new Archive(name(), Compression.ofContent(magic).orElseThrow(), packed))
              : source instanceof PeekedSource earlier ? earlier.archive : Optional.empty();
      if (whole || inPlace.isPresent()) {
        stream.close();
      }
      rest = whole || inPlace.isPresent() ? null : stream;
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
  public Optional<ByteSource> inPlace() {
    return inPlace;
  }

  @Override
  public InputStream open() throws IOException {
    if (inPlace.isPresent()) {
      return source.open();
    }
    InputStream start = new Prefix(prefix, held);
    return rest == null ? start : new SequenceInputStream(start, rest);
  }

  /** The source to sort. It keeps the prefix in memory only if that cannot be read again. */
  Source withoutPrefix(Archive.Unpacker unpacker, MemoryPool pool) {
    Optional<ByteSource> content = whole ? Optional.empty() : archive.flatMap(unpacker::unpack);
    if (content.isEmpty() && inPlace.isPresent()) {
      return source;
    }
    if (content.isEmpty()) {
      held = pool.reserve("open inputs", MemoryPool.Region.GENERAL).grow(prefix.length);
      return this;
    }
    close();
    return new OfBytes(name(), content.get());
  }

  /** For a source that will not be read on. */
  void close() {
    try {
      if (rest != null) {
        rest.close();
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Gives its memory back when it has been read. It is static, so that the array goes with it. */
  private static final class Prefix extends ByteArrayInputStream {
    private final MemoryPool.@Nullable Reservation memory;

    Prefix(byte[] bytes, MemoryPool.@Nullable Reservation memory) {
      super(bytes);
      this.memory = memory;
    }

    @Override
    public void close() {
      if (memory != null) {
        memory.close();
      }
    }
  }
}
