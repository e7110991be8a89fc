package dev.shardsort.intake;

import dev.shardsort.compress.Codec;
import dev.shardsort.io.Source;
import dev.shardsort.storage.ByteSource;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A source, decompressed if need be, whose first bytes have been read and will be read again. */
final class Peeked implements Source {
  private final Source source;
  private final byte[] head;
  private final boolean whole;
  private final Optional<ByteSource> inPlace;
  private final @Nullable InputStream rest;

  /** A pipe stays open until it is read; a file is opened again. */
  Peeked(Source source, int headBytes, boolean decompresses) {
    this.source = source;
    try {
      Optional<ByteSource> direct = source.inPlace();
      InputStream stream = source.open();
      byte[] magic = stream.readNBytes(Codec.MAGIC_BYTES);
      stream = new SequenceInputStream(new ByteArrayInputStream(magic), stream);
      Optional<Codec> codec = decompresses ? Codec.ofContent(magic) : Optional.empty();
      stream = codec.isPresent() ? codec.get().decompressing(stream) : stream;
      head = stream.readNBytes(headBytes);
      whole = head.length < headBytes;
      inPlace = codec.isPresent() ? Optional.empty() : direct;
      if (whole || inPlace.isPresent()) {
        stream.close();
      }
      rest = whole || inPlace.isPresent() ? null : stream;
      // Too little is left to recognise, so the name must tell.
      if (decompresses
          && magic.length > 0
          && magic.length < Codec.MAGIC_BYTES
          && Codec.ofName(name()).isPresent()) {
        throw new EOFException("the archive is cut off");
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  byte[] head() {
    return head;
  }

  /** Whether the head is all that there is. */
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
  public InputStream open() throws IOException {
    if (inPlace.isPresent()) {
      return source.open();
    }
    InputStream start = new ByteArrayInputStream(head);
    return rest == null ? start : new SequenceInputStream(start, rest);
  }

  /** The same bytes, without holding the head where they can be read again. */
  Source unburdened() {
    return inPlace.isPresent() ? source : this;
  }
}
