package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.compress.DecoderMemory;
import dev.shardsort.input.Source;
import dev.shardsort.input.Spooler;
import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.worker.ArchivePiece;
import java.io.InputStream;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The pieces of archives that a worker has decompressed for one job. What step 1 has read is freed.
 * If it is wanted after all, as when a worker is lost, the piece is decompressed again.
 */
final class UnpackedPieces {
  /** A decoder that takes more than this waits until no other such is at work. */
  private static final long LARGE_DECODER_BYTES = 16L << 20;

  private final SharedFiles files;
  private final Spooler spooler;
  private final JobResources resources;
  private final Map<ArchivePiece, Piece> pieces = new ConcurrentHashMap<>();

  /** The budget has room for one. */
  private final Semaphore largeWindow = new Semaphore(1);

  UnpackedPieces(SharedFiles files, Spooler spooler) {
    this.resources = spooler.resources();
    this.files = files;
    this.spooler = spooler;
  }

  /** The content of a piece, which is decompressed when it is first read. */
  ByteSource of(ArchivePiece piece) {
    return pieces.computeIfAbsent(piece, Piece::new);
  }

  boolean has(ArchivePiece piece) {
    return pieces.containsKey(piece);
  }

  /**
   * A piece for another worker. It does not wait: that worker would rather decompress it itself.
   */
  ByteSource held(ArchivePiece piece) {
    Piece held = pieces.get(piece);
    if (held == null) {
      throw SortException.cluster("the piece is not held here");
    }
    return held;
  }

  /** Frees all, to make room for step 5. */
  void clear() {
    pieces.values().forEach(piece -> piece.locked(piece::free));
  }

  private ByteSource unpack(ArchivePiece piece) {
    ByteSource file = files.open(piece.file());
    ByteSource packed = file.slice(piece.from(), piece.to());
    boolean endsFile = piece.to() == file.length();
    AtomicBoolean large = new AtomicBoolean();
    DecoderMemory memory =
        new DecoderMemory(
            resources.memory(),
            bytes -> {
              if (bytes > LARGE_DECODER_BYTES && !large.get()) {
                resources.cancellation().acquire(largeWindow);
                large.set(true);
              }
            });
    try (PrefetchedRange ahead = resources.prefetcher().open(packed).expect(packed.length())) {
      return spooler.bytesOf(decompressing(piece, ahead, memory, endsFile), grown -> {});
    } finally {
      largeWindow.release(large.get() ? 1 : 0);
    }
  }

  private static Source decompressing(
      ArchivePiece piece, ByteSource packed, DecoderMemory memory, boolean endsFile) {
    return new Source() {
      @Override
      public String name() {
        return piece.name();
      }

      @Override
      public InputStream open() {
        return piece.format().decompressing(new ByteSourceStream(packed), memory, endsFile);
      }
    };
  }

  private final class Piece implements ByteSource {
    private final ArchivePiece piece;

    /** The end of each freed range, by its start. */
    private final NavigableMap<Long, Long> freed = new TreeMap<>();

    private @Nullable ByteSource content;
    private int unpackings;

    /** A thread that waits for a monitor would look as if it hung. */
    private final Semaphore lock = new Semaphore(1);

    Piece(ArchivePiece piece) {
      this.piece = piece;
    }

    @Override
    public long length() {
      AtomicLong length = new AtomicLong();
      locked(() -> length.set(content().length()));
      return length.get();
    }

    @Override
    public void read(long position, byte[] target, int offset, int length) {
      locked(
          () -> {
            Map.Entry<Long, Long> nearest = freed.lowerEntry(position + length);
            if (nearest != null && nearest.getValue() > position) {
              free();
            }
            content().read(position, target, offset, length);
          });
    }

    /** A piece that has been wanted twice is kept whole, so that there is no third time. */
    @Override
    public void discard(long from, long to) {
      locked(
          () -> {
            if (content != null && unpackings == 1 && to > from) {
              content.discard(from, to);
              freed.merge(from, to, Math::max);
            }
          });
    }

    private void locked(Runnable work) {
      resources.cancellation().acquire(lock);
      try {
        work.run();
      } finally {
        lock.release();
      }
    }

    private void free() {
      if (content != null) {
        content.discard(0, content.length());
      }
      content = null;
      freed.clear();
    }

    private ByteSource content() {
      if (content == null) {
        content = unpack(piece);
        unpackings++;
      }
      return content;
    }
  }
}
