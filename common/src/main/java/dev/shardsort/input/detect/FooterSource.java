package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.input.DerivedSource;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.bytes.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A source without its footer. It keeps the footer for the output; or, where none was asked for,
 * the last rows, to be looked at.
 */
final class FooterSource extends DerivedSource {
  /** A footer must lie within this much of its file's end. */
  private static final int MAX_FOOTER_BYTES = 1 << 20;

  private static final int GLANCE_BYTES = 1 << 13;

  private final Dialect dialect;
  private final MemoryPool pool;
  private int rows;

  private byte[] kept = new byte[0];
  private Optional<ByteSource> inPlace = Optional.empty();

  FooterSource(Source source, Dialect dialect, int rows, MemoryPool pool) {
    super(source);
    this.pool = pool;
    this.dialect = dialect;
    this.rows = rows;
  }

  /** Once the source has been read: the footer, or with none the last bytes of the records. */
  byte[] kept() {
    return kept;
  }

  /** Once the source has been read: the rows that were set aside. */
  byte[] footer() {
    return rows > 0 ? kept : new byte[0];
  }

  /**
   * Takes as many rows for its footer as the footers of some sources, which have been read, have
   * together.
   */
  void expectFootersOf(List<FooterSource> others) {
    rows = 0;
    for (FooterSource other : others) {
      byte[] footer = other.footer();
      for (int end = footer.length;
          (end = LastRows.start(footer, 0, end, 1, dialect)) != LastRows.TOO_FEW; ) {
        rows++;
      }
    }
  }

  @Override
  public int preambleBytes() {
    return source.preambleBytes();
  }

  @Override
  public int postambleBytes() {
    if (inPlace.isEmpty()) {
      return 0;
    }
    long length = inPlace.get().length();
    byte[] tail = inPlace.get().toArray(Math.max(preambleBytes(), length - tailBytes()), length);
    return split(tail, tail.length, length);
  }

  @Override
  public Optional<ByteSource> inPlace() {
    inPlace = source.inPlace();
    if (rows > 0) {
      // Until an upload is whole, any of its rows may prove to be the footer.
      inPlace.ifPresent(bytes -> bytes.awaitComplete(arrived -> {}));
    }
    return inPlace;
  }

  @Override
  public InputStream open() throws IOException {

    return new TailStream(source.open());
  }

  private int tailBytes() {
    return rows > 0 ? MAX_FOOTER_BYTES : GLANCE_BYTES;
  }

  /** Takes the last {@code length} bytes of a file, and returns the size of its footer. */
  private int split(byte[] tail, int length, long fileBytes) {
    int from = (int) Math.max(0, length - (fileBytes - preambleBytes()));
    int start = rows == 0 ? from : LastRows.start(tail, from, length, rows, dialect);
    if (rows > 0 && start <= from && length - from < fileBytes - preambleBytes()) {
      throw tooLong();
    }
    kept = Arrays.copyOfRange(tail, Math.max(from, start), length);
    return rows == 0 ? 0 : kept.length;
  }

  private SortException tooLong() {
    return SortException.input(
        name() + ": the footer must lie within the last " + MAX_FOOTER_BYTES + " bytes");
  }

  /**
   * Holds back what may prove to be the footer. With no footer it only remembers the last bytes.
   */
  private final class TailStream extends BulkInputStream {
    private static final int READ_BYTES = 1 << 16;

    private final InputStream in;
    private final byte[] buffer = new byte[tailBytes() / 4 * 5 + READ_BYTES];
    private final MemoryPool.Reservation memory =
        pool.reserve("open inputs", MemoryPool.Region.GENERAL).grow(buffer.length);
    private int next;
    private int released;
    private int filled;
    private long readBytes;
    private boolean ended;

    TailStream(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      while (next == released && !ended) {
        fill();
      }
      int count = Math.min(length, released - next);
      System.arraycopy(buffer, next, target, offset, count);
      next += count;
      return count == 0 && length > 0 ? -1 : count;
    }

    /** A merge under --limit stops early, and the footer is still wanted. */
    @Override
    public void close() throws IOException {
      try (in;
          memory) {
        while (rows > 0 && !ended) {
          next = released;
          fill();
        }
      }
    }

    private void fill() throws IOException {
      if (buffer.length - filled < READ_BYTES) {
        // An even number of bytes goes, so that UTF-16 stays aligned.
        int dropped = (filled - tailBytes()) & ~1;
        System.arraycopy(buffer, dropped, buffer, 0, filled - dropped);
        filled -= dropped;
        next -= dropped;
        released = next;
      }
      int read = in.read(buffer, filled, READ_BYTES);
      ended = read < 0;
      filled += Math.max(0, read);
      readBytes += Math.max(0, read);
      int heldBack = ended ? split(buffer, filled, readBytes) : rows > 0 ? tailBytes() : 0;
      if (ended && filled - heldBack < released) {
        throw tooLong();
      }
      released = Math.max(released, filled - heldBack);
    }
  }
}
