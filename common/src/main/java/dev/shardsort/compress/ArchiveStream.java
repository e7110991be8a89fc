package dev.shardsort.compress;

import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The content of an archive's members, each read by the format that its magic number shows. Every
 * byte must belong to a member, a skippable frame or a format's padding. This class words all
 * errors.
 */
final class ArchiveStream extends BulkInputStream {
  private static final int BUFFER_BYTES = 1 << 16;

  private final InputStream source;
  private final PackedInput in;
  private final DecoderMemory memory;
  private final boolean endsFile;
  private final int bufferBytes;
  private @Nullable ParallelDecoder parallel;
  private Compression format;

  /** The decoder of the latest member. */
  private @Nullable Decoder decoder;

  private boolean inMember;

  /**
   * Several {@code threads} are only for a file whose first member {@link ParallelDecoder} takes.
   */
  ArchiveStream(
      Compression format,
      InputStream source,
      DecoderMemory memory,
      ParallelLoop threads,
      boolean endsFile) {
    boolean several = threads.threads() > 1;
    this.bufferBytes = several ? threads.threads() * ParallelDecoder.TASK_BYTES : BUFFER_BYTES;
    this.format = format;
    this.source = source;
    this.endsFile = endsFile;
    this.memory = memory;
    memory.grow(0, bufferBytes);
    this.in = new PackedInput(source, bufferBytes);
    this.parallel = several ? new ParallelDecoder(format, in, memory, threads) : null;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      int read = 0;
      while (read <= 0 && length > 0) {
        if (inMember && decoder != null) {
          read = decoder.read(target, offset, length);
          inMember = read >= 0;
        } else if (!startMember()) {
          return -1;
        }
      }
      return read;
    } catch (UncheckedIOException e) {
      throw e.getCause() != null ? e.getCause() : new IOException(e.getMessage(), e);
    } catch (EOFException e) {
      throw failure("cut off", e);
    } catch (IOException e) {
      throw failure("damaged", e);
    }
  }

  @Override
  public void close() throws IOException {
    closeDecoder();
    parallel = null;
    memory.close();
    source.close();
  }

  private IOException failure(String state, IOException cause) {
    String detail = cause.getMessage() == null ? "" : ": " + cause.getMessage();
    return new IOException("the " + format.label() + " data is " + state + detail, cause);
  }

  /** False at the end of the input. */
  private boolean startMember() throws IOException {
    boolean insideBgzf = decoder != null && decoder.isInsideBgzf();
    byte[] magic = nextMagic();
    Optional<Compression> next = Compression.ofContent(magic);
    if (magic.length > 0 ? next.isEmpty() && format.isCutOff(magic) : decoder == null) {
      throw new EOFException();
    }
    if (magic.length > 0 && next.isEmpty()) {
      throw new IOException("other data follows it");
    }
    if (insideBgzf && (next.isPresent() ? !BgzfMembers.startsAt(in) : endsFile)) {
      throw new EOFException(
          "it is BGZF, and lacks the empty last block; to sort what is there, pipe it through 'gzip -dc'");
    }
    if (next.isEmpty()) {
      return false;
    }
    if (parallel != null && (next.get() != format || !parallel.decodeBatch())) {
      parallel = null;
    }
    if (parallel != null) {
      decoder = parallel;
    } else if (decoder == null || decoder instanceof ParallelDecoder || next.get() != format) {
      closeDecoder();
      decoder = next.get().newDecoder(in, memory);
    }
    format = next.get();
    decoder.start();
    inMember = true;
    return true;
  }

  /** Passes over what holds no content, and returns the bytes that follow, without taking them. */
  private byte[] nextMagic() throws IOException {
    // Tapes and some archivers pad gzip with zeros, and xz may be padded in fours.
    int padding = format == Compression.XZ ? Integer.BYTES : format == Compression.GZIP ? 1 : 0;
    while (true) {
      byte[] magic = in.peekBytes(Compression.MAGIC_BYTES);
      if (Compression.isSkippableFrame(magic)) {
        in.readInt();
        in.skipNBytes(Integer.toUnsignedLong(in.readInt()));
      } else if (padding > 0 && magic.length > 0 && magic[0] == 0) {
        if ((padding == 1 ? in.read() : in.readInt()) != 0) {
          throw new IOException("other data follows it");
        }
      } else {
        return magic;
      }
    }
  }

  private void closeDecoder() {
    if (decoder != null) {
      decoder.close();
      decoder = null;
    }
    memory.shrinkTo(bufferBytes);
  }
}
